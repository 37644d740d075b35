"""Cost-preserving rounding and allocation, with certificates."""

__version__ = "0.1.0"
