"""Runs verify on a table of C tasks with known verdicts, on one core."""

import argparse
import csv
import re
import shlex
from pathlib import Path

from benchmarks.c_verdicts import Judgement, parse_options, publish, verify

COLUMNS = {"suite", "name", "expected", "arguments"}
# TACLeBench's tasks are whole programs.
SECONDS_BY_SUITE = {"tacle": 60}
DEFAULT_SECONDS = 10


def judge(task: dict[str, str], folder: Path, options: argparse.Namespace) -> Judgement:
    timeout = options.timeout or SECONDS_BY_SUITE.get(task["suite"], DEFAULT_SECONDS)
    verdict = verify(shlex.split(task["arguments"]), folder, timeout, options)
    outcome = verdict.answer
    if outcome in ("safe", "unsafe"):
        is_late = verdict.seconds > timeout
        outcome = "wrong" if outcome != task["expected"] else "unknown" if is_late else "right"
    return Judgement(task["suite"], task["name"], outcome, verdict.seconds,
                     f"{verdict.answer}: {verdict.detail}")


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench c-tasks", description=__doc__,
                                     allow_abbrev=False)
    add = parser.add_argument
    add("table", type=Path, metavar="TASKS.tsv",
        help="with the columns suite, name, expected and arguments")
    add("suites", nargs="+", metavar="SUITE=DIR", help="a suite to run, and its root")
    add("--match", default="", metavar="REGEX", help="run the tasks with this in their names")
    add("--timeout", type=float, metavar="SECONDS", help="for one task; default 10, tacle 60")
    options = parse_options(parser, argv)
    try:
        pattern = re.compile(options.match)
        with open(options.table, encoding="utf-8", newline="") as table:
            tasks = list(csv.DictReader(table, delimiter="\t"))
    except (OSError, re.error) as error:
        parser.error(str(error))
    if not tasks or not COLUMNS <= tasks[0].keys():
        parser.error(f"{options.table} is no table of tasks")
    folders = {}
    for given in options.suites:
        suite, _, folder = given.partition("=")
        if not folder or not Path(folder).is_dir():
            parser.error(f"{given} names no folder")
        if all(task["suite"] != suite for task in tasks):
            parser.error(f"{options.table} has no suite {suite}")
        folders[suite] = Path(folder)
    return publish((judge(task, folders[task["suite"]], options) for task in tasks
                    if task["suite"] in folders and pattern.search(task["name"])), [], options)
