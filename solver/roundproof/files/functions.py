"""Functions and groups of a rounding problem: from `--balance`, `--group` and a `--functions` file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import gcd

from roundproof.errors import InputError
from roundproof.exact.numbers import Vector
from roundproof.files.columns import Column
from roundproof.files.joining import pair_codes, side_schema
from roundproof.files.names import clean, first_repeat, index_names
from roundproof.files.numbers import read_numbers
from roundproof.files.options import Reading
from roundproof.files.pairs import PairTable
from roundproof.files.sources import Source, as_table, beside, load
from roundproof.problems import Function, Group, Side
from roundproof.wording import quoted

SIDES: tuple[Side, Side] = ("left", "right")


def requests(texts: Sequence[str]) -> list[tuple[str, Side]]:
    """Each `COLUMN`, `COLUMN:left` or `COLUMN:right` as columns with a side, sorted and without repeats."""
    wanted: set[tuple[str, Side]] = set()
    for text in texts:
        column, colon, ending = text.rpartition(":")
        named = [side for side in SIDES if colon and side == ending.strip().lower()]
        name = clean(column if named else text)
        if not name:
            raise InputError(f"{quoted(text)} names no column; write COLUMN, COLUMN:left or COLUMN:right")
        wanted.update((name, side) for side in named or SIDES)
    return sorted(wanted)


def balancing(
    name: str, side: Side, stars: Sequence[Sequence[int]], weights: Sequence[int], floors: Mapping[int, int]
) -> Iterator[Function]:
    """For each vertex, its positive weights and its negative ones, over its largest absolute weight.

    `stars` has each vertex's edges, and `floors` its largest absolute weight on rows with x = 0.
    """
    for vertex, star in enumerate(stars):
        own = [weights[edge] for edge in star]
        if not any(own):
            continue
        least = min(own)
        largest = max(max(own), -least, floors.get(vertex, 0))
        if least > 0:
            yield Function(name, side, star, _over(own, largest))
            continue
        for title, sign in ((name, 1), (f"{name} (negative)", -1)):
            if edges := [edge for edge in star if sign * weights[edge] > 0]:
                yield Function(title, side, edges, _over([sign * weights[edge] for edge in edges], largest))


def _over(num: list[int], den: int) -> Vector:
    return Vector(num, den) if gcd(den, *num) == 1 else Vector.reduced(num, den)


def grouping(name: str, side: Side, stars: Sequence[Sequence[int]], cells: Sequence[str]) -> Iterator[Group]:
    """For each vertex, a group for each value in its edges' cells. A blank cell is in no group."""
    values = {cell: clean(cell) for cell in set(cells)}
    for star in stars:
        members: dict[str, list[int]] = {}
        for edge in star:
            members.setdefault(values[cells[edge]], []).append(edge)
        yield from (Group(f"{name}={value}", side, members[value]) for value in sorted(members) if value)


def read_functions(
    source: Source, table: PairTable, edges: Sequence[int], reading: Reading, notes: list[str]
) -> Iterator[Function]:
    """The functions of a file, by name. `edges` are the table's pairs that are edges of the problem, in order."""
    schema = replace(side_schema(table, SIDES, "weight"), extras=("function",))
    reading = replace(beside(reading), layout="pairs")
    rows = as_table(load(source, schema, reading, notes, main=False), schema, reading, notes)
    if "function" not in rows.columns:
        raise InputError(f"{rows.name}: functions need a table with the columns function, left, right and weight")
    weights = _weights(rows.columns["weight"], notes)
    names = index_names(rows.columns["function"].cells, "function", rows.place)
    keys, table_keys = pair_codes(table, rows), table.codes()
    if table.form == "pairs" and (strangers := set(keys).difference(table_keys)):
        row = next(row for row, key in enumerate(keys) if key in strangers)
        raise InputError(f"{rows.place(row)}: the pair {rows.pair_text(row)} is not in {table.name}")
    edge_of = {table_keys[pair]: edge for edge, pair in enumerate(edges)}
    members: list[list[int]] = [[] for _ in names.names]
    for row, function in enumerate(names.of_pair):
        members[function].append(row)
    for name, own in zip(names.names, members, strict=True):
        if repeat := first_repeat([keys[row] for row in own]):
            row = own[repeat[1]]
            raise InputError(
                f"{rows.place(row)}: the pair {rows.pair_text(row)} is repeated in function {quoted(name)}"
            )
        side = _shared_side(name, rows, own)
        kept = sorted(
            (edge_of[keys[row]], weights.num[row]) for row in own if weights.num[row] and keys[row] in edge_of
        )
        if kept:
            yield Function(name, side, [edge for edge, _ in kept], _over([weight for _, weight in kept], weights.den))


def _weights(column: Column, notes: list[str]) -> Vector:
    weights = read_numbers(column, notes, money=False).vector
    for row, weight in enumerate(weights.num):
        if not 0 <= weight <= weights.den:
            raise column.error(row, "is outside [0, 1]")
    return weights


def _shared_side(name: str, rows: PairTable, own: Sequence[int]) -> Side:
    strays = []
    for side, names in zip(SIDES, (rows.left, rows.right), strict=True):
        stray = next((row for row in own if names.of_pair[row] != names.of_pair[own[0]]), None)
        if stray is None:
            return side
        strays.append(stray)
    row = max(strays)
    raise InputError(
        f"{rows.place(row)}: function {quoted(name)} spans two vertices: it starts with {rows.pair_text(own[0])}, and "
        f"with {rows.pair_text(row)} its pairs no longer share one left or one right name"
    )
