"""The exceptions that users catch."""

from collections.abc import Sequence


class RoundproofError(Exception):
    """The base of every error that roundproof raises on purpose."""


class InputError(RoundproofError, ValueError):
    """The input or an option is wrong. The message names the place and the cause."""


class RangeError(InputError):
    """A number was read without doubt, but lies outside its range. To an audit that is a difference, not a doubt."""


class InfeasibleError(RoundproofError):
    """The input is well formed, but no solution exists. The message says why."""


class ViolationError(RoundproofError):
    """A result made elsewhere breaks the rules. `violations` has one sentence for each breach."""

    def __init__(self, violations: Sequence[str]) -> None:
        super().__init__(tuple(violations))
        self.violations = tuple(violations)

    def __str__(self) -> str:
        return "\n".join(self.violations)


class InternalError(RoundproofError):
    """A fault of ours, such as the checker rejecting our own certificate."""
