"""What the benchmarks that run verify beside a peer share."""

import argparse
import contextlib
import csv
import os
import shlex
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from benchmarks.measure import BIN, BUILD
from benchmarks.plot import cactus_plot

OURS = "polycert"
DECIDED = ("sat", "unsat")
# These break verify's own promises, whatever the task's verdict is.
FAULTS = ("invalid", "crash", "overrun")
GRACE_SECONDS = 1.0


@dataclass(frozen=True)
class Result:
    file: str
    family: str
    expected: str
    tool: str
    answer: str
    seconds: float
    stage: str = ""

    def is_wrong(self) -> bool:
        return self.answer in DECIDED and self.expected in DECIDED and self.answer != self.expected

    def is_solved(self) -> bool:
        return self.answer in DECIDED and not self.is_wrong()


@dataclass(frozen=True)
class Run:
    status: int | None  # None if it had to be killed.
    output: str
    seconds: float

    def answer(self, safe: str, unsafe: str) -> str:
        """What verify's exit status says."""
        if self.status is None:
            return "overrun"
        answers = dict(enumerate([safe, unsafe, "unknown", "refused", "invalid"]))
        return answers.get(self.status, "crash")


def run_pinned(command: Sequence[str | Path], cores: int | str, limit: float) -> Run:
    """`cores` is one core's number, or a list such as "0,1"."""
    start = time.monotonic()
    with subprocess.Popen(["taskset", "--cpu-list", str(cores), *command], text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, start_new_session=True) as process:
        try:
            output = process.communicate(timeout=limit)[0]
        except subprocess.TimeoutExpired:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            return Run(None, "", time.monotonic() - start)
    return Run(process.returncode, output, time.monotonic() - start)


def parse_race_options(parser: argparse.ArgumentParser, argv: list[str],
                       plot: str) -> argparse.Namespace:
    add = parser.add_argument
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for one task; default 10")
    add("--flags", type=shlex.split, default=[], help="for verify, as --flags='--domain grids'")
    add("--results", type=Path, metavar="FILE.tsv", help="save one line for each task and tool")
    add("--plot", type=Path, default=BUILD / plot, metavar="FILE.svg",
        help=f"the cactus plot; default build/{plot}")
    add("--bin", type=Path, default=BIN, metavar="DIR", help="holds verify and certcheck")
    options = parser.parse_args(argv)
    if options.timeout <= 0:
        parser.error("--timeout must be positive")
    for output in (options.results, options.plot):
        if output and not output.parent.is_dir():
            parser.error(f"there is no folder {output.parent}")
    return options


def save_results(results: Sequence[Result], path: Path) -> None:
    with open(path, "w", encoding="utf-8", newline="") as table:
        writer = csv.writer(table, delimiter="\t", lineterminator="\n")
        writer.writerow(field.name for field in fields(Result))
        for result in results:
            writer.writerow(f"{v:.3f}" if isinstance(v, float) else v for v in astuple(result))


def publish(results: Sequence[Result], counts: Callable[[Result], bool], tasks: str,
            options: argparse.Namespace) -> None:
    """Writes the table, if it was asked for, and the plot of the results that count."""
    if options.results:
        save_results(results, options.results)
    times = {tool: [r.seconds for r in results if r.tool == tool and counts(r)]
             for tool in dict.fromkeys(r.tool for r in results)}
    title = f"{tasks}, one core and {options.timeout:g} s each"
    options.plot.write_text(cactus_plot(title, times), encoding="utf-8")
    print(f"cactus plot: {options.plot}")
