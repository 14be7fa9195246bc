"""Runs each domain alone on the .w programs in a folder, and prints a Markdown table."""

import argparse
import json
import resource
import shlex
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measure import BIN

DOMAINS = ["simple-signs", "signs", "constants", "parity", "intervals", "congruences",
           "equalities", "grids", "octagons", "polyhedra"]
COMBINATIONS = [
    "intervals,congruences",
    "polyhedra,grids",
    "signs --best",
    "polyhedra --disjuncts 4",
    "polyhedra --partition-branches 2",
    "polyhedra --partition-iterations 2",
]


@dataclass(frozen=True)
class Row:
    analysis: str
    verdicts: Counter[str]
    faults: list[str]  # Files with a rejected certificate, a crash or a refusal.
    analysis_seconds: float
    cpu_seconds: float


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(analysis: str, options: argparse.Namespace) -> Row:
    files = options.files
    before = cpu_of_children()
    output = subprocess.run(
        [options.bin / "verify", *files, "--format", "json", "--timeout", str(options.timeout),
         "--domain", *shlex.split(analysis)], stdout=subprocess.PIPE, text=True, check=False).stdout
    reports = [json.loads(line) for line in output.splitlines()]
    if len(reports) != len(files):
        sys.exit(f"verify --domain {analysis} answered for {len(reports)} of {len(files)} files")
    faults = [report["file"] for report in reports
              if report["verdict"] in ("invalid", "error")
              or any("crashed" in note["message"] for note in report["notes"])]
    seconds = sum(timing["seconds"] for report in reports for timing in report["timings"]
                  if timing["stage"] not in ("reading", "certcheck"))
    return Row(analysis, Counter(report["verdict"] for report in reports), faults, seconds,
               cpu_of_children() - before)


def parse_options(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench domains", description=__doc__, allow_abbrev=False,
        epilog="Exits 1 if a certificate was rejected, a stage crashed or a file was refused.")
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="holds .w files")
    add("--only", action="append", metavar="'D [FLAGS]'",
        help="what follows --domain, such as 'signs --best'; may be repeated")
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for one task; default 10")
    add("--bin", type=Path, default=BIN, metavar="DIR", help="holds verify and certcheck")
    options = parser.parse_args(argv)
    options.files = sorted(options.folder.rglob("*.w"))
    if not options.files:
        parser.error(f"there is no .w file in {options.folder}")
    return options


def main(argv: list[str]) -> int:
    options = parse_options(argv)
    print(f"| `--domain` | proved, of {len(options.files)} | `INVALID` | analysis, s "
          "| CPU with checking, s |\n|---|--:|--:|--:|--:|")
    has_faults = False
    for analysis in options.only or DOMAINS + COMBINATIONS:
        row = measure(analysis, options)
        print(f"| `{row.analysis}` | {row.verdicts['safe']} | {row.verdicts['invalid']} "
              f"| {row.analysis_seconds:.1f} | {row.cpu_seconds:.1f} |", flush=True)
        for file in row.faults:
            print(f"fault: {file} with --domain {analysis}", file=sys.stderr)
        has_faults = has_faults or bool(row.faults)
    return int(has_faults)
