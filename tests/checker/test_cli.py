import io
import json
import os
import runpy
import sys
from fractions import Fraction

import pytest

from roundproof_check import cli
from tests.checker.examples import INVALID, VALID, invalid, python, valid
from tests.checker.forge.problem import Problem
from tests.checker.forge.rounding import external
from tests.checker.forge.spelling import number, to_file

GOOD, FALSE, BROKEN = valid("rounding-paper"), invalid("R1-degree-too-low"), invalid("F2-later-version")


@pytest.fixture
def run(capsys):
    def run(*arguments):
        return cli.main(list(map(str, arguments))), capsys.readouterr().out.splitlines()

    return run


def test_one_line_a_claim_and_then_the_verdict(run):
    status, (*claims, verdict) = run(GOOD)
    assert status == 0
    assert " ".join(line.split()[0] for line in claims) == "I1-I4 V1-V3 D1-D4 C1-C4 R1 R2 R3 R4 R5 M1-M3"
    assert verdict.startswith(f"VERIFIED {GOOD} (rounding): The result has 1 edge")


@pytest.mark.parametrize(
    "file, status, start",
    [(FALSE, 1, "REJECTED {}: [R1] left vertex"), (BROKEN, 2, "REFUSED {}: [F2]"), ("{absent", 2, "REFUSED {}: [F1]")],
)
def test_a_failure_is_one_line_and_shows_no_claim(run, file, status, start):
    found, [line] = run(file)
    assert found == status and line.startswith(start.format(file))


@pytest.mark.parametrize("jobs", [1, 2, 0])
@pytest.mark.parametrize(
    "files, statuses", [([GOOD, GOOD], [0, 0]), ([GOOD, FALSE, GOOD], [0, 1, 0]), ([BROKEN, FALSE], [2, 1])]
)
def test_many_files_get_one_verdict_each_in_order(run, files, statuses, jobs):
    status, lines = run(files[0], "--json", "--jobs", jobs, *files[1:])
    assert status == max(statuses)
    found = [(entry["file"], entry["status"], entry["verified"]) for entry in map(json.loads, lines)]
    assert found == [(str(file), each, each == 0) for file, each in zip(files, statuses, strict=True)]


def test_json_has_exact_figures_or_the_cause(run):
    good, false = map(json.loads, run(GOOD, FALSE, "--json")[1])
    assert (good["kind"], good["cost"], good["fractional_cost"], good["terms"]) == ("rounding", "1", "8/3", 2)
    assert good["claims"][0]["rules"] == "I1-I4"
    assert (false["rule"], false["place"]) == ("R1", "left vertex 'paper'")


def test_json_spells_numbers_of_any_length(run, tmp_path):
    cost = Fraction(-(10**5000), 11)
    (file := tmp_path / "long.json").write_bytes(to_file(external(Problem([("a", "u")], [1], [cost]), {0})))
    assert json.loads(run(file, "--json")[1][0])["cost"] == number(cost)


def test_a_limit_can_be_lowered_and_raised(run):
    status, [line] = run(GOOD, "--limit", "levels=1")
    assert status == 2 and "needs at least 2, and the limit is 1; --limit levels=VALUE raises it" in line
    assert run(GOOD, "--limit", "levels=1", "--limit", "levels=2")[0] == 0


@pytest.mark.parametrize("words", [[], ["x", "--limit", "time=1"], ["x", "--limit", "work"], ["x", "--jobs", "-1"]])
def test_bad_usage_is_status_2(words, capsys):
    with pytest.raises(SystemExit, match="2"):
        cli.main(words)
    assert "error:" in capsys.readouterr().err


def test_a_file_name_cannot_forge_a_verdict(run):
    status, [line] = run("a\nVERIFIED b\x1b[1A\udcff")
    assert status == 2 and line.isprintable()


@pytest.mark.parametrize("fault, status, word", [(KeyError(3), 3, "FAULT"), (MemoryError(), 2, "REFUSED")])
def test_a_fault_is_never_a_verdict(run, monkeypatch, fault, status, word):
    def fail(*arguments, **options):
        raise fault

    monkeypatch.setattr(cli, "verify", fail)
    found, [line] = run(GOOD)
    assert (found, line.split()[0]) == (status, word)


@pytest.mark.parametrize("stop, status", [(KeyboardInterrupt(), 130), (BrokenPipeError(32, "Broken pipe"), 3)])
def test_output_that_is_cut_short_is_not_a_success(monkeypatch, stop, status):
    class Closed(io.StringIO):
        def write(self, text):
            raise stop

    monkeypatch.setattr(sys, "stdout", Closed())
    assert cli.main([str(GOOD)]) == status


def test_a_terminal_that_knows_only_ascii_still_gets_the_verdict():
    done = python("-m", "roundproof_check", invalid("F4-arabic-digit"), env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert done.returncode == 2 and r"'\u0661'" in done.stdout


def test_the_module_runs_the_command_but_importing_it_does_not(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["roundproof_check", str(FALSE)])
    assert runpy.run_module("roundproof_check")["main"] is cli.main
    with pytest.raises(SystemExit, match="1"):
        runpy.run_module("roundproof_check", run_name="__main__")


def test_optimised_python_gives_the_same_verdicts(run):
    done = python("-OO", "-m", "roundproof_check", "--json", *VALID, *INVALID)
    assert (done.returncode, done.stdout.splitlines()) == run("--json", *VALID, *INVALID)
