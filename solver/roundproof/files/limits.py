"""How much the table readers take. Each limit is far above real input and keeps a small file from costing much."""

MAX_BYTES = 2**29
"""Of a file, and of a workbook once unpacked."""

MAX_CELLS = 30_000_000
"""Rows times columns."""

MAX_NAMES = 1_000_000
"""Rows, or columns, of a matrix whose file only states their number."""

MAX_DIGITS = 4_000
"""Characters of one number, and the size of its exponent."""

MAX_DENOMINATOR_DIGITS = 5_000
"""Of the common denominator of one column."""

MAX_COLUMN_DIGITS = 100_000_000
"""A column's length times the digits of its longest entry: about what the column adds to a certificate."""
