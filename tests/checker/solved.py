"""The toolkit's instances in the form that the solver takes."""

from roundproof.exact.numbers import Vector
from roundproof.problems import AllocationProblem, Function, Group, RoundingProblem


def rounding_problem(problem):
    spelled = problem.spelled()
    functions = [
        Function(name, side, sorted(weights), Vector.of(weights[e] for e in sorted(weights)))
        for name, side, weights in problem.functions
    ]
    groups = [Group(name, side, sorted(edges)) for name, side, edges in problem.groups]
    ends = spelled["edges"]["left"], spelled["edges"]["right"]
    return RoundingProblem(*problem.names, *ends, Vector.of(problem.x), Vector.of(problem.cost), functions, groups)


def allocation_problem(market):
    pairs = market.spelled()["pairs"]
    numbers = Vector.from_json(pairs["value"]), Vector.from_json(pairs["cost"]), market.budget
    return AllocationProblem(
        market.players, market.resources, pairs["player"], pairs["resource"], *numbers, market.assign_all
    )
