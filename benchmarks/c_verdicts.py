"""What the benchmarks with known verdicts on C share: running verify and the sanitizers."""

import argparse
import json
import os
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from benchmarks.measure import BIN
from benchmarks.race import FAULTS, GRACE_SECONDS, run_pinned

ADDRESS_SANITIZER = "address,undefined"
MEMORY_SANITIZER = "memory"
NATIVE_SECONDS = 20


@dataclass(frozen=True)
class Failure:
    kind: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.kind} at {self.line}:{self.column}"


@dataclass(frozen=True)
class Verdict:
    answer: str
    failures: tuple[Failure, ...]
    detail: str
    seconds: float


@dataclass(frozen=True)
class Judgement:
    family: str
    name: str
    outcome: str
    seconds: float
    detail: str


def verify(arguments: Sequence[str | Path], folder: Path, timeout: float,
           options: argparse.Namespace) -> Verdict:
    run = run_pinned(["env", "-C", folder, options.bin / "verify", *arguments, "--format", "json",
                      "--timeout", str(timeout), *options.flags],
                     options.core, timeout + GRACE_SECONDS)
    answer = run.answer("safe", "unsafe")
    try:
        report = json.loads(run.output)
    except json.JSONDecodeError:
        return Verdict(answer if answer in ("overrun", "refused") else "crash", (), "no report",
                       run.seconds)
    failures = tuple(Failure(check["kind"], check["line"], check["column"])
                     for check in report["checks"] if check["status"] == "failed")
    remarks = [*map(str, failures), *(error["message"] for error in report["errors"])]
    return Verdict(answer, failures, " ".join("; ".join(remarks or [report["summary"]]).split()),
                   run.seconds)


def build_sanitized(arguments: Sequence[str | Path], folder: Path, sanitizer: str) -> None:
    subprocess.run(["clang-19", "-w", "-ffp-contract=off", f"-fsanitize={sanitizer}",
                    "-fno-sanitize-recover=all", *arguments, "-lm", "-o", "sanitized"],
                   cwd=folder, check=True)


def run_sanitized(folder: Path, text: str = "") -> subprocess.CompletedProcess[str]:
    settings = {"ASAN_OPTIONS": "symbolize=0:detect_leaks=0:detect_stack_use_after_return=1",
                "MSAN_OPTIONS": "symbolize=0", "UBSAN_OPTIONS": "symbolize=0"}
    return subprocess.run([folder / "sanitized"], input=text, capture_output=True, text=True,
                          errors="replace", env=os.environ | settings, timeout=NATIVE_SECONDS,
                          check=False)


def parse_options(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    parser.epilog = "Exits 1 if verify was wrong, gave an invalid answer, crashed or overran."
    add = parser.add_argument
    add("--core", type=int, default=min(os.sched_getaffinity(0)), help="the core to run on")
    add("--flags", type=shlex.split, default=[], help="for verify, as --flags='--only execution'")
    add("--results", type=Path, metavar="FILE.tsv", help="save one line for each task")
    add("--bin", type=Path, default=BIN, metavar="DIR", help="holds verify and certcheck")
    options = parser.parse_args(argv)
    options.bin = options.bin.resolve()
    if options.core not in os.sched_getaffinity(0):
        parser.error("--core must be one of this machine's")
    if options.timeout is not None and options.timeout <= 0:
        parser.error("--timeout must be positive")
    if options.results and not options.results.parent.is_dir():
        parser.error(f"there is no folder {options.results.parent}")
    return options


def add_seed_options(parser: argparse.ArgumentParser, count: int, timeout: int) -> None:
    add = parser.add_argument
    add("--count", type=int, default=count, metavar="N", help=f"of programs; default {count}")
    add("--seed", type=int, default=1, metavar="N", help="the first seed; default 1")
    add("--timeout", type=float, default=timeout, metavar="SECONDS",
        help=f"for one run of verify; default {timeout}")
    add("--keep", type=Path, metavar="DIR", help="save the programs that were not decided rightly")


def keep(judgement: Judgement, program: Path, options: argparse.Namespace) -> None:
    if options.keep and judgement.outcome != "right":
        options.keep.mkdir(parents=True, exist_ok=True)
        (options.keep / f"{judgement.name}.c").write_bytes(program.read_bytes())


def publish(judging: Iterable[Judgement], further_outcomes: Sequence[str],
            options: argparse.Namespace) -> int:
    """Follows the judgements as they come, prints their table, and gives the exit status."""
    judgements = []
    for j in judging:
        judgements.append(j)
        print(f"[{len(judgements)}] {j.name}: {j.outcome} {j.seconds:.2f} s, {j.detail}",
              file=sys.stderr)
    if options.results:
        rows = [[field.name for field in fields(Judgement)],
                *([f"{v:.3f}" if isinstance(v, float) else v for v in astuple(j)]
                  for j in judgements)]
        options.results.write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    columns = ["right", "wrong", "refused", "unknown", *further_outcomes]
    families = [*sorted({j.family for j in judgements}), "all"]
    width = max(map(len, [*families, "family"]))
    print(f"{'family':{width}}  tasks"
          + "".join(f"{c:>10}" for c in [*columns, "faults", "seconds"]))
    for family in families:
        group = [j for j in judgements if family in (j.family, "all")]
        counts = Counter(j.outcome for j in group)
        print(f"{family:{width}}  {len(group):5}" + "".join(f"{counts[c]:10}" for c in columns)
              + f"{sum(counts[f] for f in FAULTS):10}{sum(j.seconds for j in group):10.1f}")
    for j in judgements:
        if j.outcome != "right":
            print(f"{j.outcome}: {j.name}: {j.detail}")
    return int(any(j.outcome in ("wrong", *FAULTS) for j in judgements))
