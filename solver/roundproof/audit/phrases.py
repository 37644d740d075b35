"""Pieces of the audit's sentences."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from roundproof.wording import quoted, readable


def pair_text(pair: tuple[str, str]) -> str:
    return f"({quoted(pair[0])}, {quoted(pair[1])})"


def against(yours: Fraction, certified: Fraction) -> str:
    """Two numbers that differ. Where either is shown rounded, their difference tells them apart."""
    first, second = readable(yours), readable(certified)
    gap = f" (a difference of {readable(abs(yours - certified), 2)})" if "about" in first + second else ""
    return f"{first}, but the certificate has {second}{gap}"


def decimal(value: Fraction) -> str:
    """A function's value to three places, since a reader cannot compare 229/91 with 2.405 at a glance."""
    rounded = round(value, 3)
    if rounded == value or not rounded:
        return readable(value, 2)
    return f"about {readable(rounded)}"


def floor_or_ceiling(total: Fraction) -> str:
    return str(total) if total.denominator == 1 else f"{floor(total)} or {ceil(total)}"


def percent(share: Fraction) -> str:
    """A share of a whole, to a tenth of a percent, but never shown as none or as all unless it is."""
    tenths = round(share * 1000)
    if tenths == 0 and share > 0:
        return "under 0.1%"
    if tenths == 1000 and share < 1:
        return "over 99.9%"
    return readable(Fraction(tenths, 10)) + "%"


def joined(texts: Sequence[str], most: int | None = None, word: str = "and") -> str:
    """Such as "a, b and c", or "a, b and 5 more"."""
    shown = list(texts[:most])
    if len(shown) < len(texts):
        shown.append(f"{len(texts) - len(shown):,} more")
    return f" {word} ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))
