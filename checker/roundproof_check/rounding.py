"""The kinds `rounding` and `external-rounding`: the steps in their order, with M2 and R5."""

from roundproof_check.circulation import check_circulation
from roundproof_check.decomposition import check_decomposition
from roundproof_check.form import Field
from roundproof_check.instance import Instance, check_instance
from roundproof_check.merge import check_merge, read_coins
from roundproof_check.result import Result, check_result
from roundproof_check.verdict import Claim, Rejected, Verdict
from roundproof_check.vertex import check_vertex
from roundproof_check.wording import NO_TRACE, many, repair_note


def check_rounding(instance_field: Field, trace: Field, result_field: Field) -> Verdict:
    instance, claims, figures = check_instance(instance_field)
    result = check_trace(instance, trace, result_field)
    summary = result.summary + repair_note(figures)
    return Verdict("rounding", (*claims, *result.claims), summary, {**figures, **result.figures, "traced": True})


def check_external_rounding(instance_field: Field, result_field: Field) -> Verdict:
    instance, claims, figures = check_instance(instance_field)
    result = check_result(instance, result_field, instance.paper_depth())
    summary = result.summary + repair_note(figures) + NO_TRACE
    figures = {**figures, **result.figures, "traced": False}
    return Verdict("external-rounding", (*claims, *result.claims), summary, figures)


def check_trace(instance: Instance, trace: Field, result_field: Field) -> Result:
    """The V, D, C, M and R rules. An allocation's trace calls this too, on the instance that it builds."""
    method_field, vertex, decomposition_field, circulation, coins_field, costs = trace.fields(
        "method", "vertex", "decomposition", "circulation", "coins", "costs"
    )
    method = method_field.choice("paper", "direct")
    paper = method == "paper"
    if paper:
        y, optimal = check_vertex(instance, vertex)
        claims = [optimal]
    else:
        vertex.null()
        y, claims = instance.x, []
    decomposition, decomposed = check_decomposition(instance, decomposition_field, y, paper=paper)
    levels, flows, circulated = check_circulation(instance, circulation, decomposition, paper=paper)
    coins = read_coins(coins_field, levels)

    result = check_result(instance, result_field, levels)
    if result.failings:
        raise Rejected("R5", result_field.place, " ".join(result.failings))

    means = check_merge(instance, decomposition.flips, flows, coins, result.chosen)
    costs.states_chain([instance.cost.dot(instance.x, trace.meter), instance.cost.dot(y, trace.meter), *means], "M2")
    merged = f"The merge ({many(levels, 'level')}, {many(sum(map(len, coins)), 'coin')}) ends in the result"
    claims += [decomposed, circulated, Claim("M1-M3", f"{merged}, and no step from x raises the cost."), *result.claims]
    claims.append(Claim("R5", "The result costs no more than x, and every covered function is within the bound."))
    figures = {**result.figures, "method": method, "terms": len(flows), "levels": levels}
    return result._replace(claims=claims, figures=figures)
