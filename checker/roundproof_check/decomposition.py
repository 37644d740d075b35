"""D1–D4: y is a convex combination of few sets that preserve degrees."""

from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from roundproof_check.exact import Vector, log2_ceiling
from roundproof_check.form import Field
from roundproof_check.instance import Instance
from roundproof_check.network import LEFT, RIGHT
from roundproof_check.verdict import Claim, Rejected
from roundproof_check.wording import contrast, many, show


class Decomposition(NamedTuple):
    weights: Vector
    flips: list[list[int]]
    depth: int


def check_decomposition(instance: Instance, field: Field, y: Vector, *, paper: bool) -> tuple[Decomposition, Claim]:
    network, (low, high) = instance.network, instance.bounds
    weights_field, flips_field = field.fields("weights", "flips")
    weights = weights_field.vector()
    flips = flips_field.subsets(network.edge_count, len(weights.num))
    steps = (sum(map(len, flips)) + len(flips)) * (weights.words + 2 * network.height)
    field.meter.spend(steps + 4 * network.edge_count * weights.words, field.place)

    if sum(weights.num) != weights.den:
        raise Rejected("D1", weights_field.place, f"the sum is {show(sum(weights.num), weights.den)}, not 1")
    if (least := min(weights.num)) <= 0:
        raise Rejected("D1", f"term {weights.num.index(least)}", f"its weight is {show(least, weights.den)}")

    times, changes = replay(instance, weights, flips)
    p, q = Fraction(weights.den, y.den).as_integer_ratio()
    field.meter.spend(network.edge_count * (weights.words + y.words) * (1 + max(p, q).bit_length() // 256), field.place)
    for edge, (time, value) in enumerate(zip(times, y.num, strict=True)):
        if time * q != value * p:
            reason = contrast(Fraction(value, y.den), Fraction(time, weights.den))
            raise Rejected("D3", network.name_arc(edge), f"its mean over the terms is {reason}")

    if [] in flips[1:]:
        raise Rejected("D4", f"term {flips.index([], 1)}", "is the same as the term before it")
    fractional = sum(high[: network.edge_count]) - sum(low[: network.edge_count])
    most = 1 + (len(instance.functions) if paper else fractional)
    if len(flips) > most:
        raise Rejected("D4", field.place, f"has {len(flips)} terms, and at most {most} are allowed")

    text = f"{'y' if paper else 'x'} is exactly a weighted mean of {many(len(flips), 'set')} with the degrees of x."
    return Decomposition(weights, flips, depth(instance, changes)), Claim("D1-D4", text)


def replay(instance: Instance, weights: Vector, flips: list[list[int]]) -> tuple[list[int], list[int]]:
    """D2. For each edge, the weight of the terms that hold it (times `den`), and how often it is flipped."""
    network, size, nodes_of = instance.network, instance.network.edge_count, instance.network.nodes_of
    first = network.indicator(flips[0])
    degrees = network.confine(first, instance.bounds, "D2", "term 0")[size:]
    low, high = instance.bounds.low[size:], instance.bounds.high[size:]
    held, times, changes = first.num, [weights.den * bit for bit in first.num], [0] * size
    # A flip counts as if it lasted through all remaining terms; the edge's next flip takes the rest back.
    for term, (flip, past) in enumerate(zip(flips[1:], accumulate(weights.num), strict=False), 1):
        rest = weights.den - past
        for edge in flip:
            step = -1 if held[edge] else 1
            held[edge] += step
            times[edge] += step * rest
            changes[edge] += 1
            for node in nodes_of[edge]:
                degrees[node] += step
        for edge in flip:
            for node in nodes_of[edge]:
                if not low[node] <= degrees[node] <= high[node]:
                    reason = f"term {term} has {degrees[node]}, outside [{low[node]}, {high[node]}]"
                    raise Rejected("D2", network.name_node(node), reason)
    for edge, (count, floor, ceiling) in enumerate(zip(changes, *instance.bounds, strict=False)):
        if count and floor == ceiling:
            raise Rejected("D2", network.name_arc(edge), f"x is {floor}, but a term has {1 - floor}")
    return times, changes


def depth(instance: Instance, changes: list[int]) -> int:
    widest = 0
    for side in (LEFT, RIGHT):
        runs = [0] * len(instance.network.names[side])
        for vertex, count in zip(instance.network.vertices[side], changes, strict=True):
            runs[vertex] += (count + 1) // 2
        widest = max([widest, *runs])
    return log2_ceiling(widest)
