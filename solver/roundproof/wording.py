"""Names and numbers as they appear in sentences, safe to print on a terminal."""

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

_LONGEST_NAME = 80


def printable(text: str) -> str:
    """The text on one line, with control and invisible characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def quoted(text: str) -> str:
    """A user's name or cell in quotes, printable, and cut short if it is long."""
    shown = text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 3] + "..."
    return f"'{printable(shown)}'"


def listed(texts: Iterable[str], most: int = 8) -> str:
    """The first few texts in quotes, and how many more there are."""
    everything = list(texts)
    more = f" and {len(everything) - most:,} more" if len(everything) > most else ""
    return ", ".join(map(quoted, everything[:most])) + more


def counted(count: int, noun: str) -> str:
    """Such as "1 pair" or "1,200 pairs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """A question that offers the nearest known names, to end a message with; empty if none is near."""
    from difflib import get_close_matches

    folded = {candidate[:_LONGEST_NAME].casefold(): candidate for candidate in known}
    near = get_close_matches(name[:_LONGEST_NAME].casefold(), folded, n=3)
    return f"; did you mean {' or '.join(quoted(folded[match]) for match in near)}?" if near else ""


def readable(value: Fraction | int, digits: int = 6) -> str:
    """A number for a person: exact if it is short, and otherwise rounded, after the word "about"."""
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)
    close = Context(prec=15, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(top, bottom)
    if Fraction(close) == value:
        return _decimal_text(close)
    if value.denominator < 100 and abs(value.numerator) < 1000:
        return str(value)
    whole_digits = close.adjusted() + 1
    precision = max(digits, whole_digits + 1) if whole_digits < 15 else digits
    return "about " + _decimal_text(Context(prec=precision, Emin=MIN_EMIN, Emax=MAX_EMAX).plus(close))


def _decimal_text(value: Decimal) -> str:
    return format(value, "f") if -6 <= value.adjusted() < 15 else format(value.normalize(), "e")
