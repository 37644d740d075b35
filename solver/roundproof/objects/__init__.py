"""Python objects as tables, and the chosen pairs given back in the same form."""
