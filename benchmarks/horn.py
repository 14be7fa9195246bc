"""Runs verify beside Z3's Spacer on the Horn-clause tasks in a folder."""

import argparse
import contextlib
import csv
import json
import os
import queue
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from benchmarks.plot import cactus_plot

BUILD = Path(__file__).resolve().parent.parent / "build"
OURS, PEER = "polycert", "spacer"
DECIDED = ("sat", "unsat")
# These break verify's own promises, whatever the task's verdict is.
FAULTS = ("invalid", "crash", "overrun")
ANSWER_OF_STATUS = {0: "sat", 1: "unsat", 2: "unknown", 3: "refused", 4: "invalid"}
GRACE_SECONDS = 1.0
CHECK_SECONDS = 120.0


@dataclass(frozen=True)
class Task:
    file: str
    family: str
    expected: str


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


def find_tasks(folder: Path) -> list[Task]:
    """From tasks.tsv; without one, every .smt2 file, with its top folder as its family."""
    if (folder / "tasks.tsv").is_file():
        with open(folder / "tasks.tsv", encoding="utf-8", newline="") as table:
            return [Task(row["file"], row["family"], row["expected"])
                    for row in csv.DictReader(table, delimiter="\t")]
    paths = sorted(path.relative_to(folder) for path in folder.rglob("*.smt2"))
    return [Task(str(path), path.parent.parts[0] if path.parent.parts else ".", "open")
            for path in paths]


def run_pinned(command: Sequence[str | Path], core: int, limit: float) -> Run:
    start = time.monotonic()
    with subprocess.Popen(["taskset", "--cpu-list", str(core), *command], text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, start_new_session=True) as process:
        try:
            output = process.communicate(timeout=limit)[0]
        except subprocess.TimeoutExpired:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            return Run(None, "", time.monotonic() - start)
    return Run(process.returncode, output, time.monotonic() - start)


def run_ours(task: Task, options: argparse.Namespace, core: int) -> Result:
    """The time includes verify's own check. A second certcheck run, not timed, must agree."""
    path = options.folder / task.file
    with tempfile.TemporaryDirectory() as scratch:
        certificate = Path(scratch) / "task.cert"
        run = run_pinned([options.bin / "verify", path, "--timeout", str(options.timeout),
                          "--format", "json", "--cert-file", certificate, *options.flags],
                         core, options.timeout + GRACE_SECONDS)
        answer = "overrun" if run.status is None else ANSWER_OF_STATUS.get(run.status, "crash")
        stage = ""
        if answer in DECIDED:
            stage = json.loads(run.output)["stage"]
            check = run_pinned([options.bin / "certcheck", path, certificate], core, CHECK_SECONDS)
            if check.status != run.status:
                answer = "invalid"
            elif run.seconds > options.timeout:
                answer = "late"
    return Result(task.file, task.family, task.expected, OURS, answer, run.seconds, stage)


def run_peer(task: Task, options: argparse.Namespace, core: int) -> Result:
    run = run_pinned(["z3", "fp.engine=spacer", options.folder / task.file], core, options.timeout)
    answer = next((line for line in run.output.splitlines() if line in DECIDED), "unknown")
    return Result(task.file, task.family, task.expected, PEER, answer, run.seconds)


def run_all(tasks: Sequence[Task], options: argparse.Namespace) -> list[Result]:
    idle_cores: queue.SimpleQueue[int] = queue.SimpleQueue()
    for core in sorted(os.sched_getaffinity(0))[:options.jobs]:
        idle_cores.put(core)
    runners = [run_ours] if options.no_peer else [run_ours, run_peer]

    def run_task(task: Task) -> list[Result]:
        core = idle_cores.get()
        try:
            return [runner(task, options, core) for runner in runners]
        finally:
            idle_cores.put(core)

    results: list[Result] = []
    with ThreadPoolExecutor(idle_cores.qsize()) as pool:
        for done, batch in enumerate(pool.map(run_task, tasks), 1):
            results += batch
            answers = ", ".join(f"{r.tool} {r.answer} {r.seconds:.2f} s" for r in batch)
            print(f"[{done}/{len(tasks)}] {batch[0].file}: {answers}", file=sys.stderr)
    return results


def summary_row(name: str, results: Sequence[Result], timeout: float) -> list[str]:
    """PAR-2 is the mean time, where a task that is not solved counts as twice the limit."""
    solved = [r for r in results if r.is_solved()]
    penalised = sum(r.seconds if r.is_solved() else 2 * timeout for r in results)
    stages = Counter(r.stage for r in solved if r.stage)
    counts = [len(results), len(solved), *(sum(r.answer == a for r in solved) for a in DECIDED),
              sum(r.is_wrong() for r in results), sum(r.answer in FAULTS for r in results)]
    return [name, results[0].tool, *map(str, counts), f"{penalised / len(results):.2f}",
            ", ".join(f"{stage} {count}" for stage, count in stages.most_common())]


def print_summary(results: Sequence[Result], timeout: float) -> None:
    families = sorted({r.family for r in results})
    groups = [(family, [r for r in results if r.family == family]) for family in families]
    rows = [["family", "tool", "tasks", "solved", *DECIDED, "wrong", "faults", "PAR-2", "by stage"]]
    for name, group in [*groups, ("all", list(results))]:
        for tool in dict.fromkeys(r.tool for r in group):
            rows.append(summary_row(name, [r for r in group if r.tool == tool], timeout))
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        cells = [cell.rjust(width) if 2 <= index < len(row) - 1 else cell.ljust(width)
                 for index, (cell, width) in enumerate(zip(row, widths))]
        print("  ".join(cells).rstrip())


def save_results(results: Sequence[Result], path: Path) -> None:
    with open(path, "w", encoding="utf-8", newline="") as table:
        writer = csv.writer(table, delimiter="\t", lineterminator="\n")
        writer.writerow(field.name for field in fields(Result))
        for result in results:
            writer.writerow(f"{v:.3f}" if isinstance(v, float) else v for v in astuple(result))


def parse_options(argv: list[str]) -> argparse.Namespace:
    def names(text: str) -> list[str]:
        return text.split(",")

    parser = argparse.ArgumentParser(
        prog="scripts/bench horn", description=__doc__, allow_abbrev=False,
        epilog="Exits 1 if verify gave a wrong or invalid answer, crashed or overran.")
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR",
        help="holds .smt2 files, and perhaps a tasks.tsv with the columns file, family, expected")
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for one task; default 10")
    add("--jobs", type=int, default=1, metavar="N", help="tasks at once, each on its own core")
    add("--family", type=names, metavar="F[,F...]", help="only these families")
    add("--skip-family", type=names, default=[], metavar="F[,F...]", help="not these families")
    add("--expected", type=names, metavar="V[,V...]", help="only tasks that are sat, unsat or open")
    add("--no-peer", action="store_true", help="leave Spacer out")
    add("--no-fallback", action="store_true", help="pass --no-fallback to verify")
    add("--flags", type=shlex.split, default=[], help="for verify, as --flags='--domain grids'")
    add("--results", type=Path, metavar="FILE.tsv", help="save one line for each task and tool")
    add("--plot", type=Path, default=BUILD / "horn-cactus.svg", metavar="FILE.svg",
        help="the cactus plot; default build/horn-cactus.svg")
    add("--bin", type=Path, default=BUILD / "bin", metavar="DIR", help="holds verify and certcheck")
    options = parser.parse_args(argv)
    if options.timeout <= 0 or options.jobs <= 0:
        parser.error("--timeout and --jobs must be positive")
    for output in (options.results, options.plot):
        if output and not output.parent.is_dir():
            parser.error(f"there is no folder {output.parent}")
    if options.no_fallback:
        options.flags.append("--no-fallback")
    return options


def main(argv: list[str]) -> int:
    options = parse_options(argv)
    tasks = [task for task in find_tasks(options.folder)
             if task.family in (options.family or [task.family])
             and task.family not in options.skip_family
             and task.expected in (options.expected or [task.expected])]
    if not tasks:
        print(f"error: no such tasks in {options.folder}", file=sys.stderr)
        return 3
    results = run_all(tasks, options)
    print_summary(results, options.timeout)
    problems = [r for r in results if r.is_wrong() or r.answer in (*FAULTS, "refused")]
    for r in problems:
        print(f"{r.tool}: {r.file}: {r.answer}, expected {r.expected}")
    if options.results:
        save_results(results, options.results)
    times = {tool: [r.seconds for r in results if r.tool == tool and r.is_solved()]
             for tool in dict.fromkeys(r.tool for r in results)}
    title = f"{len(tasks)} Horn-clause tasks, one core and {options.timeout:g} s each"
    options.plot.write_text(cactus_plot(title, times), encoding="utf-8")
    print(f"cactus plot: {options.plot}")
    return int(any(r.tool == OURS and r.answer != "refused" for r in problems))
