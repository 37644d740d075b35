"""The repair of noisy decimal input: totals near an integer become exact, by changes within the tolerance."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt, lcm

import numpy as np

from roundproof.errors import InputError
from roundproof.exact.arrays import Indices, Integers, indices, integers, totals
from roundproof.exact.numbers import Vector
from roundproof.problems import RoundingProblem
from roundproof.rounding.network import Network, describe_arc
from roundproof.rounding.residue import Pipe, carry_residue
from roundproof.wording import counted, readable

# A simple fraction's denominator is at most this, and at most about √(1 / tolerance): nearly every number is within
# the tolerance of a fraction with a larger one.
_SIMPLE = 1000

# A few stray totals in a large table are nearly always mended within this many arcs of them.
_NEARBY = 3


@dataclass(frozen=True)
class _Targets:
    """Over the denominator `den`, each arc has the flow `start` and must end between `low` and `high`."""

    den: int
    start: Integers
    low: Integers
    high: Integers

    def off(self) -> Indices:
        return np.flatnonzero((self.start < self.low) | (self.start > self.high))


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
    return _Targets(den, start, low, high)


def _simple_fractions(network: Network, targets: _Targets, tolerance: Fraction) -> Vector | None:
    """Read the entries of each total that is off as simple fractions (0.3333333 as 1/3), if that settles all."""
    m, den = network.edge_count, targets.den
    largest_denominator = min(_SIMPLE, isqrt(int(1 / tolerance)) + 1)
    members, holders = _lookup(network.holders + m, network.members), _lookup(network.members, network.holders + m)
    flows: list[int | Fraction] = targets.start.tolist()
    low, high = targets.low.tolist(), targets.high.tolist()
    seen: set[int] = set()
    waiting = targets.off().tolist()
    while waiting:
        arc = waiting.pop()
        if low[arc] <= flows[arc] <= high[arc]:
            continue
        for edge in set(members(arc)) - seen:
            seen.add(edge)
            simple = Fraction(flows[edge], den).limit_denominator(largest_denominator) * den
            if simple != flows[edge] and low[edge] <= simple <= high[edge]:
                for holder in holders(edge):
                    flows[holder] += simple - flows[edge]
                    waiting.append(holder)
                flows[edge] = simple
        if not low[arc] <= flows[arc] <= high[arc]:
            return None
    scaled = Vector.of(flows[:m])
    return Vector.reduced(scaled.num, scaled.den * den)


def _lookup(keys: Indices, values: Indices) -> Callable[[int], list[int]]:
    order = np.argsort(keys, kind="stable")
    keys, values = keys[order], values[order]
    return lambda key: values[keys.searchsorted(key) : keys.searchsorted(key, "right")].tolist()


def _pushed(problem: RoundingProblem, network: Network, targets: _Targets) -> Vector:
    """Set each total to its integer, which leaves a residue at its ends, and carry that away along arcs with room."""
    flows = np.minimum(np.maximum(targets.start, targets.low), targets.high)
    moved, nodes = flows - targets.start, network.hub + 1
    residue = totals(network.head, moved, nodes) - totals(network.tail, moved, nodes)
    for arcs in _widening(network, np.flatnonzero(targets.low < targets.high), np.flatnonzero(residue)):
        columns = network.tail, network.head, targets.low - flows, targets.high - flows
        pipes = list(map(Pipe, *(column[arcs].tolist() for column in columns)))
        if (carried := carry_residue(pipes, residue.tolist())) is not None:
            flows[arcs] += np.array(carried, dtype=flows.dtype)
            return Vector.reduced(flows[: network.edge_count].tolist(), targets.den)
    worst = int(np.argmax(abs(moved)))
    raise InputError(
        f"x has {counted(len(targets.off()), 'total')} within the tolerance {readable(problem.tolerance)} of an "
        f"integer, such as {readable(Fraction(int(targets.start[worst]), targets.den), 15)} for "
        f"{describe_arc(problem, worst)}, but no change of at most that much to each entry makes them all exact. "
        "Give x more digits, change --tolerance, or take x literally with --tolerance 0"
    )


def _widening(network: Network, arcs: Indices, nodes: Indices) -> Iterator[Indices]:
    """Those of the arcs that are near the nodes, if they are few, and then all of them."""
    reached = np.zeros(network.hub + 1, dtype=bool)
    for _ in range(_NEARBY):
        reached[nodes] = True
        reached[network.hub] = False
        near = arcs[reached[network.tail[arcs]] | reached[network.head[arcs]]]
        nodes = np.concatenate([network.tail[near], network.head[near]])
    if 4 * len(near) < len(arcs):
        yield near
    yield arcs
