"""R1–R4: the degrees, the cost and the deviations of the chosen set. These rest on the instance alone."""

from fractions import Fraction
from typing import NamedTuple

from roundproof_check.exact import log_ceiling
from roundproof_check.form import Field
from roundproof_check.instance import Instance
from roundproof_check.verdict import Claim, Figures, Rejected
from roundproof_check.wording import contrast, many, show


class Result(NamedTuple):
    """`failings` says, in a sentence each, that the result costs more than x or exceeds the bound."""

    chosen: list[int]
    claims: list[Claim]
    figures: Figures
    summary: str
    failings: list[str]


def check_result(instance: Instance, field: Field, levels: int) -> Result:
    edges, cost_field, fractional_field, deviations_field, within_cost, within_bound = field.fields(
        "edges", "cost", "fractional_cost", "deviations", "within_cost", "within_bound"
    )
    network = instance.network
    chosen = edges.subset(network.edge_count)
    network.confine(network.indicator(chosen), instance.bounds, "R1", "the result")

    cost, fractional = instance.cost.total(chosen), instance.cost.dot(instance.x, field.meter)
    cost_field.states(cost, "R2")
    fractional_field.states(fractional, "R2")
    within_cost.says(cost <= fractional, "R2")

    t = log_ceiling(4 * max(len(instance.functions), 1) * max(levels, 1))
    deviations = deviations_field.numbers(len(instance.functions))
    uncovered, beyond = check_deviations(instance, chosen, deviations, t)
    within_bound.says(not beyond, "R4")

    failings = []
    if cost > fractional:
        failings.append(f"It costs {show(cost - fractional)} more than x.")
    if beyond:
        failings.append(f"It exceeds the concentration bound for {many(len(beyond), 'function')}: first, {beyond[0]}.")
    worst = max(map(abs, deviations), default=Fraction(0))
    costs = f"costs {show(cost)}, where x costs {show(fractional)}"
    spread = f"The largest deviation of {many(len(deviations), 'function')} is {show(worst)}."
    bound = f"The concentration bound (t = {t}) holds for {len(deviations) - uncovered - len(beyond):,} of them."
    gap = [f"Functions that cross groups are not covered by the bound: {uncovered:,}."] if uncovered else []
    claims = [
        Claim("R1", "Every edge, degree and group count of the result is at the floor or the ceiling of x's."),
        Claim("R2", f"The result {costs}."),
        Claim("R3-R4", " ".join([spread, bound, *gap]) if deviations else "There are no functions to deviate."),
    ]
    summary = [f"The result has {many(len(chosen), 'edge')}, keeps every degree and {costs}."]
    summary += [spread] * bool(deviations) + gap + failings
    figures: Figures = {
        "chosen": len(chosen),
        "cost": cost,
        "fractional_cost": fractional,
        "max_deviation": worst,
        "within_cost": cost <= fractional,
        "within_bound": not beyond,
        "uncovered": uncovered,
        "t": t,
    }
    return Result(chosen, claims, figures, " ".join(summary), failings)


def check_deviations(
    instance: Instance, chosen: list[int], deviations: list[Fraction], t: int
) -> tuple[int, list[str]]:
    """R3. Returns the number of functions that are not covered, and the names of the covered ones beyond the bound."""
    network, x = instance.network, instance.x
    rounded = network.indicator(chosen)
    network.meter.spend(4 * instance.function_words() * x.words, "the deviations")
    uncovered, beyond = 0, []
    for function, stated in zip(instance.functions, deviations, strict=True):
        # The mean a·x and the deviation are kept as numerators over den.
        den, mean = function.weights.den * x.den, function.at(x)
        deviation = function.at(rounded) * x.den - mean
        if stated.numerator * den != deviation * stated.denominator:
            reason = f"its deviation is {contrast(stated, Fraction(deviation, den))}"
            raise Rejected("R3", instance.name_function(function), reason)
        if network.groups and len(set(map(network.ends[function.side].__getitem__, function.edges))) > 1:
            uncovered += 1
        elif (twice_d := 2 * abs(deviation) - (2 + 5 * t) * den) > 0:
            network.meter.spend(2 * (function.weights.words + x.words) ** 2, "the concentration bound")
            if twice_d**2 > 49 * t * (mean + den) * den:
                beyond.append(instance.name_function(function))
    return uncovered, beyond
