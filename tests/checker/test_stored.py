"""Users keep certificates for years. Every release must verify the stored samples of format version 1, unchanged.

A sample may be added, with a line in certificates/valid/SHA256SUMS. None may be edited or removed.
"""

import hashlib

from roundproof_check import verify
from tests.checker.examples import ROOT, VALID


def test_the_stored_samples_of_version_1_are_unchanged_and_still_verify():
    lines = (ROOT / "certificates/valid/SHA256SUMS").read_text("ascii").splitlines()
    stored = {name: digest for digest, name in map(str.split, lines)}
    assert {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in VALID} == stored
    assert all(verify(path).claims for path in VALID)
