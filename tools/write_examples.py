"""Writes certificates/invalid/ afresh, and adds any sample that certificates/valid/ lacks.

A valid sample is never rewritten: it stands for the certificates that users have stored.

Usage, from the top of the project: python -m tools.write_examples
"""

from pathlib import Path

from tests.checker.forge.forgeries import FORGERIES
from tests.checker.forge.malformed import MALFORMED
from tests.checker.forge.samples import VALID
from tests.checker.forge.spelling import to_file

CERTIFICATES = Path(__file__).parents[1] / "certificates"


def main() -> None:
    for stale in CERTIFICATES.glob("invalid/*.json"):
        stale.unlink()
    for folder, examples in ("invalid", FORGERIES | MALFORMED), ("valid", VALID):
        (CERTIFICATES / folder).mkdir(exist_ok=True)
        for name, certificate in examples.items():
            if not (path := CERTIFICATES / folder / f"{name}.json").exists():
                path.write_bytes(to_file(certificate))


if __name__ == "__main__":
    main()
