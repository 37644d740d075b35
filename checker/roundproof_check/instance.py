"""I1, I2 and I4: the rounding instance, and the repair of its input."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from roundproof_check.exact import Vector, log2_ceiling
from roundproof_check.form import Field, first_repeat, read_ends
from roundproof_check.network import SIDES, Bounds, Group, Network
from roundproof_check.verdict import Claim, Figures, Malformed, Rejected
from roundproof_check.wording import many, quote, show


class Function(NamedTuple):
    name: str
    side: int
    edges: list[int]
    weights: Vector

    def at(self, values: Vector) -> int:
        """The function's value, times the denominators of its weights and of `values`."""
        num = values.num
        return sum([weight * num[edge] for edge, weight in zip(self.edges, self.weights.num, strict=True)])


class Instance(NamedTuple):
    """A problem that satisfies the I rules. `bounds` are the floors and ceilings of x."""

    network: Network
    x: Vector
    bounds: Bounds
    cost: Vector
    functions: list[Function]

    def paper_depth(self) -> int:
        return log2_ceiling(4 * max(len(self.functions), 1) ** 2)

    def function_words(self) -> int:
        return sum(len(function.edges) * function.weights.words for function in self.functions)

    def name_function(self, function: Function) -> str:
        return self.network.name_at_vertex("function", function.name, function.side, function.edges)


def check_instance(field: Field) -> tuple[Instance, list[Claim], Figures]:
    left, right, edges, groups, functions, allowance, repaired = field.fields(
        "left", "right", "edges", "groups", "functions", "allowance", "repaired"
    )
    names = left.distinct_names(), right.distinct_names()
    edge_left, edge_right, given_field, cost_field = edges.fields("left", "right", "x", "cost")
    vertices = read_ends(edge_left, edge_right, names)
    size = len(vertices[0])
    given, cost = given_field.vector(size), cost_field.vector(size)
    x = given if repaired.value is None else repaired.vector(size)
    network = Network(names, vertices, read_groups(groups.fields("name", "side", "edges"), vertices), field.meter)

    network.confine(x, Bounds([0] * (size + network.node_count), [1] * size + [size] * network.node_count), "I1", "x")
    instance = Instance(network, x, network.bounds(x), cost, read_functions(functions, vertices))
    check_functions(instance)
    allowed = allowance.number()
    if not 0 <= allowed <= Fraction(1, 10):
        raise Rejected("I2", allowance.place, f"{show(allowed)} is outside [0, 0.1]")

    counts = {"edge": size, "group": len(network.groups), "function": len(instance.functions)}
    listed = ", ".join(many(count, noun) for noun, count in counts.items())
    claims = [Claim("I1-I4", f"The instance is a fractional assignment with {listed}.")]
    figures = {f"{noun}s": count for noun, count in counts.items()}
    if x is given:
        return instance, claims, {**figures, "repaired": False, "fractional_cost": cost.dot(x, field.meter)}
    claim, repair = check_repair(instance, given, allowed)
    return instance, [*claims, claim], {**figures, **repair}


def read_groups(columns: list[Field], vertices: Sequence[list[int]]) -> list[Group]:
    """The three columns that groups and functions have in common."""
    name, side, edges = columns
    names = name.names()
    sides = [SIDES.index(entry.choice(*SIDES)) for entry in side.entries(str, len(names))]
    sets = edges.subsets(len(vertices[0]), len(names))
    if [] in sets:
        raise Malformed("F5", f"{edges.place}[{sets.index([])}]", "is empty")
    groups = list(map(Group, names, sides, sets))
    if (index := first_repeat([(it.name, it.side, vertices[it.side][it.edges[0]]) for it in groups])) is not None:
        raise Malformed("F6", f"{name.place}[{index}]", f"{quote(names[index])} occurs twice at one vertex")
    return groups


def read_functions(table: Field, vertices: Sequence[list[int]]) -> list[Function]:
    *columns, weights = table.fields("name", "side", "edges", "weights")
    supports = read_groups(columns, vertices)
    return [
        Function(*support, entry.vector(len(support.edges)))
        for support, entry in zip(supports, weights.entries(dict, len(supports)), strict=True)
    ]


def check_functions(instance: Instance) -> None:
    for function in instance.functions:
        vertices = set(map(instance.network.vertices[function.side].__getitem__, function.edges))
        if len(vertices) > 1:
            raise Rejected("I4", instance.name_function(function), f"its edges lie at {len(vertices)} vertices")
        den, num, _ = function.weights
        if min(num) < 0 or max(num) > den:
            span = f"{show(min(num), den)} to {show(max(num), den)}"
            raise Rejected("I4", instance.name_function(function), f"its weights run from {span}, outside [0, 1]")


def check_repair(instance: Instance, given: Vector, allowance: Fraction) -> tuple[Claim, Figures]:
    """x is close to the given values, and keeps their zeros, ones, floors and ceilings."""
    network, x, meter = instance.network, instance.x, instance.network.meter
    meter.spend(8 * network.edge_count * x.words * given.words, "the repair")
    changes = [abs(new * given.den - old * x.den) for new, old in zip(x.num, given.num, strict=True)]
    largest = Fraction(max(changes, default=0), x.den * given.den)
    if largest > allowance:
        reason = f"the repair changes it by {show(largest)}, and the allowance is {show(allowance)}"
        raise Rejected("I2", network.name_arc(changes.index(max(changes))), reason)
    clipped = given._replace(num=[0 if old < 0 else given.den if old > given.den else old for old in given.num])
    network.confine(x, network.bounds(clipped), "I2", "the repaired x")
    before, after = instance.cost.dot(given, meter), instance.cost.dot(x, meter)
    text = f"The repair moves no entry by more than {show(largest)}, and keeps the input's floors and ceilings."
    figures = {"largest_change": largest, "allowance": allowance, "given_cost": before, "fractional_cost": after}
    return Claim("I2", text), {"repaired": True, **figures}
