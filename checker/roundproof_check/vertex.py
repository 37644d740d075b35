"""V1–V3: y keeps the degrees and the functions of x, and prices show that nothing cheaper does."""

from math import lcm

from roundproof_check.exact import Vector
from roundproof_check.form import Field
from roundproof_check.instance import Instance
from roundproof_check.limits import words
from roundproof_check.verdict import Claim, Rejected
from roundproof_check.wording import show


def check_vertex(instance: Instance, field: Field) -> tuple[Vector, Claim]:
    network, x = instance.network, instance.x
    y_field, function_field, node_field = field.fields("y", "function_prices", "node_prices")
    y = y_field.vector(network.edge_count)
    flow = network.confine(y, instance.bounds, "V1", "y")

    weights = instance.function_words()
    field.meter.spend(weights * (x.words + y.words) + 2 * len(instance.functions) * x.words * y.words, field.place)
    for function in instance.functions:
        if excess := function.at(y) * x.den - function.at(x) * y.den:
            reason = f"y changes it by {show(excess, function.weights.den * x.den * y.den)}"
            raise Rejected("V2", instance.name_function(function), reason)

    function_prices, node_prices = function_field.vector(len(instance.functions)), node_field.vector(network.node_count)
    den, prices = arc_prices(instance, function_prices, node_prices)
    for arc, (price, value, low, high) in enumerate(zip(prices, flow, *instance.bounds, strict=True)):
        if (price > 0 and value != low * y.den) or (price < 0 and value != high * y.den):
            reason = f"the price {show(price, den)} needs y = {low if price > 0 else high}, not {show(value, y.den)}"
            raise Rejected("V3", network.name_arc(arc), reason)
    return y, Claim("V1-V3", "y keeps the degrees and every function of x, and no such point is cheaper.")


def arc_prices(instance: Instance, function_prices: Vector, node_prices: Vector) -> tuple[int, list[int]]:
    """A common denominator, and over it ρ for every edge and then π for every node."""
    network = instance.network
    vectors = instance.cost, function_prices, node_prices
    den = lcm(*(vector.den for vector in vectors))
    scaled, size = [], 0
    for vector in vectors:
        factor = den // vector.den
        network.meter.spend(4 * len(vector.num) * vector.words * words(factor), "the prices")
        scaled.append([value * factor for value in vector.num])
        size = max(size, vector.words + words(factor))
    cost, mu, pi = scaled
    network.meter.spend(2 * size * (sum(map(len, network.nodes_of)) + 2 * instance.function_words()), "the prices")
    rho = [own - sum(map(pi.__getitem__, nodes)) for own, nodes in zip(cost, network.nodes_of, strict=True)]
    for price, function in zip(mu, instance.functions, strict=True):
        for edge, weight in zip(function.edges, function.weights.num, strict=True):
            rho[edge] -= price * weight
    return den, rho + pi
