"""SCIP's floating-point simplex, used only to guess a basis."""

from collections.abc import Sequence

from flint import fmpq
from pyscipopt import LP, SCIP_LPPARAM

from roundproof.exact.program import Basis, Number, Program

_BASIC, _UPPER = 1, 2
_TOLERANCE = 1e-9
_LARGEST = 10**18


def basis_of(lp: LP) -> Basis:
    """The basis at which a solved LP stopped."""
    columns, rows = lp.getBase()

    def having(statuses: Sequence[int], status: int) -> frozenset[int]:
        return frozenset(index for index, found in enumerate(statuses) if found == status)

    return Basis(having(columns, _BASIC), having(rows, _BASIC), having(columns, _UPPER), having(rows, _UPPER))


def guess_basis(program: Program) -> Basis:
    """The basis that SCIP finds optimal, or the one of all rows if it finds none."""
    lp = LP()
    lp.setRealParam(SCIP_LPPARAM.FEASTOL, _TOLERANCE)
    lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, _TOLERANCE)
    unit = _unit(program.costs)
    lp.addCols(
        [[] for _ in program.costs],
        objs=[_float(cost, unit) for cost in program.costs],
        lbs=[_float(bound) for bound in program.lower],
        ubs=[_float(bound) for bound in program.upper],
    )
    for row in program.rows:
        unit = _unit(row.coefficients)
        lp.addRow(
            [
                (column, _float(entry, unit))
                for column, entry in zip(row.columns, row.coefficients, strict=True)
                if entry
            ],
            lhs=-lp.infinity() if row.lower is None else _float(row.lower, unit),
            rhs=lp.infinity() if row.upper is None else _float(row.upper, unit),
        )
    try:
        lp.solve()
        return basis_of(lp)
    except Exception:  # PySCIPOpt reports numerical trouble as a bare Exception; exact pivots need no guess
        return Basis(frozenset(), frozenset(range(len(program.rows))))


def _unit(numbers: Sequence[Number]) -> Number:
    return max(map(abs, numbers), default=0) or 1


def _float(number: Number, unit: Number = 1) -> float:
    scaled = max(fmpq(-_LARGEST), min(fmpq(number) / unit, fmpq(_LARGEST)))
    return int(scaled.p) / int(scaled.q)
