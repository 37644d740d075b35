"""λ-rounding: the terms' weights become multiples of 2^−ℓ, as an integral circulation that is no dearer."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from roundproof.certificate import Json
from roundproof.exact.arrays import Floats, Indices, Integers, divided, indices, integers, proportions, running
from roundproof.exact.numbers import Vector, number_text
from roundproof.rounding.decomposition import Decomposition
from roundproof.rounding.functions import Functions

# The bound allows this step to move a function by 1. Each further level halves the error and lengthens the check.
_WANTED_ERROR = 0.5
_FEWEST_LEVELS = 3


@dataclass(frozen=True)
class Circulation:
    """Term i gets `flows[i]` of the 2^ℓ labels: the floor or the ceiling of its share."""

    levels: int
    flows: Indices
    potential: Fraction | None = None

    def to_json(self) -> Json:
        potential = None if self.potential is None else number_text(self.potential)
        return {"levels": self.levels, "flows": self.flows.tolist(), "potential": potential}


def cheapest_circulation(weights: Vector, term_costs: Vector, levels: int) -> Circulation:
    """The min-cost circulation of the paper's network, with a potential that parts terms rounded up from the others."""
    import networkx as nx

    shares = [divmod(weight << levels, weights.den) for weight in weights.num]
    flows = indices([floor for floor, _ in shares])
    spare = (1 << levels) - int(flows.sum())
    # The floors are sent in advance, which leaves capacities of 1 and a fixed amount to send.
    graph: nx.DiGraph[str | int] = nx.DiGraph()
    graph.add_node("source", demand=-spare)
    graph.add_node("sink", demand=spare)
    for term, (_, rest) in enumerate(shares):
        if rest:
            graph.add_edge("source", term, capacity=1, weight=term_costs.num[term])
            graph.add_edge(term, "sink", capacity=1, weight=0)
    raised = [term for term, flow in nx.network_simplex(graph)[1]["source"].items() if flow]
    flows[raised] += 1
    return Circulation(levels, flows, max((term_costs[term] for term in raised), default=Fraction(0)))


def shifted_circulation(weights: Vector, levels: int, offset: int) -> Circulation:
    """Shift the terms' boundaries by offset / den of a label and round down. The mean over all offsets is exact."""
    floors, rest = _boundaries(weights, levels)
    return Circulation(levels, np.diff(floors + (rest > weights.den - 1 - offset), prepend=0))


def cheapest_offset(weights: Vector, term_costs: Integers, levels: int) -> int:
    """The offset whose circulation is cheapest, and so no dearer than the weights."""
    rest = _boundaries(weights, levels)[1][:-1]
    # As the offset grows, boundaries move up by one label, largest remainder first, and a term gains on the next.
    moving = np.flatnonzero(rest)
    order = moving[np.argsort(-rest[moving])]
    change = running(-np.diff(integers(term_costs, 2))[order])
    stops = np.flatnonzero(np.diff(rest[order], append=0))
    if not len(stops) or change[stops].min() >= 0:
        return 0
    return weights.den - int(rest[order[stops[np.argmin(change[stops])]]])


def shallow_circulation(
    terms: Decomposition, term_costs: Integers, functions: Functions, y: Vector, depth: int
) -> Circulation:
    """The cheapest shifted circulation, with few levels but enough to keep every function close. `depth` always is."""
    levels = min(depth, _FEWEST_LEVELS) if len(functions) else 0
    while True:
        found = shifted_circulation(terms.weights, levels, cheapest_offset(terms.weights, term_costs, levels))
        if levels == depth or np.abs(drift(terms, found, functions, y)).max(initial=0) <= _WANTED_ERROR:
            return found
        levels += 1


def drift(terms: Decomposition, circulation: Circulation, functions: Functions, y: Vector) -> Floats:
    """Roughly a·y′ − a·y, for each function."""
    flips = terms.on_edges()
    onward = np.cumsum(circulation.flows[::-1])[::-1] / (1 << circulation.levels)
    rounded = np.bincount(flips.arc, flips.sign * onward[flips.position], len(y))
    return functions.rough_values(rounded - proportions(integers(y.num), y.den))


def _boundaries(weights: Vector, levels: int) -> tuple[Indices, Integers]:
    floors, rest = divided(integers(running(integers(weights.num)), 1 << levels) << levels, weights.den)
    return indices(floors), rest
