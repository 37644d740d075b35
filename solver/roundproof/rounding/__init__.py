"""Cost-preserving dependent rounding, one file a step."""
