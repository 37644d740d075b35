"""Exact arithmetic in bulk: integers over a common denominator."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from operator import mul
from typing import NamedTuple

from roundproof_check.limits import Meter, enforce, words


class Vector(NamedTuple):
    """The numbers num[i] / den. `words` is the size of the largest of these integers, for the meter."""

    den: int
    num: list[int]
    words: int

    def total(self, indices: Iterable[int]) -> Fraction:
        return Fraction(sum(map(self.num.__getitem__, indices)), self.den)

    def dot(self, other: "Vector", meter: Meter) -> Fraction:
        meter.spend(len(self.num) * self.words * other.words, "a cost")
        return Fraction(sum(map(mul, self.num, other.num)), self.den * other.den)


def ceil_div(p: int, q: int) -> int:
    return -(-p // q)


def common(numbers: Sequence[Fraction], meter: Meter, place: str) -> Vector:
    """The numbers over their least common denominator, as a certificate would spell them."""
    den = 1
    for q in {number.denominator for number in numbers}:
        meter.spend(3 * words(den) * words(q), place)
        den = lcm(den, q)
        enforce(meter.limits, "digits", den.bit_length() * 3 // 10, place)
    meter.spend(4 * words(den) * sum(words(*number.as_integer_ratio()) for number in numbers), place)
    num = [number.numerator * (den // number.denominator) for number in numbers]
    return Vector(den, num, words(den, *num))


def log_ceiling(n: int) -> int:
    """The least t ≥ 0 with 2.718281828^t ≥ n. The base is below e, so t ≥ ln n."""
    t = 0
    while 2_718_281_828**t < n * 10 ** (9 * t):
        t += 1
    return t


def log2_ceiling(n: int) -> int:
    """The least ℓ ≥ 0 with 2^ℓ ≥ n."""
    return max(n - 1, 0).bit_length()
