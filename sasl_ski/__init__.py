"""A Turner-style compiler and combinator graph reducer. Only what `__all__` lists is public."""

__version__ = "0.1.0"
__all__ = ["__version__"]
