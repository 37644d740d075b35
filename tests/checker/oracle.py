"""Confirms by brute force, and with none of the checker's code, what a verdict claims about a small certificate."""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log, sqrt

from tests.checker.forge import allocation as markets
from tests.checker.forge import rounding as roundings
from tests.checker.forge.problem import SIDES, Problem
from tests.checker.forge.spelling import read_vector, vector


def confirm(certificate, verdict):
    kind, figures = certificate["kind"], verdict.figures
    assert verdict.kind == kind
    assert ("no trace" in verdict.summary) == (kind not in ("lottery", "draw") and not certificate.get("trace"))
    if kind.endswith("allocation"):
        return confirm_allocation(certificate, figures)
    announced = certificate.get("lottery", certificate)
    problem = Problem.read(announced["instance"])
    confirm_instance(problem, figures)
    if kind in ("lottery", "draw"):
        terms = confirm_terms(problem, announced["decomposition"], problem.x)
        assert figures["commitment"] == roundings.committed(announced)["commitment"]
        assert figures["terms"] == len(terms)
        assert figures["levels"] == announced["levels"] in (0, roundings.depth(problem, terms))
    if kind == "draw":
        assert {**roundings.draw(announced, figures["seed"]), "notes": certificate["notes"]} == certificate
    if kind == "rounding":
        confirm_rounding(problem, certificate)
    if kind != "lottery":
        confirm_result(problem, certificate["result"], figures.get("levels", roundings.paper_depth(problem)), figures)


def confirm_instance(problem, figures):
    assert len(set(problem.edges)) == len(problem.edges)
    assert all(0 <= value <= 1 for value in problem.x)
    for _, side, edges in [*problem.groups, *problem.functions]:
        assert len({problem.edges[e][SIDES.index(side)] for e in edges}) == 1
    assert all(0 <= weight <= 1 for _, _, weights in problem.functions for weight in weights.values())
    assert figures["fractional_cost"] == problem.price(problem.x)
    assert figures["repaired"] == (problem.given is not None)
    if problem.given is not None:
        largest = max((abs(a - b) for a, b in zip(problem.x, problem.given, strict=True)), default=0)
        assert largest == figures["largest_change"] <= figures["allowance"] <= Fraction(1, 10)
        assert problem.between(problem.x, [min(max(value, 0), 1) for value in problem.given])
        assert figures["given_cost"] == problem.price(problem.given)


def confirm_terms(problem, decomposition, y):
    terms = roundings.read_terms(decomposition)
    assert sum(weight for weight, _ in terms) == 1
    assert all(weight > 0 and problem.between(problem.indicator(chosen), problem.x) for weight, chosen in terms)
    assert [sum(weight for weight, chosen in terms if e in chosen) for e in range(len(y))] == y
    return terms


def confirm_result(problem, result, levels, figures):
    assert problem.between(problem.indicator(result["edges"]), problem.x)
    assert result == roundings.result(problem, result["edges"], levels)
    assert figures["cost"] == Fraction(result["cost"])
    assert figures["max_deviation"] == max((abs(Fraction(entry)) for entry in result["deviations"]), default=0)
    assert figures["uncovered"] == problem.covered().count(False)
    assert (figures["within_cost"], figures["within_bound"]) == (result["within_cost"], result["within_bound"])


def confirm_rounding(problem, certificate):
    trace, result = certificate["trace"], certificate["result"]
    vertex = trace["vertex"] and [read_vector(trace["vertex"][key]) for key in ("y", "function_prices", "node_prices")]
    terms = confirm_terms(problem, trace["decomposition"], vertex[0] if vertex else problem.x)
    levels, flows = trace["circulation"]["levels"], trace["circulation"]["flows"]
    assert sum(flows) == 2**levels
    assert all(abs(flow - weight * 2**levels) < 1 for flow, (weight, _) in zip(flows, terms, strict=True))
    if vertex:
        confirm_optimal(problem, *vertex)
        best, _ = roundings.cheapest_flows(problem, terms, levels)
        assert sum((a - b) * problem.price_of(term[1]) for a, b, term in zip(flows, best, terms, strict=True)) == 0
    assert levels == roundings.paper_depth(problem) if vertex else levels <= roundings.depth(problem, terms)
    again = roundings.rounding(problem, vertex=vertex, terms=terms, levels=levels, flows=flows, coins=trace["coins"])
    assert (again["result"], again["trace"]["costs"], again["trace"]["coins"]) == (
        result,
        trace["costs"],
        trace["coins"],
    )
    assert all(Fraction(before) >= Fraction(after) for before, after in pairwise(trace["costs"]))
    assert problem.between(problem.indicator(result["edges"]), problem.x)
    assert result["within_cost"] and result["within_bound"]


def confirm_optimal(problem, y, function_prices, node_prices):
    """y costs as little as the Lagrangian bound of the prices, which no feasible point goes below."""
    assert problem.evaluate(y) == problem.evaluate(problem.x)
    reduced, least = list(problem.cost), 0
    for price, (_, _, weights) in zip(function_prices, problem.functions, strict=True):
        for e, num in zip(weights, vector(weights.values())["num"], strict=True):
            reduced[e] -= price * int(num)
            least += price * int(num) * problem.x[e]
    for price, (_, edges) in zip(node_prices, problem.nodes, strict=True):
        reduced = [cost - price * (e in edges) for e, cost in enumerate(reduced)]
    for price, total in zip([*reduced, *node_prices], problem.totals(problem.x), strict=True):
        least += min(price * floor(total), price * ceil(total))
    assert problem.price(y) == least


def confirm_allocation(certificate, figures):
    market = markets.Market.read(certificate["instance"])
    keys, feasible = list(market.pairs), list(market.feasible())
    chosen = {keys[index] for index in certificate["result"]["pairs"]}
    assert chosen in feasible
    assert (figures["value"], figures["cost"]) == (market.value(chosen), market.cost(chosen))
    assert figures["value"] <= max(map(market.value, feasible)) <= figures["bound"]
    assert figures["optimal"] == (figures["value"] == figures["bound"])
    assert certificate["result"] == markets.result(market, chosen, certificate["refutations"])
    if certificate.get("better"):
        assert (better := {keys[index] for index in certificate["better"]["pairs"]}) in feasible
        assert figures["better_value"] == market.value(better) > figures["value"]
    if certificate.get("trace"):
        confirm_trace(market, certificate["trace"])
        assert figures["guarantee"] <= figures["trace_value"] <= figures["value"]
    if certificate.get("ratio"):
        t = ceil(log(4 * len(market.resources) * 3 * len(f"{2 * len(market.resources):b}")))
        assert figures["ratio"] == 2 * ceil(2 + 3.5 * sqrt(2 * t) + 2.5 * t)
        assert figures["bound"] <= figures["ratio"] * figures["value"]


def confirm_trace(market, trace):
    def round_big(problem):
        confirm_rounding(problem, trace["rounding"])
        return trace["rounding"]

    keys, target, alpha = list(market.pairs), Fraction(trace["target"]), trace["alpha"] and Fraction(trace["alpha"])
    amounts = {keys[pair]: amount for pair, amount in zip(trace["support"], read_vector(trace["amounts"]), strict=True)}
    _, z, y = markets.split_amounts(market, target, alpha, amounts)
    assert all(sum(amounts[pair] for pair in amounts if pair[1] == resource) <= 1 for resource in market.resources)
    assert all(0 < amount <= y[player] for (player, _), amount in z.items())
    for player in market.players:
        covered = sum(min(market.pairs[pair][0], target) * z[pair] for pair in z if pair[0] == player)
        assert covered >= target * y[player] >= 0
    small = [keys[pair] for pair in trace["small"]]
    assert len({resource for _, resource in small}) == len(small)
    assert trace == markets.trace(market, target, amounts, small, alpha=alpha, round_big=round_big)
    assert all(a >= b for a, b in pairwise([market.reduced().budget, *map(Fraction, trace["costs"])]))
