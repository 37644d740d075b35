"""`--result`: the chosen pairs, and the figures beside them."""

import pytest

from tests.audit.cases import decide, mentions, write

CHOSEN = "a,p\nb,q\nb,r\nc,r\n"


def _audit(cases, tmp_path, text, kind="external-rounding"):
    return cases[kind].audit("--input", cases[kind].table, "--result", write(tmp_path / "r.csv", text))


@pytest.mark.parametrize(
    "text",
    [
        "left,right\nc,r\nb,r\nb,q\na,p\n",
        CHOSEN,
        "right;left\r\np;a\r\nq;b\r\nr;b\r\nr;c\r\n",
        "Decision of May\n\nleft,right\n" + CHOSEN,
        ",p,q,r\na,1,0,0\nb,0,1,1\nc,0,0,1\n",
        "left,right,chosen\na,p,yes\na,q,no\nb,q,yes\nb,r,yes\nc,r,yes\n",
        "left,right,x\na,p,1\na,q,0\nb,q,1\nb,r,1\nc,r,1\n",
        "left,right,chance (%)\na,p,50\nb,q,75\nb,r,75\nc,r,100\n",
        "left,right,x,cost\na,p,1/2,1.0\nb,q,75%,5\nb,r,0.75,6\nc,r,1,2\n",
    ],
)
def test_any_form_of_the_same_result_matches(cases, tmp_path, text):
    found = _audit(cases, tmp_path, text)
    assert (found["code"], found["not_compared"][1:]) == (0, [])


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("left,right\na,p\nb,q\nb,r\n", ("chooses the pair ('c', 'r'), which is missing",)),
        ("left,right\n", ("('a', 'p'), which is missing",)),
        (f"left,right\n{CHOSEN}a,q\n", ("row 6", "('a', 'q') is not chosen in the certificate")),
        (f"left,right\n{CHOSEN}b,q\n", ("row 6", "('b', 'q') is listed twice")),
        (f"left,right\n{CHOSEN}c,p\n", ("row 6", "('c', 'p') is not in the certificate")),
        (f"left,right\n{CHOSEN}z,p\n", ("row 6", "('z', 'p') is not in the certificate")),
        (f"a,q\nleft,right\n{CHOSEN}", ("row 1", "above the header")),
        (",p,q,r\na,1,1,0\nb,0,1,1\nc,0,0,1\n", ("column 'q'", "not chosen")),
        (
            "left,right,cost\na,p,1\nb,q,4\nb,r,6\nc,r,2\n",
            ("row 3", "cost of ('b', 'q') is 4, but the certificate has 5"),
        ),
        ("left,right,Price\na,p,n/a\nb,q,$4\nb,r,$6\nc,r,$2\n", ("row 3", "cost of ('b', 'q') is 4")),
        ("left,right,cost\na,p,1\nb,q,1\nb,r,1\nc,r,1\n", ("row 3", "cost of ('b', 'q') is 1")),
        ("left,right,probability\na,p,0.9\nb,q,0.75\nb,r,0.75\nc,r,1\n", ("row 2", "x of ('a', 'p') is 0.9")),
        ("left,right,x\na,p,0.9\nb,q,0.75\nb,r,0.75\nc,r,1\n", ("row 2", "x of ('a', 'p') is 0.9")),
    ],
)
def test_a_changed_result_fails_and_names_the_row(cases, tmp_path, text, pieces):
    found = _audit(cases, tmp_path, text)
    assert found["code"] == 1
    assert mentions(found["differences"], *pieces)


def test_a_false_value_beside_an_award_fails(cases, tmp_path):
    text = "player,resource,value,cost\np1,r1,9,1\np2,r2,7,1\np2,r4,{},1\n"
    assert _audit(cases, tmp_path, text.format(13), "external-allocation")["code"] == 0
    [difference] = _audit(cases, tmp_path, text.format(14), "external-allocation")["differences"]
    assert "row 4: the value of ('p2', 'r4') is 14, but the certificate has 13" in difference


def test_figures_that_equal_the_names_are_still_compared(tmp_path):
    case = decide(tmp_path, "round", "left,right,x,cost\na,1,1,5\nb,2,1,6\n")
    assert case.audit("--result", write(tmp_path / "r.csv", "cost,left,right\n1,a,1\n2,b,2\n"))["code"] == 1


def test_columns_and_cells_that_cannot_be_compared_are_named(cases, tmp_path):
    found = _audit(cases, tmp_path, "left,right,cost,room\na,p,1,7\nb,q,,8\nb,r,6,8\nc,r,2,9\n")
    assert found["code"] == 0
    assert mentions(found["not_compared"], "'room'")
    assert mentions(found["not_compared"], "1 cell without a number", "'cost'")


def test_the_result_is_compared_without_the_table(cases, tmp_path):
    case = cases["rounding"]
    assert case.audit("--result", case.result)["code"] == 0
    assert case.audit("--result", write(tmp_path / "r.csv", "\n".join(case.rows[:-1])))["code"] == 1


def test_a_lottery_is_about_no_result(cases):
    assert mentions(cases["lottery"].audit("--result", cases["draw"].result)["differences"], "has no result")


def test_names_that_a_spreadsheet_would_run_still_match(tmp_path):
    names = ["=1+1", "'=1+1", "@x", "-3", "007", '"a,""b"""', "Łódź", "NA"]
    case = decide(tmp_path, "round", "left,right,x\n" + "".join(f"{name},{name},1\n" for name in names))
    assert "'=1+1,'=1+1" in case.rows
    found = case.audit(*case.files)
    assert (found["complete"], found["not_compared"]) == (True, [])
