"""A rounding instance, with the specification's definitions written out as plainly as possible."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import ceil, floor

from tests.checker.forge.spelling import number, read_vector, vector

SIDES = ("left", "right")


@dataclass
class Problem:
    """Edges are pairs of names. A group is (name, side, edges), and a function (name, side, {edge: weight})."""

    edges: list
    x: list
    cost: list
    groups: tuple = ()
    functions: tuple = ()
    given: list | None = None
    allowance: Fraction = Fraction(0)
    names: tuple | None = None

    def __post_init__(self):
        self.names = self.names or tuple(list(dict.fromkeys(edge[side] for edge in self.edges)) for side in (0, 1))

    @cached_property
    def nodes(self):
        """Each node's side and edges."""
        vertices = [(side, name) for side in (0, 1) for name in self.names[side]]
        found = [(side, {e for e, edge in enumerate(self.edges) if edge[side] == name}) for side, name in vertices]
        return found + [(SIDES.index(side), set(edges)) for _, side, edges in self.groups]

    @cached_property
    def carried(self):
        """For each arc, the edges whose sum it carries."""
        return [{e} for e in range(len(self.edges))] + [edges for _, edges in self.nodes]

    @cached_property
    def arcs(self):
        """Each arc's tail and head. An edge climbs through the nodes that hold it, smallest first, to the hub."""

        def ladder(e, side):
            holding = [n for n, node in enumerate(self.nodes) if node[0] == side and e in node[1]]
            return [*sorted(holding, key=lambda n: (len(self.nodes[n][1]), -n)), "hub"]

        arcs = [(ladder(e, 0)[0], ladder(e, 1)[0]) for e in range(len(self.edges))]
        for n, (side, edges) in enumerate(self.nodes):
            steps = ladder(min(edges), side) if edges else [n, "hub"]
            parent = steps[steps.index(n) + 1]
            arcs.append((n, parent) if side else (parent, n))
        return arcs

    def totals(self, values):
        return [sum(values[e] for e in edges) for edges in self.carried]

    def indicator(self, chosen):
        return [int(e in chosen) for e in range(len(self.edges))]

    def between(self, values, reference):
        """Whether the values lie between the floors and ceilings of the reference, on every edge and node."""
        pairs = zip(self.totals(values), self.totals(reference), strict=True)
        return all(floor(limit) <= value <= ceil(limit) for value, limit in pairs)

    def roundings(self, reference):
        """Every set that preserves the degrees of the reference."""
        for bits in product(*(sorted({floor(value), ceil(value)}) for value in reference)):
            if self.between(bits, reference):
                yield {e for e, bit in enumerate(bits) if bit}

    def price(self, values):
        return sum((Fraction(cost) * value for cost, value in zip(self.cost, values, strict=True)), Fraction(0))

    def price_of(self, chosen):
        return self.price(self.indicator(chosen))

    def evaluate(self, values):
        return [sum(weight * values[e] for e, weight in weights.items()) for _, _, weights in self.functions]

    def covered(self):
        groups = [(side, set(edges)) for _, side, edges in self.groups]
        return [
            all(set(weights) <= edges or not set(weights) & edges for at, edges in groups if at == side)
            for _, side, weights in self.functions
        ]

    def spelled(self):
        def columns(rows):
            return {
                "name": [row[0] for row in rows],
                "side": [row[1] for row in rows],
                "edges": [sorted(row[2]) for row in rows],
            }

        places = [{name: index for index, name in enumerate(names)} for names in self.names]
        ends = {key: [places[side][edge[side]] for edge in self.edges] for side, key in enumerate(SIDES)}
        weights = [vector(weights[e] for e in sorted(weights)) for _, _, weights in self.functions]
        return {
            "left": self.names[0],
            "right": self.names[1],
            "edges": {**ends, "x": vector(self.given or self.x), "cost": vector(self.cost)},
            "groups": columns(self.groups),
            "functions": {**columns(self.functions), "weights": weights},
            "allowance": number(self.allowance),
            "repaired": vector(self.x) if self.given else None,
        }

    @staticmethod
    def read(instance):
        table, groups, functions = instance["edges"], instance["groups"], instance["functions"]
        names = instance["left"], instance["right"]
        weights = [
            dict(zip(edges, read_vector(weights), strict=True))
            for edges, weights in zip(functions["edges"], functions["weights"], strict=True)
        ]
        return Problem(
            [(names[0][left], names[1][right]) for left, right in zip(table["left"], table["right"], strict=True)],
            read_vector(instance["repaired"] or table["x"]),
            read_vector(table["cost"]),
            list(zip(groups["name"], groups["side"], groups["edges"], strict=True)),
            list(zip(functions["name"], functions["side"], weights, strict=True)),
            read_vector(table["x"]) if instance["repaired"] else None,
            Fraction(instance["allowance"]),
            names,
        )
