"""I3, and the network in which a set of edges that preserves degrees is a circulation between floors and ceilings."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from roundproof_check.exact import Vector, ceil_div
from roundproof_check.limits import Meter
from roundproof_check.verdict import Rejected
from roundproof_check.wording import quote, show

LEFT, RIGHT = 0, 1
SIDES = ("left", "right")


class Group(NamedTuple):
    name: str
    side: int
    edges: list[int]


class Bounds(NamedTuple):
    """A floor and a ceiling for every arc."""

    low: list[int]
    high: list[int]


class Network:
    """Arcs are numbered edges first, then nodes. Pairs such as `ends` are indexed by side."""

    def __init__(
        self, names: Sequence[list[str]], vertices: Sequence[list[int]], groups: list[Group], meter: Meter
    ) -> None:
        self.names, self.vertices, self.groups, self.meter = names, vertices, groups, meter
        self.edge_count = len(vertices[LEFT])
        self.vertex_count = len(names[LEFT]) + len(names[RIGHT])
        self.node_count = hub = self.vertex_count + len(groups)
        self.ends = list(vertices[LEFT]), [len(names[LEFT]) + vertex for vertex in vertices[RIGHT]]
        self.nodes_of = list(map(list, zip(*self.ends, strict=True)))
        parents = [hub] * self.node_count
        for node, group in sorted(enumerate(groups, self.vertex_count), key=lambda item: -len(item[1].edges)):
            ends = self.ends[group.side]
            if len(found := set(map(ends.__getitem__, group.edges))) > 1:
                both = " and ".join(map(self.name_node, sorted(found)[-2:]))
                raise Rejected("I3", self.name_node(node), f"its edges are split between {both}")
            parents[node] = found.pop()
            for edge in group.edges:
                ends[edge] = node
                self.nodes_of[edge].append(node)
        self.height = max(map(len, self.nodes_of), default=0)
        self.tails, self.heads = map(list[int], self.ends)
        sides = [LEFT] * len(names[LEFT]) + [RIGHT] * len(names[RIGHT]) + [group.side for group in groups]
        for node, (side, parent) in enumerate(zip(sides, parents, strict=True)):
            self.tails.append(parent if side == LEFT else node)
            self.heads.append(node if side == LEFT else parent)

    def flow(self, values: Vector) -> list[int]:
        """The numerator on every arc: each edge's own, then each node's sum."""
        arcs = self.edge_count + self.node_count
        self.meter.spend((4 * arcs + sum(map(len, self.nodes_of))) * values.words, "the sums at the nodes")
        totals = [0] * self.node_count
        for value, nodes in zip(values.num, self.nodes_of, strict=True):
            if value:
                for node in nodes:
                    totals[node] += value
        return values.num + totals

    def bounds(self, values: Vector) -> Bounds:
        """The floors and ceilings of values in [0, 1], and of their sums."""
        flow, den = self.flow(values), values.den
        return Bounds([value // den for value in flow], [ceil_div(value, den) for value in flow])

    def confine(self, values: Vector, bounds: Bounds, rule: str, what: str) -> list[int]:
        """The flow of these values, which must lie within the bounds on every arc."""
        flow, den = self.flow(values), values.den
        for arc, (value, low, high) in enumerate(zip(flow, *bounds, strict=True)):
            if not low * den <= value <= high * den:
                raise Rejected(rule, self.name_arc(arc), f"{what} has {show(value, den)}, outside [{low}, {high}]")
        return flow

    def indicator(self, edges: Iterable[int]) -> Vector:
        held = [0] * self.edge_count
        for edge in edges:
            held[edge] = 1
        return Vector(1, held, 1)

    def name_arc(self, arc: int) -> str:
        if arc >= self.edge_count:
            return self.name_node(arc - self.edge_count)
        left, right = (quote(self.names[side][self.vertices[side][arc]]) for side in (LEFT, RIGHT))
        return f"edge ({left}, {right})"

    def name_node(self, node: int) -> str:
        if node >= self.vertex_count:
            return self.name_at_vertex("group", *self.groups[node - self.vertex_count])
        side = LEFT if node < len(self.names[LEFT]) else RIGHT
        return f"{SIDES[side]} vertex {quote(self.names[side][node - side * len(self.names[LEFT])])}"

    def name_at_vertex(self, noun: str, name: str, side: int, edges: list[int]) -> str:
        return f"{noun} {quote(name)} of {SIDES[side]} vertex {quote(self.names[side][self.vertices[side][edges[0]]])}"
