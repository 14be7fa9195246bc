"""Runs verify beside Z3's Spacer on the Horn-clause tasks in a folder."""

import argparse
import json
import os
import queue
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.race import (DECIDED, FAULTS, GRACE_SECONDS, OURS, Result, parse_race_options,
                             publish, run_pinned)
from benchmarks.tasks import Task, find_tasks

PEER = "spacer"
CHECK_SECONDS = 120.0


def run_ours(task: Task, options: argparse.Namespace, cores: str) -> Result:
    """The time includes verify's own check. A second certcheck run, not timed, must agree."""
    path = options.folder / task.file
    with tempfile.TemporaryDirectory() as scratch:
        certificate = Path(scratch) / "task.cert"
        run = run_pinned([options.bin / "verify", path, "--timeout", str(options.timeout),
                          "--format", "json", "--cert-file", certificate, *options.flags],
                         cores, options.timeout + GRACE_SECONDS)
        answer = run.answer(*DECIDED)
        stage = ""
        if answer in DECIDED:
            stage = json.loads(run.output)["stage"]
            check = run_pinned([options.bin / "certcheck", path, certificate], cores, CHECK_SECONDS)
            if check.status != run.status:
                answer = "invalid"
            elif run.seconds > options.timeout:
                answer = "late"
    return Result(task.file, task.family, task.expected, OURS, answer, run.seconds, stage)


def run_peer(task: Task, options: argparse.Namespace, cores: str) -> Result:
    run = run_pinned(["z3", "fp.engine=spacer", options.folder / task.file], cores, options.timeout)
    answer = next((line for line in run.output.splitlines() if line in DECIDED), "unknown")
    return Result(task.file, task.family, task.expected, PEER, answer, run.seconds)


def run_all(tasks: Sequence[Task], options: argparse.Namespace) -> list[Result]:
    idle_cores: queue.SimpleQueue[str] = queue.SimpleQueue()
    usable = sorted(os.sched_getaffinity(0))
    for job in range(min(options.jobs, len(usable) // options.cores)):
        idle_cores.put(",".join(map(str, usable[job * options.cores:][:options.cores])))
    runners = [run_ours] if options.no_peer else [run_ours, run_peer]

    def run_task(task: Task) -> list[Result]:
        cores = idle_cores.get()
        try:
            return [runner(task, options, cores) for runner in runners]
        finally:
            idle_cores.put(cores)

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


def parse_options(argv: list[str]) -> argparse.Namespace:
    def names(text: str) -> list[str]:
        return text.split(",")

    parser = argparse.ArgumentParser(
        prog="scripts/bench horn", description=__doc__, allow_abbrev=False,
        epilog="Exits 1 if verify gave a wrong or invalid answer, crashed or overran.")
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR",
        help="holds .smt2 files, and perhaps a tasks.tsv with the columns file, family, expected")
    add("--jobs", type=int, default=1, metavar="N", help="tasks at once, each on its own core")
    add("--cores", type=int, default=1, metavar="N", help="for each task; default 1")
    add("--family", type=names, metavar="F[,F...]", help="only these families")
    add("--skip-family", type=names, default=[], metavar="F[,F...]", help="not these families")
    add("--expected", type=names, metavar="V[,V...]", help="only tasks that are sat, unsat or open")
    add("--no-peer", action="store_true", help="leave Spacer out")
    add("--no-fallback", action="store_true", help="pass --no-fallback to verify")
    options = parse_race_options(parser, argv, "horn-cactus.svg")
    if options.jobs <= 0:
        parser.error("--jobs must be positive")
    if not 0 < options.cores <= len(os.sched_getaffinity(0)):
        parser.error("--cores must be positive, and at most the cores there are")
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
    publish(results, Result.is_solved, f"{len(tasks)} Horn-clause tasks", options)
    return int(any(r.tool == OURS and r.answer != "refused" for r in problems))
