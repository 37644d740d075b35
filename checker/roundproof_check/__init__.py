"""The trusted checker of roundproof's certificates, written from certificates/SPEC.md.

It uses the standard library alone, no floating point and nothing of the solver. To read it, start at `kinds.py`.
"""

from roundproof_check.kinds import verify
from roundproof_check.limits import Limits
from roundproof_check.verdict import CheckError, Claim, Malformed, OverLimit, Rejected, Verdict

__all__ = ["CheckError", "Claim", "Limits", "Malformed", "OverLimit", "Rejected", "Verdict", "verify"]
