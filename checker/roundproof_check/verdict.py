"""The ways in which a check ends: a verdict, or an error that names the rule, the place and the reason."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from types import MappingProxyType

Figures = Mapping[str, int | Fraction | bool | str]


@dataclass(frozen=True)
class Claim:
    """What some rules of the specification have established, in a sentence."""

    rules: str
    text: str


@dataclass(frozen=True)
class Verdict:
    """A valid certificate's claims, their summary, and the exact figures that the checker worked out."""

    kind: str
    claims: tuple[Claim, ...]
    summary: str
    figures: Figures = field(repr=False, hash=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "figures", MappingProxyType(dict(self.figures)))

    def __reduce__(self) -> tuple[object, ...]:
        return Verdict, (self.kind, self.claims, self.summary, dict(self.figures))


class CheckError(Exception):
    """The certificate is not verified. The message is one line, and safe to print."""

    def __init__(self, rule: str, place: str, reason: str) -> None:
        super().__init__(rule, place, reason)
        self.rule, self.place, self.reason = rule, place, reason

    def __str__(self) -> str:
        return f"[{self.rule}] {self.place}: {self.reason}"


class Rejected(CheckError):
    """One of the certificate's claims is false, or does not follow from its evidence."""


class Malformed(CheckError):
    """The file cannot be read, or breaks an F rule."""


class OverLimit(CheckError):
    """The certificate is over the limit that `rule` names. Nothing is known about its claims."""
