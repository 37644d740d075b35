"""Result files, ours and other tools'."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roundproof import InputError
from roundproof.files.names import clean
from roundproof.files.results import match_result, read_result, result_csv
from tests.files.tables import CLEAN

SIDES = ("left", "right")
names = st.text("=+-@'\",;|\t\r\n #a1.é＝", min_size=1, max_size=4).map(clean).filter(bool)


def matched(folder, content, table=CLEAN):
    read = folder.rounding(table)
    path = folder.write(content, "result.csv")
    return match_result(
        read.problem, read_result(path, SIDES, read.problem.left, read.problem.right, None, read.headers)
    )


@given(st.lists(st.tuples(names, names), unique=True))
def test_names_stay_text_and_come_back(folder, pairs):
    data = result_csv(SIDES, pairs)
    cells = [cell for row in csv.reader(io.StringIO(data.decode(), newline="")) for cell in row]
    assert len(cells) == 2 * len(pairs) + 2
    assert not any(cell.startswith(tuple("=+-@\t\r＝")) for cell in cells)
    left, right = [u for u, _ in pairs], [v for _, v in pairs]
    assert read_result(folder.write(data), SIDES, left, right).pairs == pairs


def test_only_formulas_are_escaped():
    pairs = [("=1+1", "'=1+1"), ("'t Hooft", "007")]
    assert result_csv(SIDES, pairs) == b"left,right\n'=1+1,''=1+1\n't Hooft,007\n"


@pytest.mark.parametrize(
    "content",
    [
        "left,right\nann,bio\nbob,art\n",
        "ann,bio\nbob,art\n",
        "bio\tann\nart\tbob\n",
        "Course;Student\nbio;ann\nart;bob\n",
        "who,what\nann,bio\nbob,art\n",
        "left,right,x,cost\nann,bio,0.75,-20\nbob,art,0.5,3\n",
        "left,right,x\nann,art,-0.0\nann,bio,0.9999999999\nbob,art,1\nbob,chem,1e-12\n",
        "left,right,assigned\nann,art,FALSE\nann,bio,TRUE\nbob,art,yes\nbob,chem,\n",
        ",art,bio,chem\nann,0,1,0\nbob,1,,0\n",
        "course,ann,bob\nart,0,1\nbio,1,0\nchem,0,0\n",
    ],
)
def test_forms_of_a_result(folder, content):
    assert matched(folder, content) == ([1, 2], [])


def test_a_result_may_use_the_table_s_own_headers(folder):
    table = "nurse,ward,x\n1,2,0.5\n2,1,0.5\n"
    assert matched(folder, "ward,nurse\n1,2\n", table) == ([1], [])


@pytest.mark.parametrize("content", ["0,1\n1,0\n", "1,2\n2,1\n"])
def test_a_result_for_a_matrix_without_names(folder, content):
    assert matched(folder, content, "0.5,0.5\n0.5,0.5\n") == ([1, 2], [])


def test_rows_that_are_no_edges_are_listed(folder):
    chosen, violations = matched(folder, "left,right\nann,bio\nann,chem\nbobb,art\nann,bio\n")
    assert chosen == [1]
    assert [text.partition("result.csv, ")[2] for text in violations] == [
        "row 3: the pair ('ann', 'chem') is not in the table, or has x = 0",
        "row 4: the pair ('bobb', 'art') is not in the table, or has x = 0; did you mean 'bob'?",
        "row 5: the pair ('ann', 'bio') is listed twice",
    ]


@pytest.mark.parametrize("content", [",art,bio,chem\nann,0.5,0.5,0\nbob,1,0,0\n", "left,right,chosen\nann,art,0.5\n"])
def test_a_fractional_result_is_refused(folder, content):
    with pytest.raises(InputError, match=r"row 2.*'0\.5' is neither 0 nor 1"):
        matched(folder, content)
