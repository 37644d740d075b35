"""Hypothesis strategies for instances that are small enough for brute force."""

from fractions import Fraction

from hypothesis import strategies as st

from tests.checker.forge.allocation import Market
from tests.checker.forge.problem import SIDES, Problem


def ratios(low, high, dens=(1, 2, 3, 4, 6, 7)):
    return st.sampled_from(dens).flatmap(lambda q: st.integers(low * q, high * q).map(lambda p: Fraction(p, q)))


@st.composite
def problems(draw):
    """Up to eight edges, with functions, and with groups that are nested, equal or disjoint."""
    edges = draw(st.lists(st.tuples(st.sampled_from("abc"), st.sampled_from("abuv")), max_size=8, unique=True))
    shares = ratios(0, 1, (2, 3, 5, 6, 12, 10**30 + 57))
    problem = Problem(edges, [draw(shares) for _ in edges], [draw(ratios(-3, 3)) for _ in edges])
    groups, functions = [], []
    for side, own in problem.nodes:
        order = draw(st.permutations(sorted(own)))
        cut = draw(st.integers(1, len(order)))
        parts = [part for part in (order[:cut], order[:cut], order[: cut - 1], order[cut:], order) if part]
        groups += [
            (f"g{i}", SIDES[side], part) for i, part in enumerate(draw(st.lists(st.sampled_from(parts), max_size=2)))
        ]
        if draw(st.booleans()) and len(functions) < 3:
            functions.append(("f", SIDES[side], {e: draw(ratios(0, 1)) for e in sorted(draw(st.sampled_from(parts)))}))
    return Problem(edges, problem.x, problem.cost, draw(st.permutations(groups)), functions)


@st.composite
def markets(draw, players="pqr", resources="abcde"):
    """A market with a feasible allocation."""
    players, resources = (names[: draw(st.integers(1, len(names)))] for names in (players, resources))
    identical, values = draw(st.booleans()), ratios(0, 6, (1, 2))
    pairs = {}
    for resource in resources:
        value = draw(values)
        for player in draw(st.sampled_from([players, players, players[:1], players[-2:]])):
            pairs[player, resource] = value if identical else draw(values), draw(ratios(0, 3, (1, 2)))
    market = Market(pairs, Fraction(0), draw(st.booleans()), list(players), list(resources))
    market.budget = draw(ratios(0, 8, (1, 3))) - market.reduced().budget
    return market
