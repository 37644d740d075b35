"""`verify`: read the text, open the envelope, and check the rules of its kind."""

from collections.abc import Callable

from roundproof_check.allocation import check_allocation, check_external_allocation
from roundproof_check.envelope import PARTS, open_envelope
from roundproof_check.form import Field
from roundproof_check.limits import Limits, Meter
from roundproof_check.lottery import check_draw, check_lottery
from roundproof_check.rounding import check_external_rounding, check_rounding
from roundproof_check.text import Source, load, parse
from roundproof_check.verdict import Verdict

CHECKS: dict[str, Callable[..., Verdict]] = {
    "rounding": check_rounding,
    "draw": check_draw,
    "external-rounding": check_external_rounding,
    "allocation": check_allocation,
    "external-allocation": check_external_allocation,
}


def verify(certificate: Source, *, limits: Limits = Limits()) -> Verdict:  # noqa: B008 (Limits is frozen)
    """The verdict on a valid certificate, given as bytes, JSON text that starts with "{", a path or a dict.

    Raises `Rejected` if a claim fails, `Malformed` if the file breaks the format, and `OverLimit` past a limit.
    """
    data = load(certificate, limits)
    root = Field(parse(data, limits), "certificate", Meter(limits, len(data)))
    kind, parts = open_envelope(root, *PARTS)
    # A lottery's commitment hashes the envelope too, so its check takes the whole certificate.
    return check_lottery(root).verdict if kind == "lottery" else CHECKS[kind](*parts)
