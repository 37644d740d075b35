"""`roundproof allocate` beside SCIP, HiGHS and CP-SAT, one process at a time and with one time limit. Prints Markdown.

The tables are those in the folder `allocate` under ROUNDPROOF_DATA, whose reference.json gives each one's budget.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

PEERS = {"scip": "SCIP", "highs": "HiGHS", "cpsat": "CP-SAT"}
MODELS = Path(__file__).with_name("peer_models.py")


class Answer(NamedTuple):
    value: Fraction
    bound: Fraction
    seconds: float
    megabytes: float


def ask(command: list[Any]) -> Answer:
    """Run a command that prints a value and a bound as JSON."""
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}\nFor HiGHS and CP-SAT, see --peer-python and --only-ours.")
    claims = json.loads(output)
    seconds = time.perf_counter() - start
    return Answer(Fraction(claims["value"]), Fraction(claims["bound"]), seconds, usage.ru_maxrss / 1024)


def ask_ours(table: Path, budget: int, *options: object) -> tuple[Answer, bool]:
    """The verified answer, and whether its certificate holds the trace of the paper's algorithm."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "roundproof", "allocate", table, "--budget", budget, "--out", out, "--json"]
        answer = ask([*command, *options])
        return answer, json.loads(Path(out, "certificate.json").read_bytes())["trace"] is not None


def measure(table: Path, budget: int, args: argparse.Namespace) -> dict[str, object]:
    options = ["--no-improve"] if args.no_improve else ["--time-limit", args.seconds]
    ours, traced = ask_ours(table, budget, "--seed", args.seed, *options)
    ratio = "optimal" if ours.value == ours.bound else f"{float(ours.bound / ours.value):.3f}" if ours.value else "∞"
    row = {"case": table.stem, "roundproof": f"{ours.value} / {ours.bound}", "bound ÷ value": ratio}
    row |= {"trace": "yes" if traced else "no", "seconds": f"{ours.seconds:.1f}", "MB": f"{ours.megabytes:.0f}"}
    for peer, title in {} if args.only_ours else PEERS.items():
        python = sys.executable if peer == "scip" else args.peer_python
        theirs = ask([python, MODELS, peer, table, budget, args.seconds])
        row[title] = f"{theirs.value} / {theirs.bound}"
        if theirs.value > ours.bound or ours.value > theirs.bound:
            print(f"{table.stem}: {title} and roundproof contradict each other", file=sys.stderr)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="names from reference.json (default: all)")
    parser.add_argument("--seconds", type=float, default=10, help="the time limit of every solver (default: 10)")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--only-ours", action="store_true", help="leave out the peers")
    parser.add_argument("--no-improve", action="store_true", help="run the paper's algorithm alone, with no time limit")
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has highspy and ortools")
    args = parser.parse_args()
    if not os.environ.get("ROUNDPROOF_DATA"):
        parser.error("set ROUNDPROOF_DATA to the folder that holds allocate/reference.json")
    folder = Path(os.environ["ROUNDPROOF_DATA"], "allocate")
    reference = json.loads((folder / "reference.json").read_text())
    cases = args.cases or list(reference)
    if unknown := set(cases) - set(reference):
        parser.error(f"not in reference.json: {', '.join(sorted(unknown))}")
    # The first run on a machine compiles the hot loop, which is not what is measured here.
    ask_ours(folder / f"{cases[0]}.csv", reference[cases[0]]["budget"])
    for number, case in enumerate(cases):
        row = measure(folder / f"{case}.csv", reference[case]["budget"], args)
        for cells in [row.values()] if number else [row, ["---"] * len(row), row.values()]:
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
