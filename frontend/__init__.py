"""Text to lambda terms: sources, diagnostics, the term type, types and the languages."""
