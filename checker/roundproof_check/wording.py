"""Numbers and names as they appear in messages. No claim depends on this file."""

from decimal import Decimal
from fractions import Fraction

from roundproof_check.verdict import Figures

NO_TRACE = " There is no trace of how the result was made."


def show(number: int | Fraction, den: int = 1) -> str:
    """`number / den`: exactly if that is short, and otherwise its first digits after the word "about"."""
    value = Fraction(number, den)
    p, q = value.as_integer_ratio()
    if abs(p) < 10**18 and 10**6 % q == 0:
        whole, millionths = divmod(abs(p) * 10**6 // q, 10**6)
        return f"{'-' * (p < 0)}{whole}.{millionths:06}".rstrip("0").rstrip(".")
    if abs(p) < 10**6 and q < 10**4:
        return str(value)
    exponent = (p.bit_length() - q.bit_length()) * 30103 // 100000 - 12
    digits = p * 10 ** max(-exponent, 0) // (q * 10 ** max(exponent, 0))
    return f"about {Decimal(f'{digits}e{exponent}'):.7g}"


def contrast(stated: int | Fraction, actual: int | Fraction) -> str:
    """Two numbers that should be equal. Their difference tells them apart even when their first digits agree."""
    return f"stated as {show(stated)}, but it is {show(actual)} (a difference of {show(stated - actual)})"


def quote(name: str) -> str:
    """A name in quotes, cut if it is long. What could steer a terminal, or pad a line until it wraps, is escaped."""
    return repr(name[:60]).replace("  ", r" \x20") + "..." * (len(name) > 60)


def many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def spell_out(seed: str) -> str:
    """A seed, whole and in ASCII: hidden or look-alike characters would let an organiser try many draws."""
    return ascii(seed).replace("  ", r" \x20")


def repair_note(figures: Figures) -> str:
    """What every summary of a repaired instance ends with."""
    if not figures["repaired"]:
        return ""
    change, allowance, before, after = (
        show(Fraction(figures[name])) for name in ("largest_change", "allowance", "given_cost", "fractional_cost")
    )
    return (
        f" The guarantees refer to the repaired x: the largest change is {change} (allowance {allowance}), and x costs "
        f"{before} as given and {after} as repaired."
    )
