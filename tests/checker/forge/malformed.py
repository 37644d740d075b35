"""The files of certificates/invalid/ that break an F rule. Each is a valid certificate with one flaw of form."""

from dataclasses import replace

from tests.checker.forge.rounding import external
from tests.checker.forge.samples import ALLOCATION, ASSIGNMENT, CAMPUSES, DIRECT, DRAW, HALF, SEVEN, TRIO, VALID, star
from tests.checker.forge.spelling import REMOVED, changed, to_file

SMALLEST = external(TRIO, {0})


def retyped(old, new):
    return to_file(SMALLEST).replace(old, new, 1)


def small(path, value):
    return changed(SMALLEST, path, value)


MALFORMED = {
    "F1-empty-file": b"",
    "F1-cut-short": to_file(SMALLEST)[:200],
    "F1-text-after-the-object": to_file(SMALLEST) + b"{}",
    "F1-not-an-object": b"[]",
    "F1-byte-order-mark": b"\xef\xbb\xbf" + to_file(SMALLEST),
    "F1-not-utf-8": retyped(b"paper", b"pap\xe9r"),
    "F1-repeated-key": retyped(b'"allowance"', b'"allowance": "1", "allowance"'),
    "F1-nan": retyped(b'"edges": [0]', b'"edges": [NaN]'),
    "F1-count-with-a-point": retyped(b'"version": 1', b'"version": 1.0'),
    "F1-count-minus-zero": retyped(b'"edges": [0]', b'"edges": [-0]'),
    "F1-negative-index": small("result.edges", [-3]),
    "F1-count-too-large": small("result.edges", [2**53]),
    "F2-other-format": small("format", "vipr"),
    "F2-later-version": small("version", 2),
    "F2-version-true": small("version", True),
    "F2-unknown-kind": small("kind", "proof"),
    "F2-draw-without-a-lottery": changed(DRAW, "lottery.kind", "rounding"),
    "F3-unknown-field": small("result.verified", True),
    "F3-missing-field": small("result.deviations", REMOVED),
    "F3-rounding-without-a-trace": changed(DIRECT, "trace", None),
    "F3-false-as-an-index": small("result.edges", [False]),
    "F3-count-as-a-boolean": small("result.within_cost", 1),
    "F3-count-as-a-number": small("result.cost", 1),
    "F3-empty-name": small("instance.left", [""]),
    "F3-empty-seed": changed(DRAW, "seed", ""),
    "F3-lone-surrogate-in-a-name": small("instance.left", ["\ud800"]),
    "F3-lone-surrogate-in-an-option": small("notes.options", ["\udfff"]),
    "F3-count-as-a-seed": small("notes.seed", 7),
    "F3-unknown-side": changed(DIRECT, "instance.functions.side.0", "both"),
    "F3-unknown-method": changed(DIRECT, "trace.method", "trust"),
    "F3-coin-is-not-a-bit": changed(DIRECT, "trace.coins.0", "2"),
    "F3-vertex-for-direct": changed(DIRECT, "trace.vertex", {}),
    "F3-potential-for-direct": changed(DIRECT, "trace.circulation.potential", "0"),
    "F3-alpha-for-assignment": changed(ASSIGNMENT, "trace.alpha", "1"),
    "F3-rounding-for-assignment": changed(ASSIGNMENT, "trace.rounding", {}),
    "F4-leading-zero": small("result.cost", "01"),
    "F4-minus-zero": small("instance.allowance", "-0"),
    "F4-plus-sign": small("result.cost", "+1"),
    "F4-line-end": small("result.cost", "1\n"),
    "F4-arabic-digit": small("result.cost", "\u0661"),
    "F4-underscore": small("instance.edges.cost.num.2", "6_0"),
    "F4-exponent": small("result.cost", "1e999999999"),
    "F4-fraction-not-reduced": small("result.cost", "2/2"),
    "F4-denominator-one": small("result.cost", "1/1"),
    "F4-denominator-zero": small("result.cost", "1/0"),
    "F4-vector-not-reduced": small("instance.edges.x", {"den": "6", "num": ["2", "2", "2"]}),
    "F4-vector-over-a-negative": small("instance.edges.cost", {"den": "-1", "num": ["-1", "-2", "-6"]}),
    "F5-index-out-of-range": small("result.edges", [3]),
    "F5-vertex-out-of-range": small("instance.edges.right.2", 3),
    "F5-repeated-index": small("result.edges", [0, 0]),
    "F5-falling-set": changed(DIRECT, "result.edges", DIRECT["result"]["edges"][::-1]),
    "F5-short-vector": small("instance.edges.cost.num.2", REMOVED),
    "F5-short-column": changed(DIRECT, "instance.functions.side", ["left"]),
    "F5-deviation-left-out": changed(DIRECT, "result.deviations.1", REMOVED),
    "F5-empty-cost-chain": changed(DIRECT, "trace.costs", []),
    "F5-empty-group": changed(VALID["rounding-groups"], "instance.groups.edges.0", []),
    "F5-no-terms": changed(DIRECT, "trace.decomposition", {"weights": {"den": "1", "num": []}, "flips": []}),
    "F5-no-players": changed(
        changed(VALID["allocation-zero"], "instance.players", []),
        "instance.pairs",
        {"player": [], "resource": [], "value": {"den": "1", "num": []}, "cost": {"den": "1", "num": []}},
    ),
    "F5-no-refutations": changed(ALLOCATION, "refutations", []),
    "F5-five-refutations": changed(ALLOCATION, "refutations", [SEVEN] * 5),
    "F6-repeated-name": small("instance.right", ["reviewer-0", "reviewer-1", "reviewer-2", "reviewer-0"]),
    "F6-repeated-edge": small("instance.edges.right.2", 1),
    "F6-repeated-pair": changed(ALLOCATION, "instance.pairs.resource.2", 1),
    "F6-repeated-group": external(replace(CAMPUSES, groups=[("north", "left", [0, 1])] * 2), {0, 2}),
    "F6-repeated-function": external(star("1/2", functions=[("score", "left", {0: HALF})] * 2), {0}),
}
