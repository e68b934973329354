"""The prompt. `reading` and `keyboard` get entries, `commands` obeys them, `session` keeps them."""
