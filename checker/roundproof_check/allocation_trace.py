"""T1–T7: an allocation's trace, from LP(T) through the big resources to the small ones."""

from collections import defaultdict
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from roundproof_check.exact import Vector, common
from roundproof_check.form import Field
from roundproof_check.instance import Function, Instance
from roundproof_check.limits import Meter, words
from roundproof_check.market import Market
from roundproof_check.network import RIGHT, Network
from roundproof_check.rounding import check_trace
from roundproof_check.verdict import Claim, Rejected
from roundproof_check.wording import many, show


class Relaxation(NamedTuple):
    """A solution of LP(T), as numerators over `den`: x and z by pair, and y by player."""

    den: int
    x: dict[int, int]
    z: dict[int, int]
    y: list[int]
    cost: Fraction


class Rounded(NamedTuple):
    """The state between the two roundings: the chosen big pairs, Q, β, and the cost of those pairs and z′."""

    big: list[int]
    waiting: set[int]
    beta: Fraction
    cost: Fraction


class Traced(NamedTuple):
    method: str
    value: Fraction
    figures: dict[str, Fraction]
    claims: list[Claim]


def check_allocation_trace(market: Market, field: Field) -> Traced:
    """The market is reduced."""
    names = (
        "method",
        "target",
        "alpha",
        "support",
        "amounts",
        "rounding",
        "beta",
        "small",
        "costs",
        "guarantee",
        "value",
    )
    part = dict(zip(names, field.fields(*names), strict=True))
    method, target = part["method"].choice("paper", "assignment"), part["target"].number()
    if target <= 0:
        raise Rejected("T1", part["target"].place, f"is {show(target)}")
    threshold = check_threshold(market, part["alpha"], target) if method == "paper" else None
    relaxation = check_relaxation(market, part["support"], part["amounts"], target, threshold)
    claims = [Claim("T1-T2", f"A fractional allocation within the budget solves LP(T) for T = {show(target)}.")]

    if threshold is None:
        part["alpha"].null()
        part["rounding"].null()
        # Here y = 1, so z′ = z, and T2 has shown that no load is above 1.
        rounded = Rounded([], set(range(len(market.players))), Fraction(1), relaxation.cost)
    else:
        rounded = check_big(market, part["rounding"], relaxation)
        claims.append(Claim("T3", f"A verified rounding gives a big resource to {many(len(rounded.big), 'player')}."))
    part["beta"].states(rounded.beta, "T4")

    small = part["small"].subset(len(market.player))
    open_pairs = {pair for pair in relaxation.z if market.player[pair] in rounded.waiting}
    if stray := set(small) - open_pairs:
        raise Rejected("T5", market.name_pair(min(stray)), "is chosen as a small pair, but has no share to round")
    market.check_disjoint(small, "T5", part["small"].place)

    received = market.received(rounded.big + small)
    guarantee = check_promises(market, rounded, open_pairs, received, target, threshold)
    value = Fraction(min(received), market.value.den)
    part["guarantee"].states(guarantee, "T6")
    part["value"].states(value, "T6")
    costs = [relaxation.cost, rounded.cost, market.cost.total(rounded.big + small)]
    part["costs"].states_chain(costs, "T7")
    promise = f"With the load {show(rounded.beta)}, rounding promises {show(guarantee)} and gives {show(value)}."
    spent = f"The {'reduced ' * market.assign_all}cost never rises: {', then '.join(map(show, costs))}."
    figures = {"target": target, "beta": rounded.beta, "guarantee": guarantee, "trace_value": value}
    return Traced(method, value, figures, [*claims, Claim("T4-T6", promise), Claim("T7", spent)])


def check_threshold(market: Market, field: Field, target: Fraction) -> Fraction:
    """T / α, the least value of a big pair."""
    if (alpha := field.number()) < 1:
        raise Rejected("T1", field.place, f"is {show(alpha)}, below 1")
    first: dict[int, int] = {}
    for resource, value in zip(market.resource, market.value.num, strict=True):
        if value > 0 and first.setdefault(resource, value) != value:
            both = f"{show(first[resource], market.value.den)} and {show(value, market.value.den)}"
            raise Rejected("T1", market.name_resource(resource), f"has the values {both}, which are not identical")
    return target / alpha


def check_relaxation(
    market: Market, support_field: Field, amounts_field: Field, target: Fraction, threshold: Fraction | None
) -> Relaxation:
    support = support_field.subset(len(market.player))
    den, amounts, size = amounts_field.vector(len(support))
    # Values and the target are compared as integers: `need` is T, and a numerator of the values counts `scale`.
    need, scale = (target * market.value.den).as_integer_ratio()
    each = size * (market.value.words + market.cost.words + words(need, scale)) + market.value.words * words(scale)
    support_field.meter.spend(4 * (len(support) + len(market.players)) * each, support_field.place)
    big = None if threshold is None else ceil(threshold * market.value.den)
    x, z, y = {}, {}, [den] * len(market.players)
    loads, covered = [0] * len(market.resources), [0] * len(market.players)
    for pair, amount in zip(support, amounts, strict=True):
        player, value = market.player[pair], market.value.num[pair]
        if value == 0 or amount <= 0:
            reason = f"has the value {show(value, market.value.den)} and the amount {show(amount, den)}"
            raise Rejected("T1", market.name_pair(pair), reason)
        loads[market.resource[pair]] += amount
        if big is not None and value >= big:
            x[pair] = amount
            y[player] -= amount
        else:
            z[pair] = amount
            # A small pair of the method `paper` is worth less than T, so the cut changes nothing there.
            covered[player] += min(value * scale, need) * amount

    if (most := max(loads, default=0)) > den:
        raise Rejected(
            "T2", market.name_resource(loads.index(most)), f"its amounts exceed 1 by {show(most - den, den)}"
        )
    for player, (share, cover) in enumerate(zip(y, covered, strict=True)):
        if share < 0:
            raise Rejected("T2", market.name_player(player), f"its big amounts exceed 1 by {show(-share, den)}")
        if cover < need * share:
            short = show(need * share - cover, scale * market.value.den * den)
            raise Rejected("T2", market.name_player(player), f"its small amounts fall short of T times y by {short}")
    for pair, amount in z.items():
        if amount > (share := y[market.player[pair]]):
            raise Rejected("T2", market.name_pair(pair), f"z is {show(amount, den)}, above y = {show(share, den)}")
    cost = Fraction(sum(market.cost.num[pair] * amount for pair, amount in (x | z).items()), market.cost.den * den)
    if cost > market.budget:
        raise Rejected("T2", amounts_field.place, f"the cost is {show(cost - market.budget)} over the budget")
    return Relaxation(den, x, z, y, cost)


def check_big(market: Market, field: Field, relaxation: Relaxation) -> Rounded:
    instance = big_instance(market, relaxation, field.meter)
    try:
        chosen = check_trace(instance, *field.fields("trace", "result")).chosen
    except Rejected as error:
        raise Rejected(
            "T3", f"the rounding of big resources, {error.place}", f"[{error.rule}] {error.reason}"
        ) from None
    pairs, players = list(relaxation.x), instance.network.vertices[0]
    held = instance.network.indicator(chosen)
    field.meter.spend(4 * sum(function.weights.words**2 for function in instance.functions), field.place)
    beta = max([Fraction(1), *(Fraction(function.at(held), function.weights.den) for function in instance.functions)])
    waiting = {players[edge] for edge in chosen if edge >= len(pairs)}
    return Rounded([pairs[edge] for edge in chosen if edge < len(pairs)], waiting, beta, instance.cost.total(chosen))


def big_instance(market: Market, relaxation: Relaxation, meter: Meter) -> Instance:
    """The rounding instance of T3. By T1 and T2 it satisfies the I rules."""
    den, x, z, y, _ = relaxation
    place = "the instance for big resources"
    meter.spend(2 * (len(x) + len(y)) * (words(den) + market.cost.words) ** 2 + 2 * len(z) * words(den) ** 2, place)
    waiting = [player for player, share in enumerate(y) if share > 0]
    dummy_edge = {player: edge for edge, player in enumerate(waiting, len(x))}
    spent = [0] * len(y)
    users: defaultdict[int, dict[int, Fraction]] = defaultdict(dict)
    for pair, amount in z.items():
        player = market.player[pair]
        spent[player] += market.cost.num[pair] * amount
        users[market.resource[pair]][dummy_edge[player]] = Fraction(amount, y[player])

    left = [market.player[pair] for pair in x] + waiting
    right = [market.resource[pair] for pair in x] + [len(market.resources)] * len(waiting)
    network = Network((market.players, [*market.resources, "(dummy)"]), (left, right), [], meter)
    fractions = Vector(den, [*x.values(), *(y[player] for player in waiting)], words(den))
    costs = [Fraction(market.cost.num[pair], market.cost.den) for pair in x]
    costs += [Fraction(spent[player], market.cost.den * y[player]) for player in waiting]
    functions = []
    for resource, weights in sorted(users.items()):
        edges = sorted(weights)
        vector = common([weights[edge] for edge in edges], meter, place)
        functions.append(Function(market.resources[resource], RIGHT, edges, vector))
    return Instance(network, fractions, network.bounds(fractions), common(costs, meter, place), functions)


def check_promises(
    market: Market,
    rounded: Rounded,
    open_pairs: set[int],
    received: list[int],
    target: Fraction,
    threshold: Fraction | None,
) -> Fraction:
    """The least promise of T6. A player outside Q has a big pair, which keeps its promise by definition."""
    den = market.value.den
    largest = dict.fromkeys(sorted(rounded.waiting), 0)
    for pair in open_pairs:
        largest[market.player[pair]] = max(largest[market.player[pair]], market.value.num[pair])
    # Cutting a value off at T changes no promise: with or without the cut, a value of T or more makes it 0.
    share = target / rounded.beta * den
    whole = ceil(share)
    for player, loss in largest.items():
        if received[player] + loss < whole:
            reason = f"gets {show(received[player], den)}, but is promised {show(share - loss, den)}"
            raise Rejected("T6", market.name_player(player), reason)
    promises = [max(share - max(largest.values()), Fraction(0)) / den] if largest else []
    return min([*promises, threshold] if threshold is not None and rounded.big else promises)
