"""A column of text to exact integers over one denominator, in bulk and within the readers' limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import lcm

from roundproof.errors import InputError
from roundproof.exact.numbers import Vector, parse_integer
from roundproof.files.columns import Column, Style, plain_cells
from roundproof.files.limits import MAX_COLUMN_DIGITS, MAX_DENOMINATOR_DIGITS
from roundproof.files.spelling import SpellingError, spell_out
from roundproof.wording import quoted

_SHORT = 60


@dataclass(frozen=True)
class Numbers:
    """A column's values, and which of them were written as fractions."""

    vector: Vector
    fractions: frozenset[int]


def read_numbers(column: Column, notes: list[str], *, money: bool = True) -> Numbers:
    """Every cell, exactly. With `money`, cells may carry one currency."""
    cells = plain_cells(column, notes, money=money)
    texts = list(dict.fromkeys(cells))
    lines = "\n".join(texts)
    if "/" in lines or "e" in lines or not 0 < max(map(len, texts), default=0) <= _SHORT:
        distinct = _any_numbers(column, cells, texts)
    else:
        distinct = _short_decimals(texts, lines)
    num = distinct.num
    if len(texts) < len(cells):
        num = list(map(dict(zip(texts, num, strict=True)).__getitem__, cells))
    fractions = frozenset(index for index, cell in enumerate(cells) if "/" in cell) if "/" in lines else frozenset()
    return Numbers(Vector(num, distinct.den), fractions)


def read_option(flag: str, text: str, decimal: str | None = None) -> Fraction:
    """The number that a flag was given. Its point is a decimal point unless it says otherwise itself."""
    try:
        number = spell_out(text)
    except SpellingError as error:
        raise InputError(f"{flag} {quoted(text)} {error}") from None
    if number.ambiguous and ("," in text or number.currency or decimal == "comma"):
        raise InputError(f"{flag} {quoted(text)} is ambiguous: write " + " or ".join(_unmistakable(number.readings)))
    return read_numbers(Column(flag, [text], lambda _: "options", Style("options")), []).vector[0]


def _unmistakable(readings: dict[str, str]) -> list[str]:
    return [text + "0" if "." in text and "e" not in text else text for text in readings.values()]


def _short_decimals(texts: Sequence[str], lines: str) -> Vector:
    num = list(map(int, lines.replace(".", "").split("\n")))
    if "." not in lines:
        return Vector(num, 1)
    places = [len(text.partition(".")[2]) for text in texts]
    most = max(places)
    if min(places) < most:
        scale = [10 ** (most - count) for count in range(most + 1)]
        num = [entry * scale[count] for entry, count in zip(num, places, strict=True)]
    return Vector.reduced(num, 10**most)


def _any_numbers(column: Column, cells: Sequence[str], texts: Sequence[str]) -> Vector:
    """The limits are tested as the numbers grow, before the memory is spent."""
    ratios = []
    den, longest = 1, 0
    bottoms: set[int] = set()
    for text in texts:
        top, bottom = ratio = _ratio(text)
        ratios.append(ratio)
        whole_bits = top.bit_length() - bottom.bit_length()
        if bottom in bottoms and whole_bits <= longest:
            continue
        bottoms.add(bottom)
        den, longest = lcm(den, bottom), max(longest, whole_bits)
        if cause := _excess(den.bit_length(), longest, len(cells)):
            raise column.error(cells.index(text), f"{cause}; round the column to fewer decimals")
    factor = {bottom: den // bottom for bottom in bottoms}
    return Vector.reduced([top * factor[bottom] for top, bottom in ratios], den)


def _excess(denominator_bits: int, whole_bits: int, count: int) -> str | None:
    if _digits(denominator_bits) > MAX_DENOMINATOR_DIGITS:
        return f"takes the column's common denominator past {MAX_DENOMINATOR_DIGITS:,} digits"
    digits = _digits(denominator_bits + whole_bits)
    if digits * count > MAX_COLUMN_DIGITS:
        return f"needs {digits:,} digits for each of {count:,} entries, over the limit of {MAX_COLUMN_DIGITS:,} in all"
    return None


def _digits(bits: int) -> int:
    return bits * 30103 // 100_000


def _ratio(text: str) -> tuple[int, int]:
    top, slash, bottom = text.partition("/")
    if slash:
        value = Fraction(parse_integer(top), parse_integer(bottom))
        return value.numerator, value.denominator
    mantissa, _, exponent = text.partition("e")
    whole, _, part = mantissa.partition(".")
    digits, power = parse_integer(whole + part), int(exponent or 0) - len(part)
    if digits == 0:
        return 0, 1
    return (digits * _power_of_ten(power), 1) if power >= 0 else (digits, _power_of_ten(-power))


@cache
def _power_of_ten(exponent: int) -> int:
    return int(10**exponent)
