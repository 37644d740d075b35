"""F2: the format, the version and the kind, and the fields that each kind has."""

from roundproof_check.form import Field
from roundproof_check.verdict import Malformed
from roundproof_check.wording import quote

PARTS = {
    "rounding": ("instance", "trace", "result"),
    "lottery": ("instance", "decomposition", "levels", "commitment"),
    "draw": ("lottery", "seed", "offset", "coins", "result"),
    "external-rounding": ("instance", "result"),
    "allocation": ("instance", "trace", "refutations", "ratio", "result"),
    "external-allocation": ("instance", "refutations", "better", "result"),
}


def open_envelope(certificate: Field, *kinds: str) -> tuple[str, list[Field]]:
    """The kind, which must be one of these, and its further fields."""
    found = certificate.typed(dict)
    if found.get("format") != "roundproof":
        raise Malformed("F2", f"{certificate.place}.format", "this is not a roundproof certificate")
    version, kind = found.get("version"), found.get("kind")
    if type(version) is not int or version != 1:
        raise Malformed("F2", f"{certificate.place}.version", f"is {quote(str(version))}; this checker knows version 1")
    if kind not in kinds:
        raise Malformed("F2", f"{certificate.place}.kind", f"is {quote(str(kind))}, not one of {', '.join(kinds)}")
    _, _, _, notes, *parts = certificate.fields("format", "version", "kind", "notes", *PARTS[kind])
    options, seed = notes.fields("options", "seed")
    options.texts()
    if seed.value is not None:
        seed.single().texts()
    return kind, parts
