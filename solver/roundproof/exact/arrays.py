"""Integer arrays that never overflow: 64-bit where that is provably enough, Python's own integers otherwise."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int64]
Floats = NDArray[np.float64]
Integers = NDArray[Any]
"""Of dtype int64 or object."""

_ROOM = 2**62


def indices(values: Sequence[int] | Integers) -> Indices:
    return np.asarray(values, dtype=np.int64)


def integers(values: Sequence[int] | Integers, growth: int = 1) -> Integers:
    """The values, in an array in which anything up to `growth` times the largest of them is computed exactly."""
    if growth < _ROOM:
        try:
            narrow = np.asarray(values, dtype=np.int64)
        except OverflowError:
            pass
        else:
            if largest(narrow) * growth < _ROOM:
                return narrow
    return np.asarray(values, dtype=object)


def largest(values: Integers) -> int:
    """The largest absolute value, or 0."""
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


def product(first: Sequence[int] | Integers, second: Sequence[int] | Integers) -> Integers:
    """The products, entry by entry."""
    factors = integers(second)
    result: Integers = integers(first, max(1, largest(factors))) * factors
    return result


def total(values: Integers) -> int:
    return int(integers(values, len(values)).sum())


def totals(keys: Indices, values: Integers, count: int) -> Integers:
    """For each key below `count`, the sum of its values."""
    wide = integers(values, len(values))
    sums = np.zeros(count, dtype=wide.dtype)
    np.add.at(sums, keys, wide)
    return sums


def running(values: Integers) -> Integers:
    """The sums of the first 1, 2, … values."""
    return np.cumsum(integers(values, len(values)))


def divided(values: Integers, divisor: int) -> tuple[Integers, Integers]:
    """The floors of the quotients, and the remainders."""
    wide = values if divisor < _ROOM else values.astype(object)
    return wide // divisor, wide % divisor


def proportions(values: Integers, unit: int) -> Floats:
    """The values over `unit`, as floats to guide a search. Only the ratios need to fit a float."""
    wide = values if unit < _ROOM else values.astype(object)
    return np.asarray(wide / unit, dtype=np.float64)


def run_starts(keys: Indices) -> Indices:
    """Where each run of equal keys starts."""
    return np.flatnonzero(np.diff(keys, prepend=keys[:1] - 1))


def spans(first: Indices, keys: Indices) -> tuple[Indices, Indices]:
    """All pairs (i, j) with first[keys[i]] ≤ j < first[keys[i] + 1], in order: a join with a table sorted by key."""
    counts = first[keys + 1] - first[keys]
    which = np.repeat(np.arange(len(keys)), counts)
    return which, np.arange(len(which)) + (first[keys] + counts - np.cumsum(counts))[which]
