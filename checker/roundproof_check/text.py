"""F1: from a file to one JSON object, with none of the liberties that Python's parser takes."""

import json
import os
from collections import Counter
from itertools import accumulate
from typing import Any, NoReturn

from roundproof_check.limits import Limits, enforce
from roundproof_check.verdict import Malformed
from roundproof_check.wording import quote

Source = bytes | str | os.PathLike[str] | dict[str, Any]

FILE = "the file"
NESTING = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
NOT_STRUCTURE = bytes(byte for byte in range(256) if byte not in b'"[]{}')


def load(source: Source, limits: Limits) -> bytes:
    """The certificate's bytes. A dict is written out, so that it meets the same rules as a file."""
    try:
        if isinstance(source, dict):
            return json.dumps(source, ensure_ascii=False, separators=(",", ":")).encode()
        if isinstance(source, bytes):
            return source
        if isinstance(source, str) and source.startswith("{"):
            return source.encode()
        data = bytearray()
        with open(os.fspath(source), "rb") as file:
            while len(data) <= limits.bytes and (block := file.read(2**20)):
                data += block
        return bytes(data)
    except OSError as error:
        raise Malformed("F1", FILE, f"cannot be read ({error.strerror})") from None
    except (TypeError, ValueError, RecursionError) as error:
        raise Malformed("F1", FILE, f"is neither JSON nor a path ({quote(str(error))})") from None


def parse(data: bytes, limits: Limits) -> dict[str, Any]:
    enforce(limits, "bytes", len(data), FILE)
    enforce(limits, "depth", nesting(data), FILE)
    try:
        value = json.loads(
            data.decode(), object_pairs_hook=unique, parse_int=count, parse_float=no_count, parse_constant=no_count
        )
    except (ValueError, RecursionError) as error:
        raise Malformed("F1", FILE, f"is not JSON in UTF-8 ({error})") from None
    if not isinstance(value, dict):
        raise Malformed("F1", FILE, "is not a JSON object")
    return value


def nesting(data: bytes) -> int:
    """How deep the brackets outside strings go. This is known before the parser, which recurses, is started."""
    structure = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, NOT_STRUCTURE)
    brackets = b"".join(structure.replace(b'""', b"").split(b'"')[::2])
    return max(accumulate(map(NESTING.__getitem__, brackets)), default=0)


def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise Malformed("F1", FILE, f"an object repeats the key {quote(key)}")
    return fields


def count(text: str) -> int:
    if text[0] == "-" or len(text) > 16 or (value := int(text)) >= 2**53:
        no_count(text)
    return value


def no_count(text: str) -> NoReturn:
    raise Malformed("F1", FILE, f"the JSON number {quote(text)} is not a count; exact numbers are written as strings")
