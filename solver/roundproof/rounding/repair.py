"""The repair of noisy decimal input: totals near an integer become exact, by changes within the tolerance."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt, lcm

import numpy as np

from roundproof.errors import InputError
from roundproof.exact.arrays import Integers, indices, integers
from roundproof.exact.numbers import Vector
from roundproof.problems import RoundingProblem
from roundproof.rounding.network import Network, describe_arc
from roundproof.rounding.residue import Pipe, carry_residue
from roundproof.wording import counted, readable

# A simple fraction's denominator is at most this, and at most about √(1 / tolerance): nearly every number is within
# the tolerance of a fraction with a larger one.
_SIMPLE = 1000


@dataclass(frozen=True)
class _Targets:
    """Over the denominator `den`, each arc has the flow `start` and must end between `low` and `high`."""

    den: int
    start: list[int]
    low: list[int]
    high: list[int]


def repair(problem: RoundingProblem, network: Network) -> Vector | None:
    """x with every entry in [0, 1] and every total near an integer made that integer, or `None` if it is so already.

    No entry moves by more than the tolerance; zeros, ones and entries given as fractions stay; no total crosses an
    integer. Raises `InputError` if there is no such x.
    """
    if not problem.tolerance:
        return None
    targets = _targets(problem, network)
    if targets is None:
        return None
    return _simple_fractions(network, targets, problem.tolerance) or _pushed(problem, network, targets)


def _targets(problem: RoundingProblem, network: Network) -> _Targets | None:
    m, den = network.edge_count, lcm(problem.x.den, problem.tolerance.denominator)
    slack = int(problem.tolerance * den)
    wide = den * (m + 4) >= 2**62

    def exactly(values: Integers) -> Integers:
        return values.astype(object if wide else np.int64)

    given = exactly(network.flows(exactly(integers(problem.x.num)) * (den // problem.x.den)))
    start = exactly(network.flows(np.minimum(np.maximum(given[:m], 0), den)))
    low, high = start // den * den, -(-start // den) * den
    exact = indices(sorted(problem.exact_edges))
    low[exact] = high[exact] = start[exact]
    low[:m], high[:m] = np.maximum(low[:m], given[:m] - slack), np.minimum(high[:m], given[:m] + slack)
    open_total = network.flows(indices(low[:m] < high[:m])) > 0
    open_total[:m] = False
    for flows in (given, start):
        nearest = (2 * flows + den) // (2 * den) * den
        near = open_total & (abs(flows - nearest) <= slack) & (low <= nearest) & (nearest <= high)
        low[near] = high[near] = nearest[near]
    if ((low <= start) & (start <= high)).all() and (start == given).all():
        return None
    return _Targets(den, start.tolist(), low.tolist(), high.tolist())


def _simple_fractions(network: Network, targets: _Targets, tolerance: Fraction) -> Vector | None:
    """Read the entries of each total that is off as simple fractions (0.3333333 as 1/3), if that settles all."""
    m, den = network.edge_count, targets.den
    largest_denominator = min(_SIMPLE, isqrt(int(1 / tolerance)) + 1)
    members, holders = defaultdict(list), defaultdict(list)
    for arc, edge in zip((network.holders + m).tolist(), network.members.tolist(), strict=True):
        members[arc].append(edge)
        holders[edge].append(arc)
    flows: list[int | Fraction] = list(targets.start)

    def holds(arc: int, flow: int | Fraction) -> bool:
        return targets.low[arc] <= flow <= targets.high[arc]

    seen: set[int] = set()
    waiting = list(members)
    while waiting:
        arc = waiting.pop()
        if holds(arc, flows[arc]):
            continue
        for edge in set(members[arc]) - seen:
            simple = Fraction(targets.start[edge], den).limit_denominator(largest_denominator) * den
            if simple != flows[edge] and holds(edge, simple):
                for holder in holders[edge]:
                    flows[holder] += simple - flows[edge]
                    waiting.append(holder)
                flows[edge] = simple
        seen.update(members[arc])
        if not holds(arc, flows[arc]):
            return None
    scaled = Vector.of(flows[:m])
    return Vector.reduced(scaled.num, scaled.den * den)


def _pushed(problem: RoundingProblem, network: Network, targets: _Targets) -> Vector:
    """Set each total to its integer, which leaves a residue at its ends, and carry that away along arcs with room."""
    residue = [0] * (network.hub + 1)
    flows, pipes, arcs, off = [], [], [], []
    columns = zip(network.tail.tolist(), network.head.tolist(), targets.start, targets.low, targets.high, strict=True)
    for arc, (tail, head, start, low, high) in enumerate(columns):
        flows.append(flow := min(max(start, low), high))
        if flow != start:
            residue[head] += flow - start
            residue[tail] -= flow - start
            off.append(arc)
        if low < high:
            pipes.append(Pipe(tail, head, low - flow, high - flow))
            arcs.append(arc)
    carried = carry_residue(pipes, residue)
    if carried is None:
        worst = max(off, key=lambda arc: abs(flows[arc] - targets.start[arc]))
        raise InputError(
            f"x has {counted(len(off), 'total')} within the tolerance {readable(problem.tolerance)} of an integer, "
            f"such as {readable(Fraction(targets.start[worst], targets.den), 15)} for {describe_arc(problem, worst)}, "
            "but no change of at most that much to each entry makes them all exact. Give x more digits, change "
            "--tolerance, or take x literally with --tolerance 0"
        )
    for arc, amount in zip(arcs, carried, strict=True):
        flows[arc] += amount
    return Vector.reduced(flows[: network.edge_count], targets.den)
