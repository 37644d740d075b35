"""Cost-preserving rounding and allocation, with certificates."""
