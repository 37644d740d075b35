"""F3–F6: typed access to the JSON. Every value that a rule looks at has come through a `Field`."""

import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import chain, filterfalse
from math import gcd
from operator import lt
from typing import Any, NamedTuple, TypeVar

from roundproof_check.exact import Vector
from roundproof_check.limits import Meter, enforce
from roundproof_check.verdict import Malformed, Rejected
from roundproof_check.wording import contrast, quote, show

T = TypeVar("T")

INTEGER = re.compile("0|-?[1-9][0-9]*")
SURROGATE = re.compile("[\ud800-\udfff]")
TYPES = {dict: "an object", list: "an array", str: "a string", int: "a count", bool: "a boolean", type(None): "null"}
SHORT = 600  # However Python is set up, `int` reads this many digits.


class Field(NamedTuple):
    """A JSON value that is not yet trusted, and its place in the file."""

    value: Any
    place: str
    meter: Meter

    def typed(self, expected: type[T]) -> T:
        if type(self.value) is not expected:
            raise Malformed("F3", self.place, f"is {TYPES[type(self.value)]}, not {TYPES[expected]}")
        return self.value

    def null(self) -> None:
        self.typed(type(None))

    def fields(self, *names: str) -> list["Field"]:
        """An object's fields, which must be exactly these."""
        found = self.typed(dict)
        for name in found.keys() ^ names:
            raise Malformed("F3", self.place, f"the field {quote(name)} is {'unknown' if name in found else 'missing'}")
        return [Field(found[name], f"{self.place}.{name}", self.meter) for name in names]

    def array(self, entry: type[T], length: int | None = None) -> list[T]:
        entries = self.typed(list)
        for found in set(map(type, entries)) - {entry}:
            raise Malformed("F3", self.place, f"an entry is {TYPES[found]}, not {TYPES[entry]}")
        if length is not None and len(entries) != length:
            raise Malformed("F5", self.place, f"has the length {len(entries)}, not {length}")
        return entries

    def entries(self, entry: type, length: int | None = None) -> list["Field"]:
        values: list[object] = self.array(entry, length)
        return [Field(value, f"{self.place}[{index}]", self.meter) for index, value in enumerate(values)]

    def choice(self, *allowed: str) -> str:
        if self.typed(str) not in allowed:
            raise Malformed("F3", self.place, f"is {quote(self.value)}, not one of {', '.join(allowed)}")
        return self.typed(str)

    def texts(self, length: int | None = None) -> list[str]:
        if SURROGATE.search("".join(self.array(str, length))):
            raise Malformed("F3", self.place, "holds a lone surrogate")
        return self.array(str)

    def names(self, length: int | None = None) -> list[str]:
        if "" in self.texts(length):
            raise Malformed("F3", self.place, "holds an empty name")
        return self.array(str)

    def distinct_names(self) -> list[str]:
        names = self.names()
        if (index := first_repeat(names)) is not None:
            raise Malformed("F6", self.place, f"repeats the name {quote(names[index])}")
        return names

    def single(self) -> "Field":
        """This string as an array of one, so that the same code checks one value and many."""
        return Field([self.typed(str)], self.place, self.meter)

    def indices(self, size: int, length: int | None = None) -> list[int]:
        indices = self.array(int, length)
        if indices and max(indices) >= size:
            raise Malformed("F5", self.place, f"the index {max(indices)} is not below {size}")
        return indices

    def subset(self, size: int) -> list[int]:
        return Field([self.array(int)], self.place, self.meter).subsets(size)[0]

    def subsets(self, size: int, length: int | None = None) -> list[list[int]]:
        sets = self.array(list, length)
        Field(list(chain.from_iterable(sets)), self.place, self.meter).indices(size)
        for indices in sets:
            if not all(map(lt, indices, indices[1:])):
                raise Malformed("F5", self.place, f"the set {quote(str(indices[:20]))} does not rise strictly")
        return sets

    def integers(self, texts: list[str]) -> tuple[list[int], int]:
        """The integers that these strings of the field spell, and the size of the longest in words."""
        for text in filterfalse(INTEGER.fullmatch, texts):
            raise Malformed("F4", self.place, f"{quote(text)} is not the spelling of an integer")
        digits = max(map(len, texts))
        if digits > self.meter.limits.digits:
            enforce(self.meter.limits, "digits", max(len(text.lstrip("-")) for text in texts), self.place)
        return list(map(int if digits <= SHORT else long_integer, texts)), 1 + digits // 77

    def integer(self) -> int:
        return self.integers([self.typed(str)])[0][0]

    def number(self) -> Fraction:
        parts, _ = self.integers(self.typed(str).split("/", 1))
        if len(parts) == 2 and (parts[1] < 2 or gcd(*parts) > 1):
            raise Malformed("F4", self.place, f"{quote(self.value)} is not p/q in lowest terms with q at least 2")
        return Fraction(*parts)

    def numbers(self, length: int) -> list[Fraction]:
        return [entry.number() for entry in self.entries(str, length)]

    def vector(self, length: int | None = None) -> Vector:
        den_field, num_field = self.fields("den", "num")
        (den, *num), size = self.integers([den_field.typed(str), *num_field.array(str, length)])
        if den < 1 or gcd(den, *filter(None, num)) > 1:
            raise Malformed("F4", self.place, "is not in lowest terms over a positive denominator")
        return Vector(den, num, size)

    def states(self, actual: int | Fraction, rule: str) -> None:
        """The field repeats a figure that the checker has worked out."""
        if (stated := self.number()) != actual:
            raise Rejected(rule, self.place, contrast(stated, actual))

    def says(self, actual: bool, rule: str) -> None:
        if self.typed(bool) != actual:
            raise Rejected(rule, self.place, f"stated as {self.value}, but it is {actual}".lower())

    def states_chain(self, costs: Sequence[Fraction], rule: str) -> None:
        """The field lists these costs, and none is larger than the one before it."""
        for entry, before, cost in zip(self.entries(str, len(costs)), [costs[0], *costs], costs, strict=False):
            entry.states(cost, rule)
            if cost > before:
                raise Rejected(rule, entry.place, f"the cost rises by {show(cost - before)}, to {show(cost)}")


def long_integer(text: str) -> int:
    """`int(text)` without Python's cap on digits, which belongs to the whole process and is left alone."""
    if len(text) <= SHORT:
        return int(text)
    if text[0] == "-":
        return -long_integer(text[1:])
    half = len(text) // 2
    scale: int = 10**half
    return long_integer(text[:-half]) * scale + long_integer(text[-half:])


def first_repeat(keys: Sequence[Hashable]) -> int | None:
    """The index of the first key that has occurred before."""
    if len(set(keys)) == len(keys):
        return None
    first: dict[Hashable, int] = {}
    return next(index for index, key in enumerate(keys) if first.setdefault(key, index) != index)


def read_ends(first: Field, second: Field, names: tuple[list[str], list[str]]) -> tuple[list[int], list[int]]:
    """The two index columns of a table of edges or of pairs."""
    starts = first.indices(len(names[0]))
    stops = second.indices(len(names[1]), len(starts))
    if (index := first_repeat(list(zip(starts, stops, strict=True)))) is not None:
        pair = f"{quote(names[0][starts[index]])} and {quote(names[1][stops[index]])}"
        raise Malformed("F6", f"{first.place}[{index}]", f"joins {pair} a second time")
    return starts, stops
