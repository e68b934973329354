"""The Python API. Its names are public only as `sasl_ski` exports them."""
