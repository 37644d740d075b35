"""What the auditor brings, and what an audit finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from roundproof.audit.subject import Subject
from roundproof_check import Limits

Status = Literal["verified", "mismatch", "rejected", "refused"]

EXIT_CODES: Mapping[Status, int] = {"verified": 0, "mismatch": 1, "rejected": 1, "refused": 2}


@dataclass(frozen=True, kw_only=True)
class Request:
    """Everything here comes from the auditor, and nothing from the certificate. None is "not given"."""

    certificate: str
    limits: Limits
    table: str | None
    result: str | None
    side_files: Mapping[str, str]
    reading: Mapping[str, Any]
    """Fields of `Reading` that override the certificate's notes."""
    ignore_notes: bool
    budget: Fraction | None
    budget_text: str | None
    assign_all: bool | None
    tolerance: Fraction | None
    commitment: str | None
    seed: str | None

    @property
    def paths(self) -> list[str]:
        given = (self.certificate, self.table, self.result, *self.side_files.values())
        return [path for path in given if path is not None]


@dataclass
class Findings:
    """Sentences that the comparisons collect."""

    differences: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    """Choices of the certificate's author that may be honest, but that the auditor has not confirmed."""
    matched: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    settings: list[str] = field(default_factory=list)
    """What the certificate takes as given: its budget, its allowance, its functions."""
    reading: list[str] = field(default_factory=list)
    lacks_functions: bool = False
    """Whether the notes mention a file of functions that the auditor did not pass."""

    def record(self, differences: list[str], otherwise: str) -> None:
        """The outcome of one comparison."""
        self.differences += differences
        self.matched += [otherwise] * (not differences)


@dataclass(frozen=True)
class Audit:
    """Only a verified audit has a `subject`, so that nothing can be explained or shown as proved after a failure."""

    request: Request
    status: Status
    findings: Findings = field(default_factory=Findings)
    reason: str | None = None
    """Why the certificate was rejected, or why a file was refused."""
    digest: str | None = None
    """The SHA-256 of the certificate's file."""
    subject: Subject | None = None
