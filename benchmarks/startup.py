"""Times verify on small programs that its first stage proves, beside Z3 on a trivial Horn file."""

import argparse
import json
import statistics
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measure import BIN, ROOT, Cost, measure

TRIVIAL_HORN = """(set-logic HORN)
(declare-fun p (Int) Bool)
(assert (p 0))
(assert (forall ((x Int)) (=> (and (p x) (< x 0)) false)))
(check-sat)
"""
PEER = "z3, trivial Horn file"


def is_proved_at_once(verify: Path, program: Path) -> bool:
    """Whether the first stage proves it. A later one would not get far in the time given."""
    cost = measure([verify, program, "--no-check", "--timeout", "0.5", "--format", "json"])
    return cost.status == 0 and json.loads(cost.output)["stage"] == "polyhedra"


def time_all(verify: Path, programs: Sequence[Path]) -> dict[str, list[Cost]]:
    """The commands take turns, so that a change in the machine's load falls on all alike."""
    costs: dict[str, list[Cost]] = {PEER: [], "verify --no-check": [], "verify": []}
    with tempfile.NamedTemporaryFile("w", suffix=".smt2", encoding="utf-8") as horn:
        horn.write(TRIVIAL_HORN)
        horn.flush()
        for program in programs:
            costs[PEER].append(measure(["z3", horn.name]))
            costs["verify --no-check"].append(measure([verify, program, "--no-check"]))
            costs["verify"].append(measure([verify, program]))
    return costs


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench startup", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "examples",
                        help="of .w programs; default examples/")
    parser.add_argument("--bin", type=Path, default=BIN)
    options = parser.parse_args(argv)
    verify = options.bin / "verify"
    files = sorted(options.folder.rglob("*.w"))
    programs = [file for file in files if is_proved_at_once(verify, file)]
    if not programs:
        print(f"error: the first stage proves no program in {options.folder}", file=sys.stderr)
        return 3
    print(f"medians over the {len(programs)} of {len(files)} programs that the first stage proves")
    costs = time_all(verify, programs)
    medians = {name: (statistics.median(cost.seconds for cost in runs),
                      statistics.median(cost.cpu_seconds for cost in runs))
               for name, runs in costs.items()}
    print(f"{'command':<24}{'ms':>8}{'to Z3':>8}{'CPU ms':>9}{'to Z3':>8}")
    for name, (wall, cpu) in medians.items():
        print(f"{name:<24}{1000 * wall:>8.1f}{wall / medians[PEER][0]:>8.2f}"
              f"{1000 * cpu:>9.1f}{cpu / medians[PEER][1]:>8.2f}")
    failures = [name for name, runs in costs.items() if any(cost.status != 0 for cost in runs)]
    for name in failures:
        print(f"error: `{name}` did not always succeed", file=sys.stderr)
    return int(bool(failures))
