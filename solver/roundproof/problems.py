"""The two problems as the solvers take them: indexed, exact, and free of any file format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from roundproof.exact.numbers import Vector

Side = Literal["left", "right"]
Method = Literal["auto", "paper", "direct"]
Coins = Literal["random", "balanced"]

Progress = Callable[[str], None]
"""Told, in a few words, which step is starting."""

DEFAULT_TOLERANCE = Fraction(1, 100_000)
MAX_TOLERANCE = Fraction(1, 10)


def silent(step: str) -> None:
    """The `Progress` that shows nothing."""


@dataclass(frozen=True, slots=True)
class Group:
    """Edges, in rising order and at one vertex of `side`, whose count stays at its floor or ceiling."""

    name: str
    side: Side
    edges: Sequence[int]


@dataclass(frozen=True, slots=True)
class Function:
    """Weights in [0, 1] on edges, in rising order and at one vertex of `side`, whose sum should stay near x's."""

    name: str
    side: Side
    edges: Sequence[int]
    weights: Vector


@dataclass(frozen=True)
class RoundingProblem:
    """A fractional assignment as given. No pair repeats, and x is within `tolerance` of [0, 1].

    The repair leaves alone the edges in `exact_edges`, which were given as fractions and lie in [0, 1].
    """

    left: Sequence[str]
    right: Sequence[str]
    edge_left: Sequence[int]
    edge_right: Sequence[int]
    x: Vector
    cost: Vector
    functions: Sequence[Function] = ()
    groups: Sequence[Group] = ()
    tolerance: Fraction = Fraction(0)
    exact_edges: frozenset[int] = frozenset()


@dataclass(frozen=True)
class AllocationProblem:
    """Allowed pairs with their values and costs. There is a player, no pair repeats, and no number is negative."""

    players: Sequence[str]
    resources: Sequence[str]
    pair_player: Sequence[int]
    pair_resource: Sequence[int]
    value: Vector
    cost: Vector
    budget: Fraction
    assign_all: bool = False
