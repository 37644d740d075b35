import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roundproof import InputError
from roundproof.rounding import residue
from roundproof.rounding.instance import prepare
from roundproof.rounding.solve import round_problem
from roundproof.strategies import rounding_tables
from roundproof_check import verify
from tests.rounding.cases import GROUPINGS, constraints, entries, matrix_rows, problem_of

TOLERANCE = Fraction(1, 10**5)


def repaired(matrix, tolerance=TOLERANCE, **options):
    return entries(prepare(problem_of(matrix_rows(matrix), tolerance=tolerance, **options)).x)


def remarks(matrix, tolerance=TOLERANCE):
    return round_problem(problem_of(matrix_rows(matrix), tolerance=tolerance), method="direct", seed="").remarks


@pytest.mark.parametrize("forest_passes", [0, residue._FOREST_PASSES])
@given(rows=rounding_tables(), groups=GROUPINGS, rng=st.randoms(use_true_random=True))
def test_noise_is_repaired_within_the_tolerance(rows, groups, rng, forest_passes):
    clean = [Fraction(round(row["x"] * 840), 840) for row in rows]
    noisy = [x + Fraction(rng.randint(-99, 99), 10**9) * rng.randint(0, 1) for x in clean]
    problem = problem_of(
        [row | {"x": x} for row, x in zip(rows, noisy, strict=True)], groups=groups, tolerance=TOLERANCE
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(residue, "_FOREST_PASSES", forest_passes)
        x = entries(prepare(problem).x)
        verify(round_problem(problem, method="direct", seed="").certificate)
    assert all(abs(new - old) <= TOLERANCE and (old > 0 or new == 0) for new, old in zip(x, noisy, strict=True))
    for edges in constraints(problem)[::-1]:
        meant = sum(clean[edge] for edge in edges)
        if meant.denominator == 1 and len(edges) > 1:
            assert sum(x[edge] for edge in edges) == meant


def test_decimals_of_simple_fractions_become_those_fractions():
    assert repaired([["0.142857"] * 7] * 7) == [Fraction(1, 7)] * 49
    assert repaired([["0.33"] * 3], tolerance="0.02") == [Fraction(1, 3)] * 3


@pytest.mark.parametrize("forest_passes", [0, residue._FOREST_PASSES])
def test_residue_is_carried_where_no_vertex_has_slack(monkeypatch, forest_passes):
    monkeypatch.setattr(residue, "_FOREST_PASSES", forest_passes)
    rng, n = random.Random(1), 12
    matrix = [[rng.random() for _ in range(n)] for _ in range(n)]
    for _ in range(100):
        matrix = [[entry / sum(line) for entry in line] for line in zip(*matrix, strict=True)]
    x = repaired([[f"{entry:.6f}" for entry in line] for line in matrix])
    assert {sum(x[i * n : (i + 1) * n]) for i in range(n)} == {sum(x[j::n]) for j in range(n)} == {1}


def test_one_stray_total_in_a_large_table_is_mended_nearby():
    rows = [{"left": f"l{i // 2}", "right": f"r{i}", "x": ["0.123457", "0.876543"][i % 2]} for i in range(200)]
    rows[0]["x"] = "0.123459"
    problem = problem_of(rows, tolerance=TOLERANCE)
    x = entries(prepare(problem).x)
    assert x[0] + x[1] == 1
    assert x[2:] == entries(problem.x)[2:]


def test_a_residue_travels_further_if_it_must():
    near_one = [Fraction("0.123457"), Fraction("0.876543")]
    rows = [{"left": f"l{i}", "right": f"r{i + step}", "x": near_one[step]} for i in range(60) for step in (0, 1)]
    for row, step in zip(rows[60:], [1, -1] * 30, strict=True):
        row["x"] += step * Fraction("0.000002")
    problem = problem_of(rows, tolerance=TOLERANCE)
    x = entries(prepare(problem).x)
    assert {x[edge] + x[edge + 1] for edge in range(119)} == {1}


def test_entries_just_outside_are_brought_in():
    assert repaired([["-1.2e-13", "1.0000000002", "0.5"]]) == [0, 1, Fraction(1, 2)]


def test_clean_input_and_exact_fractions_are_left_alone():
    assert prepare(problem_of(matrix_rows([["0.25", "0.75"]]), tolerance=TOLERANCE)).repaired is None
    almost = Fraction(333_333, 10**6)
    assert repaired([[almost] * 3], tolerance=0) == [almost] * 3
    assert repaired([[almost] * 3], exact_edges=[0, 1, 2]) == [almost] * 3
    assert repaired([[almost] * 3], exact_edges=[0, 1]) == [almost, almost, 1 - 2 * almost]


def test_totals_that_cannot_all_be_exact_are_refused():
    with pytest.raises(InputError, match=r"19 totals within the tolerance 0\.1 .*--tolerance 0"):
        repaired([["0.105"] * 9] * 10, tolerance="0.1")


def test_a_near_miss_names_the_flag_and_a_value_that_mends_it():
    (warning,) = remarks([["0.33"] * 3])
    assert "left 'l0' has 0.99 and so may get 0 or 1" in warning
    enough = warning.rpartition("--tolerance ")[2]
    assert sum(repaired([["0.33"] * 3], tolerance=enough)) == 1
    assert remarks([["0.33"] * 3], tolerance=enough) == remarks([["0.33"] * 3], tolerance=0) == ()


def test_totals_that_are_near_by_chance_raise_no_warning():
    assert remarks([[Fraction(2 * i + 1, 200) for i in range(100)]]) == ()
