"""The kinds `allocation` and `external-allocation`: the steps in their order, with A5, A6 and B4."""

from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from roundproof_check.allocation_trace import check_allocation_trace
from roundproof_check.bound import check_bound
from roundproof_check.exact import ceil_div, log_ceiling
from roundproof_check.form import Field
from roundproof_check.market import Market, check_feasible, check_market
from roundproof_check.verdict import Claim, Figures, Rejected, Verdict
from roundproof_check.wording import NO_TRACE, many, show


class Outcome(NamedTuple):
    value: Fraction
    bound: Fraction
    claims: list[Claim]
    summary: str
    figures: Figures


def check_allocation(instance: Field, trace: Field, refutations: Field, ratio: Field, result: Field) -> Verdict:
    market = check_market(instance)
    value, bound, claims, summary, figures = check_outcome(market, refutations, result)
    method = None
    if trace.value is None:
        summary, figures = summary + NO_TRACE, {**figures, "traced": False}
    else:
        method, reached, trace_figures, trace_claims = check_allocation_trace(market.reduced(), trace)
        if value < reached:
            raise Rejected("A5", result.place, f"its value {show(value)} is below the trace's {show(reached)}")
        claims += [*trace_claims, Claim("A5", "The result is no worse than the trace's allocation.")]
        figures = {**figures, **trace_figures, "traced": True, "method": method}
    if ratio.value is not None:
        factor = ratio.number()
        if method != "paper":
            raise Rejected("B4", ratio.place, "is claimed without a trace of the method 'paper'")
        ratio.states(theorem_ratio(len(market.resources)), "B4")
        if bound > factor * value:
            raise Rejected("B4", ratio.place, f"the bound {show(bound)} is above {factor} times {show(value)}")
        claims.append(Claim("B4", f"The bound is within the theorem's ratio: at most {factor} times the value."))
        figures = {**figures, "ratio": factor}
    return Verdict("allocation", tuple(claims), summary, figures)


def check_external_allocation(instance: Field, refutations: Field, better: Field, result: Field) -> Verdict:
    market = check_market(instance)
    value, _, claims, summary, figures = check_outcome(market, refutations, result)
    if better.value is not None:
        higher, cost = check_feasible(market, *better.fields("pairs", "value", "cost"))
        if higher <= value:
            raise Rejected("A6", better.place, f"its value {show(higher)} is not above the result's {show(value)}")
        text = f"Another feasible allocation gives every player at least {show(higher)}, at the cost {show(cost)}."
        claims.append(Claim("A6", text))
        summary, figures = f"{summary} {text}", {**figures, "better_value": higher, "better_cost": cost}
    return Verdict("external-allocation", tuple(claims), summary + NO_TRACE, {**figures, "traced": False})


def check_outcome(market: Market, refutations: Field, result: Field) -> Outcome:
    """What both kinds prove, whatever the trace says: value ≤ OPT ≤ bound."""
    pairs, value_field, cost_field, bound_field, optimal = result.fields("pairs", "value", "cost", "bound", "optimal")
    value, cost = check_feasible(market, pairs, value_field, cost_field)
    bound = check_bound(market.reduced(), refutations)
    bound_field.states(bound, "B3")
    optimal.says(value == bound, "B3")

    given = "Every resource goes to exactly one player" if market.assign_all else "No resource is given twice"
    rivals = f"allocation {'of all resources ' * market.assign_all}within the budget"
    claims = [
        Claim("A1-A3", f"{given}, and the cost {show(cost)} is within the budget {show(market.budget)}."),
        Claim("A4", f"The least value among {many(len(market.players), 'player')} is {show(value)}."),
        Claim("B1-B3", f"Prices show that no {rivals} gives every player more than {show(bound)}."),
    ]
    gap = "optimal" if value == bound else f"gap {show(max(round(1000 * (bound - value) / bound), 1), 10)}%"
    summary = f"Every player gets at least {show(value)}; no {rivals} gives more than {show(bound)} ({gap})."
    sizes = {"players": len(market.players), "resources": len(market.resources), "pairs": len(market.player)}
    figures = {"value": value, "bound": bound, "cost": cost, "budget": market.budget}
    return Outcome(value, bound, claims, summary, {**sizes, **figures, "optimal": value == bound})


def theorem_ratio(resources: int) -> int:
    """R = 2 ⌈(4 + 5t + √(98t)) / 2⌉. Rounding the root up first does not change the outer ceiling."""
    t = log_ceiling(4 * resources * 3 * (2 * resources).bit_length())
    return 2 * ceil_div(4 + 5 * t + isqrt(98 * t - 1) + 1, 2)
