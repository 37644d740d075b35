"""From tables to the two problems. The order of rows and the form of a file make no difference to a problem."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from os import PathLike
from typing import Generic, TypeVar

from roundproof.errors import InputError
from roundproof.exact.numbers import Vector
from roundproof.files.columns import Column
from roundproof.files.functions import balancing, grouping, read_functions, requests
from roundproof.files.joining import join
from roundproof.files.names import doubts
from roundproof.files.numbers import Numbers, read_numbers, read_option
from roundproof.files.options import Reading, side_flag
from roundproof.files.pairs import PairTable
from roundproof.files.roles import Schema
from roundproof.files.sources import Source, read_table
from roundproof.problems import (
    DEFAULT_TOLERANCE,
    MAX_TOLERANCE,
    AllocationProblem,
    Function,
    Group,
    RoundingProblem,
    Side,
)
from roundproof.wording import counted, quoted, readable

Problem = TypeVar("Problem", RoundingProblem, AllocationProblem)


@dataclass(frozen=True)
class Read(Generic[Problem]):
    """A problem, with where it came from."""

    problem: Problem
    place: Callable[[int], str]
    """The file and row of an edge or pair of the problem."""
    headers: Mapping[str, str]
    """What the table calls its columns, by role."""
    notes: tuple[str, ...]
    """Whatever was guessed on the way."""


def read_rounding(source: Source, reading: Reading, side_files: Mapping[str, Source]) -> Read[RoundingProblem]:
    """The rounding problem of a table. Pairs with x = 0 are no edges. `side_files` is keyed as `Reading.side_files`."""
    if reading.assign_all or reading.budget is not None:
        raise InputError("--budget and --assign-all are for an allocation, and --assign-all needs --budget")
    tolerance = _tolerance(reading)
    balances, groupings = requests(reading.balance), requests(reading.group)
    named = {name for name, _ in balances + groupings}
    for name in side_files.keys() - named - {"cost", "functions"}:
        raise InputError(f"{side_flag(name)} is given, but nothing uses it; add --balance {name} or --group {name}")
    extras = sorted(named - side_files.keys())
    schema = Schema(("left", "right"), ("x", "cost"), ("cost",), extras, elsewhere=side_files.keys())
    with guesses() as notes:
        table = _read_joined(source, schema, reading, side_files, notes)
        order = table.order()
        x = read_numbers(_in_percent(table.columns["x"], notes), notes, money=False)
        inexact = any(entry % x.vector.den and pair not in x.fractions for pair, entry in enumerate(x.vector.num))
        _check_range(table.columns["x"], x, tolerance if inexact else Fraction(0))
        edges = order if all(x.vector.num) else [pair for pair in order if x.vector.num[pair]]
        problem = RoundingProblem(
            table.left.names,
            table.right.names,
            table.left.take(edges).of_pair,
            table.right.take(edges).of_pair,
            _take(x.vector, edges),
            _costs(table, edges, notes),
            tolerance=tolerance if inexact else Fraction(0),
            exact_edges=frozenset(e for e, pair in enumerate(edges) if pair in x.fractions) if inexact else frozenset(),
        )
        stars = {side: _stars(problem, side) for side in {side for _, side in balances + groupings}}
        functions = list(_balance(table, edges, stars, balances, notes))
        if "functions" in side_files:
            functions += read_functions(side_files["functions"], table, edges, reading, notes)
            _refuse_twins(problem, functions)
        groups: list[Group] = []
        for name, side in groupings:
            groups += grouping(name, side, stars[side], table.columns[name].take(edges).cells)
    return _read(replace(problem, functions=functions, groups=groups), table, edges, notes)


def read_allocation(source: Source, reading: Reading, side_files: Mapping[str, Source]) -> Read[AllocationProblem]:
    """The allocation problem of a table. A matrix holds values, or costs if the values have a file of their own."""
    if reading.balance or reading.group or reading.tolerance is not None or side_files.keys() - {"cost", "value"}:
        raise InputError("--balance, --group, --functions and --tolerance are for a rounding, not for an allocation")
    budget = read_option("--budget", reading.budget or "", reading.decimal)
    if budget < 0:
        raise InputError(f"--budget is {readable(budget)}; it must be at least 0")
    numbers = ("cost", "value") if "value" in side_files else ("value", "cost")
    schema = Schema(("player", "resource"), numbers, elsewhere=side_files.keys())
    with guesses() as notes:
        table = _read_joined(source, schema, reading, side_files, notes)
        if not table.left.names:
            raise InputError(f"{table.name}: there is no player")
        if "cost" not in table.columns and table.form != "pairs" and isinstance(source, str | PathLike):
            raise InputError(f"{table.name}: a matrix needs --costs FILE if it holds values, or else --values FILE")
        order = table.order()
        if "cost" in side_files:
            order = _with_a_cost(table, order, notes)
        problem = AllocationProblem(
            table.left.names,
            table.right.names,
            table.left.take(order).of_pair,
            table.right.take(order).of_pair,
            _not_negative(table.columns["value"], order, notes),
            _not_negative(table.columns["cost"], order, notes) if "cost" in table.columns else _zeros(order),
            budget,
            reading.assign_all,
        )
    return _read(problem, table, order, notes)


@contextmanager
def guesses() -> Iterator[list[str]]:
    """A list for notes on how files were read. An error carries the notes so far, as a wrong guess may be its cause."""
    notes: list[str] = []
    try:
        yield notes
    except InputError as error:
        for note in dict.fromkeys(notes):
            error.add_note(note)
        raise


def _read(problem: Problem, table: PairTable, pairs: Sequence[int], notes: list[str]) -> Read[Problem]:
    place = table.place
    notes += doubts(table.name, table.left.names) + doubts(table.name, table.right.names)
    return Read(problem, lambda index: place(pairs[index]), table.headers, tuple(dict.fromkeys(notes)))


def _read_joined(
    source: Source, schema: Schema, reading: Reading, side_files: Mapping[str, Source], notes: list[str]
) -> PairTable:
    for name in sorted(set(reading.side_files) - side_files.keys()):
        raise InputError(f"the table was read with {side_flag(name)}; pass that file too")
    table = read_table(source, schema, reading, notes)
    columns = dict(table.columns)
    for name in sorted(side_files.keys() - {"functions"}):
        if name in columns:
            raise InputError(f"{table.name} already gives each pair's {name}, and {side_flag(name)} gives it again")
        columns[name] = join(table, schema, name, side_files[name], reading, notes)
    for name in schema.extras:
        if name not in columns:
            raise InputError(f"{table.name} has no column {quoted(name)}; give it with {side_flag(name)}=FILE")
    return replace(table, columns=columns)


def _tolerance(reading: Reading) -> Fraction:
    tolerance = DEFAULT_TOLERANCE if reading.tolerance is None else read_option("--tolerance", reading.tolerance)
    if not 0 <= tolerance <= MAX_TOLERANCE:
        raise InputError(f"--tolerance is {readable(tolerance)}; it must be from 0 to {readable(MAX_TOLERANCE)}")
    return tolerance


def _in_percent(column: Column, notes: list[str]) -> Column:
    """Under a header such as `probability (%)`, a bare 50 is 50%."""
    if "%" not in column.title or any("%" in cell for cell in column.cells):
        return column
    notes.append(f"{column.style.file}: read {quoted(column.title)} as percentages")
    return replace(column, cells=[cell + "%" if cell.strip() else cell for cell in column.cells])


def _check_range(column: Column, x: Numbers, tolerance: Fraction) -> None:
    num, den = x.vector.num, x.vector.den
    if min(num, default=0) >= 0 and max(num, default=0) <= den:
        return
    slack = tolerance.numerator * den // tolerance.denominator
    for pair, entry in enumerate(num):
        excess = max(-entry, entry - den)
        if excess > (0 if pair in x.fractions else slack):
            mendable = pair not in x.fractions and Fraction(excess, den) <= MAX_TOLERANCE
            hint = f" by more than the tolerance of {readable(tolerance)} (--tolerance)" if mendable else ""
            raise column.error(pair, f"is outside [0, 1]{hint}")


def _take(vector: Vector, pairs: Sequence[int]) -> Vector:
    return Vector(list(map(vector.num.__getitem__, pairs)), vector.den)


def _zeros(pairs: Sequence[int]) -> Vector:
    return Vector([0] * len(pairs), 1)


def _numbers_at(column: Column, pairs: Sequence[int], notes: list[str]) -> Vector:
    """The column's numbers for these pairs. Other pairs' cells may be blank."""
    if len(pairs) == len(column.cells):
        return _take(read_numbers(column, notes).vector, pairs)
    return read_numbers(column.take(pairs), notes).vector


def _costs(table: PairTable, edges: Sequence[int], notes: list[str]) -> Vector:
    return _numbers_at(table.columns["cost"], edges, notes) if "cost" in table.columns else _zeros(edges)


def _not_negative(column: Column, pairs: Sequence[int], notes: list[str]) -> Vector:
    vector = _numbers_at(column, pairs, notes)
    if min(vector.num, default=0) < 0:
        raise column.error(min(pair for pair, entry in zip(pairs, vector.num, strict=True) if entry < 0), "is negative")
    return vector


def _with_a_cost(table: PairTable, order: Sequence[int], notes: list[str]) -> list[int]:
    costs = table.columns["cost"]
    allowed = [pair for pair in order if costs.cells[pair].strip()]
    if len(allowed) < len(order):
        notes.append(f"{costs.style.file}: no cost, and so forbidden: {counted(len(order) - len(allowed), 'pair')}")
    return allowed


def _stars(problem: RoundingProblem, side: Side) -> list[list[int]]:
    names, ends = (problem.left, problem.edge_left) if side == "left" else (problem.right, problem.edge_right)
    stars: list[list[int]] = [[] for _ in names]
    for edge, vertex in enumerate(ends):
        stars[vertex].append(edge)
    return stars


def _balance(
    table: PairTable,
    edges: Sequence[int],
    stars: Mapping[Side, Sequence[Sequence[int]]],
    balances: Sequence[tuple[str, Side]],
    notes: list[str],
) -> Iterator[Function]:
    """A listed pair with x = 0 is no edge, but its weight still counts towards the vertex's largest."""
    zeros = (
        sorted(set(range(len(table))).difference(edges)) if len(edges) < len(table) and table.form == "pairs" else []
    )
    for name in dict.fromkeys(name for name, _ in balances):
        column = table.columns[name]
        weighed = [pair for pair in zeros if column.cells[pair].strip()]
        weights = _numbers_at(column, [*edges, *weighed], notes).num
        for side in (side for other, side in balances if other == name):
            ends = (table.left if side == "left" else table.right).of_pair
            floors: dict[int, int] = {}
            for pair, weight in zip(weighed, weights[len(edges) :], strict=True):
                floors[ends[pair]] = max(floors.get(ends[pair], 0), abs(weight))
            yield from balancing(name, side, stars[side], weights, floors)


def _refuse_twins(problem: RoundingProblem, functions: Sequence[Function]) -> None:
    seen = set()
    for function in functions:
        ends = problem.edge_left if function.side == "left" else problem.edge_right
        identity = (function.name, function.side, ends[function.edges[0]])
        if identity in seen:
            raise InputError(
                f"--functions and --balance both make a function {quoted(function.name)}; rename the first"
            )
        seen.add(identity)
