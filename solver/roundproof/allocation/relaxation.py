"""LP(T) in floats: one SCIP LP that grows by the columns and rows it needs, and keeps its basis from T to T.

The LP has, for each player, Σx + y = 1 and Σv·z ≥ T·y, and a capacity of 1 for each resource. A dear column for each
player stands in for whatever it lacks, so that the LP always has prices. Nothing here is trusted.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np
from numpy.typing import NDArray
from pyscipopt import LP, SCIP_LPPARAM

from roundproof.allocation.clock import Clock
from roundproof.allocation.market import Floats, Indices, Market
from roundproof.allocation.pooled import Estimate

TOLERANCE = 1e-7

_LACK_COST = 1e4
_PIVOTS_AT_ONCE = 400
_FIRST_PAIRS = 2


@dataclass(frozen=True)
class Setting:
    """Which LP(T): the target, and α. Without α it is the assignment LP, whose values are cut off at T.

    That one is LP(T) for α = 1 without the rows z ≤ y.
    """

    target: int
    alpha: Fraction | None

    @property
    def step(self) -> Fraction:
        return self.target / (self.alpha or Fraction(1))

    @cached_property
    def least_big(self) -> int:
        return ceil(self.step)

    def is_big(self, value: int) -> bool:
        """Whether the rounding treats the value as big. With the assignment LP it never does."""
        return self.alpha is not None and value >= self.least_big


@dataclass(frozen=True)
class Sketch:
    """A float solution: an amount for each pair, y for each player, and each resource's price in scaled cost."""

    setting: Setting
    caps: Floats | None
    feasible: bool
    amounts: Floats
    shares: Floats
    prices: Floats


class Unsolved(Exception):
    """SCIP gave up on the LP."""


class Relaxation:
    """Rows: the players' Σx + y, their values, the resources, and then z ≤ y. Columns: y, lack, and then pairs."""

    def __init__(self, market: Market, estimate: Estimate, clock: Clock) -> None:
        self._market, self._estimate, self._clock = market, estimate, clock
        self._scale = 0

    def solve(self, setting: Setting, caps: Floats | None = None) -> Sketch:
        """Solve LP(T) or, with a cap for each player, the part of it where z ≤ cap ≤ y. That needs no rows z ≤ y."""
        market = self._market
        if not setting.target <= self._scale <= 100 * setting.target:
            self._start(setting, caps)
        self._aim(setting, caps)
        dual_simplex = True
        while True:
            self._pivot(dual_simplex)
            primal, duals = np.array(self._lp.getPrimal()), np.array(self._lp.getDual())
            lack, shares, values = primal[market.players : 2 * market.players], primal[: market.players], self._values
            amounts = np.zeros(len(values))
            np.add.at(amounts, self._pairs, primal[2 * market.players :])
            prices = np.maximum(-duals[2 * market.players :][: market.resources], 0)
            dual_simplex = setting.alpha is not None and caps is None and self._link(amounts, shares)
            if not dual_simplex and not self._enter(duals, prices):
                break
        spent = float(amounts @ market.scaled_cost)
        feasible = lack.sum() < TOLERANCE and spent <= market.scaled_budget * (1 + TOLERANCE) + TOLERANCE
        return Sketch(setting, caps, bool(feasible), amounts, shares, prices)

    def _start(self, setting: Setting, caps: Floats | None) -> None:
        """Begin with each resource's few best pairs at the estimated prices, and as many again for each player."""
        market, players = self._market, self._market.players
        self._scale = max(setting.target, min(self._estimate.refutation.bound, 2 * setting.target))
        self._values = market.scaled_values(self._scale)
        self._big = np.array([value >= setting.least_big for value in market.value])
        self._columns = np.full((2, len(self._big)), -1)  # a pair's column as a small one, and as a big one
        self._linked = np.zeros(len(self._big), dtype=bool)
        self._upper = self._upper_bounds(caps)
        self._pairs = np.zeros(0, dtype=np.int64)
        self._lp = lp = LP()
        lp.setIntParam(SCIP_LPPARAM.LPITLIM, _PIVOTS_AT_ONCE)
        lp.setRealParam(SCIP_LPPARAM.FEASTOL, TOLERANCE / 10)
        free = lp.infinity()
        lower = [1.0] * players + [0.0] * players + [-free] * market.resources
        lp.addRows([[] for _ in lower], lower, [1.0] * players + [free] * players + [1.0] * market.resources)
        lp.addCols([[(player, 1.0), (players + player, -1.0)] for player in range(players)])
        lp.addCols([[(players + player, 1.0)] for player in range(players)], [_LACK_COST] * players)
        loss = self._estimate.prices[-1] * market.scaled_cost - self._values
        loss[self._upper == 0] = np.inf
        wanted = _ranks(market.resource_array, loss) < _FIRST_PAIRS
        loss += self._estimate.prices[market.resource_array]
        wanted |= _ranks(market.player_array, loss) < _FIRST_PAIRS * market.resources // players + 1
        if self._estimate.amounts is not None:
            wanted = self._estimate.amounts > 0
        self._add(np.flatnonzero(wanted & self._absent()))

    def _aim(self, setting: Setting, caps: Floats | None) -> None:
        """Move to another T. A pair that changes between big and small gets its other column."""
        market, lp = self._market, self._lp
        for player in range(market.players):
            lp.chgCoef(market.players + player, player, -setting.target / self._scale)
            lp.chgBound(player, 0.0 if caps is None else caps[player], 1.0)
        was_big, old_upper, least_big = self._big, self._upper, setting.least_big
        self._big = np.array([value >= least_big for value in market.value])
        self._upper = self._upper_bounds(caps)
        changed = np.flatnonzero(
            ((self._big != was_big) | (self._upper != old_upper)) & (self._columns >= 0).any(axis=0)
        )
        for pair in changed.tolist():
            for kind, column in enumerate(self._columns[:, pair].tolist()):
                if column >= 0:
                    lp.chgBound(column, 0.0, self._upper[pair] if kind == self._big[pair] else 0.0)
        self._add(changed[self._absent()[changed]])

    def _upper_bounds(self, caps: Floats | None) -> Floats:
        return np.ones(len(self._big)) if caps is None else np.where(self._big, 1.0, caps[self._market.player_array])

    def _absent(self) -> NDArray[np.bool_]:
        """The pairs that may be used now and have no column for it."""
        return np.asarray((np.where(self._big, self._columns[1], self._columns[0]) < 0) & (self._upper > 0))

    def _add(self, pairs: Indices) -> None:
        market, players = self._market, self._market.players
        entries = [
            [
                (market.player[pair], 1.0) if self._big[pair] else (players + market.player[pair], self._values[pair]),
                (2 * players + market.resource[pair], 1.0),
            ]
            for pair in pairs.tolist()
        ]
        if entries:
            self._columns[self._big[pairs].astype(np.int64), pairs] = self._lp.ncols() + np.arange(len(pairs))
            self._pairs = np.concatenate([self._pairs, pairs])
            self._lp.addCols(entries, market.scaled_cost[pairs].tolist(), None, self._upper[pairs].tolist())

    def _pivot(self, dual_simplex: bool) -> None:
        """SCIP keeps the interpreter lock and sees no signal, so it gets a few pivots at a time."""
        for _ in range(100 + (self._lp.nrows() + self._lp.ncols()) // 20):
            self._clock.check()
            try:
                self._lp.solve(dual=dual_simplex)
            except Exception as error:  # PySCIPOpt raises plain exceptions
                self._scale = 0
                raise Unsolved from error
            if self._lp.isOptimal():
                return
            if self._lp.getNIterations() < _PIVOTS_AT_ONCE:
                break
        self._scale = 0
        raise Unsolved

    def _link(self, amounts: Floats, shares: Floats) -> bool:
        """Add the rows z ≤ y that the solution breaks, and say whether there were any."""
        market = self._market
        broken = np.flatnonzero(~self._big & ~self._linked & (amounts > shares[market.player_array] + TOLERANCE))
        rows = [[(int(self._columns[0, pair]), -1.0), (market.player[pair], 1.0)] for pair in broken.tolist()]
        if rows:
            self._linked[broken] = True
            self._lp.addRows(rows)
        return bool(rows)

    def _enter(self, duals: Floats, prices: Floats) -> bool:
        """Add the absent pairs that would lower the cost most, and say whether there were any."""
        market, player = self._market, self._market.player_array
        worth = np.where(self._big, duals[player], duals[market.players + player] * self._values)
        reduced = market.scaled_cost + prices[market.resource_array] - worth
        better = np.flatnonzero(self._absent() & (reduced < -TOLERANCE * (1 + worth)))
        share = market.resources // market.players + 2
        self._add(better[_ranks(player[better], reduced[better]) < share])
        return len(better) > 0


def _ranks(groups: Indices, keys: Floats) -> Indices:
    """Each entry's place within its group, by rising key."""
    order = np.lexsort((keys, groups))
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return ranks
