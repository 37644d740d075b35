"""The limits of a check, and the meter that keeps its arithmetic in proportion to the file."""

from dataclasses import dataclass

from roundproof_check.verdict import OverLimit
from roundproof_check.wording import show

FREE_BYTES = 100_000


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What the checker refuses to go beyond. The specification's last section says what each one bounds."""

    bytes: int = 2**29
    depth: int = 16
    digits: int = 50_000
    levels: int = 52
    grid: int = 10_000
    knapsack: int = 10**8
    work: int = 100


def enforce(limits: Limits, name: str, amount: int, place: str) -> None:
    limit = getattr(limits, name)
    if amount > limit:
        reason = f"needs at least {show(amount)}, and the limit is {show(limit)}; --limit {name}=VALUE raises it"
        raise OverLimit(name, place, reason)


def words(*integers: int) -> int:
    """The size of the largest integer, in words of 256 bits."""
    return 1 + max(map(int.bit_length, integers)) // 256


class Meter:
    """Counts steps before they are taken, wherever their number or size can outgrow the text that asks for them.

    A step is about one operation on small integers. A sum takes a step for each word, and a product or a greatest
    common divisor one for each pair of words.
    """

    def __init__(self, limits: Limits, size: int) -> None:
        self.limits, self.size, self.steps = limits, size + FREE_BYTES, 0

    def spend(self, steps: int, place: str) -> None:
        self.steps += steps
        enforce(self.limits, "work", -(-self.steps // self.size), place)
