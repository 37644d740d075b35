"""An allocation table of integers as a plain integer program, for one solver. Prints its own claims as JSON.

Usage: peer_models.py scip|highs|cpsat TABLE BUDGET SECONDS. It imports nothing of roundproof, so that it can run in
another environment, and one solver a process, since the libraries of highspy and ortools can clash.
"""

import csv
import json
import math
import sys
from collections import defaultdict
from typing import NamedTuple

Terms = list[tuple[int, int]]


class Program(NamedTuple):
    """Maximise the last column, up to `ceiling`; the others are binary. A row is Σ coefficient · column ≤ limit."""

    pairs: int
    ceiling: int
    rows: list[tuple[Terms, int]]


def read_program(table: str, budget: int) -> Program:
    shortfalls: dict[str, Terms] = defaultdict(list)
    uses: dict[str, Terms] = defaultdict(list)
    spending: Terms = []
    with open(table, newline="") as file:
        for column, row in enumerate(csv.DictReader(file)):
            shortfalls[row["player"]].append((column, -int(row["value"])))
            uses[row["resource"]].append((column, 1))
            spending.append((column, int(row["cost"])))
    pairs = len(spending)
    ceiling = min(-sum(coefficient for _, coefficient in terms) for terms in shortfalls.values())
    rows = [([*terms, (pairs, 1)], 0) for terms in shortfalls.values()] + [(terms, 1) for terms in uses.values()]
    return Program(pairs, ceiling, [*rows, (spending, budget)])


def scip(program: Program, seconds: float) -> tuple[float, float]:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    columns = [model.addVar(vtype="B") for _ in range(program.pairs)]
    columns.append(model.addVar(vtype="I", ub=program.ceiling, obj=1))
    for terms, limit in program.rows:
        model.addCons(pyscipopt.quicksum(coefficient * columns[column] for column, coefficient in terms) <= limit)
    model.setMaximize()
    model.setRealParam("limits/time", seconds)
    model.optimize()
    return model.getPrimalbound(), model.getDualbound()


def highs(program: Program, seconds: float) -> tuple[float, float]:
    import highspy

    model = highspy.Highs()
    for option, setting in {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 0.0}.items():
        model.setOptionValue(option, setting)
    count = program.pairs + 1
    model.addVars(count, [0] * count, [1] * program.pairs + [program.ceiling])
    model.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    model.changeColCost(program.pairs, 1)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for terms, limit in program.rows:
        model.addRow(-highspy.kHighsInf, limit, len(terms), *map(list, zip(*terms, strict=True)))
    model.run()
    info = model.getInfo()
    return info.objective_function_value, info.mip_dual_bound


def cpsat(program: Program, seconds: float) -> tuple[float, float]:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    columns = [model.new_int_var(0, top, "") for top in [1] * program.pairs + [program.ceiling]]
    for terms, limit in program.rows:
        indices, coefficients = zip(*terms, strict=True)
        model.add(cp_model.LinearExpr.weighted_sum([columns[index] for index in indices], coefficients) <= limit)
    model.maximize(columns[-1])
    solver = cp_model.CpSolver()
    # With fewer workers CP-SAT leaves out most of its strategies.
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
    if solver.solve(model) == cp_model.UNKNOWN:
        return 0, math.inf
    return solver.objective_value, solver.best_objective_bound


def main() -> None:
    peer, table, budget, seconds = sys.argv[1:]
    program = read_program(table, int(budget))
    value, bound = {"scip": scip, "highs": highs, "cpsat": cpsat}[peer](program, float(seconds))
    value = round(value) if 0 <= value <= program.ceiling + 0.5 else 0
    bound = math.floor(bound + 1e-6) if value - 0.5 <= bound <= program.ceiling else program.ceiling
    print(json.dumps({"value": value, "bound": bound}))


if __name__ == "__main__":
    main()
