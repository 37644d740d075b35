"""C1–C4: the weights are rounded to multiples of 2^−ℓ by an integral circulation."""

from roundproof_check.decomposition import Decomposition
from roundproof_check.exact import ceil_div
from roundproof_check.form import Field
from roundproof_check.instance import Instance
from roundproof_check.limits import enforce, words
from roundproof_check.merge import running_costs
from roundproof_check.verdict import Claim, Rejected
from roundproof_check.wording import show


def check_circulation(
    instance: Instance, field: Field, decomposition: Decomposition, *, paper: bool
) -> tuple[int, list[int], Claim]:
    """ℓ and the flows."""
    levels_field, flows_field, potential_field = field.fields("levels", "flows", "potential")
    weights = decomposition.weights
    levels, flows = levels_field.typed(int), flows_field.array(int, len(weights.num))
    enforce(field.meter.limits, "levels", levels, levels_field.place)
    if paper and levels != instance.paper_depth():
        raise Rejected("C1", levels_field.place, f"is {levels}, but the paper's depth is {instance.paper_depth()}")
    if not paper and levels > decomposition.depth:
        raise Rejected("C1", levels_field.place, f"is {levels}, but the decomposition's depth is {decomposition.depth}")
    if sum(flows) != 2**levels:
        raise Rejected("C2", flows_field.place, f"the sum is {sum(flows)}, not 2^{levels}")
    capacities = [((w << levels) // weights.den, ceil_div(w << levels, weights.den)) for w in weights.num]
    for term, (flow, (low, high)) in enumerate(zip(flows, capacities, strict=True)):
        if not low <= flow <= high:
            raise Rejected("C3", f"term {term}", f"its flow is {flow}, outside [{low}, {high}]")

    text = f"An integral circulation rounds the weights to multiples of 2^-{levels}"
    if not paper:
        potential_field.null()
        return levels, flows, Claim("C1-C3", f"{text}.")

    p, q = (potential_field.number() * instance.cost.den).as_integer_ratio()
    field.meter.spend(len(flows) * (words(p) + words(q) * instance.cost.words), field.place)
    costs = running_costs(instance, map(set, decomposition.flips))
    for term, (flow, (low, high), cost) in enumerate(zip(flows, capacities, costs, strict=True)):
        if (flow > low and cost * q > p) or (flow < high and cost * q < p):
            den, way = instance.cost.den, "up" if flow > low else "down"
            reason = f"is rounded {way} at the cost {show(cost, den)}, but the potential is {show(p, q * den)}"
            raise Rejected("C4", f"term {term}", reason)
    return levels, flows, Claim("C1-C4", f"{text}, and no other is cheaper.")
