"""Runs verify beside Frama-C's Eva on the assertions of the C files in a folder."""

import argparse
import json
import os
import re
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from benchmarks.race import (FAULTS, GRACE_SECONDS, OURS, Result, parse_race_options, publish,
                             run_pinned)

PEER = "eva"
# Without the last flag, a read of an uninitialised variable ends the run and proves anything.
EVA = ["frama-c", "-eva", "-eva-domains", "octagon", "-eva-no-print", "-eva-initialized-locals"]
# Eva assumes its other alarms away, as verify does with the kinds that it is not asked to check.
EVA_DOUBT = re.compile(r"(assertion|__FC_assert: precondition)[^\[]*got status (unknown|invalid)")


def result_of(path: Path, options: argparse.Namespace, tool: str, answer: str, seconds: float,
              stage: str = "") -> Result:
    file = path.relative_to(options.folder)
    family = file.parts[0] if len(file.parts) > 1 else "."
    return Result(str(file), family, "open", tool, answer, seconds, stage)


def run_ours(path: Path, options: argparse.Namespace) -> Result:
    run = run_pinned([options.bin / "verify", path, "--checks", "assert", "--format", "json",
                      "--timeout", str(options.timeout), *options.flags],
                     options.core, options.timeout + GRACE_SECONDS)
    answer = run.answer("safe", "unsafe")
    stage = json.loads(run.output)["stage"] if answer in ("safe", "unsafe") else ""
    if stage and run.seconds > options.timeout:
        answer = "late"
    return result_of(path, options, OURS, answer, run.seconds, stage)


def run_peer(path: Path, options: argparse.Namespace) -> Result:
    run = run_pinned([*EVA, path], options.core, options.timeout)
    if run.status not in (0, None):
        answer = "refused"
    elif run.status is None or EVA_DOUBT.search(" ".join(run.output.split())):
        answer = "unknown"
    else:
        answer = "safe"
    return result_of(path, options, PEER, answer, run.seconds)


def print_summary(results: Sequence[Result], tools: Sequence[str]) -> None:
    families = sorted({r.family for r in results})
    width = max(map(len, [*families, "family"]))
    columns = ("safe", "unsafe", "unknown", "refused")
    print(f"{'family':{width}}  {'tool':8}  tasks" + "".join(f"{c:>9}" for c in columns)
          + "   faults  seconds")
    for family in [*families, "all"]:
        for tool in tools:
            group = [r for r in results if r.tool == tool and family in (r.family, "all")]
            counts = Counter("unknown" if r.answer == "late" else r.answer for r in group)
            print(f"{family:{width}}  {tool:8}  {len(group):5}"
                  + "".join(f"{counts[c]:9}" for c in columns)
                  + f"{sum(counts[f] for f in FAULTS):9}{sum(r.seconds for r in group):9.1f}")
    stages = Counter(r.stage for r in results if r.stage and r.answer == "safe")
    if stages:
        print("proved by stage: " + ", ".join(f"{s} {n}" for s, n in stages.most_common()))


def parse_options(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench c", description=__doc__, allow_abbrev=False,
        epilog="Exits 1 if verify gave an invalid answer, crashed or overran.")
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="holds .c files, at any depth")
    add("--only", choices=[OURS, PEER], help="run one tool")
    add("--core", type=int, default=min(os.sched_getaffinity(0)), help="the core to run on")
    options = parse_race_options(parser, argv, "c-cactus.svg")
    if options.core not in os.sched_getaffinity(0):
        parser.error("--core must be one of this machine's")
    return options


def main(argv: list[str]) -> int:
    options = parse_options(argv)
    paths = sorted(options.folder.rglob("*.c"))
    if not paths:
        print(f"error: no .c files in {options.folder}", file=sys.stderr)
        return 3
    runners = {tool: run for tool, run in ((OURS, run_ours), (PEER, run_peer))
               if options.only in (None, tool)}
    results: list[Result] = []
    for done, path in enumerate(paths, 1):
        batch = [run(path, options) for run in runners.values()]
        results += batch
        print(f"[{done}/{len(paths)}] {batch[0].file}: "
              + ", ".join(f"{r.tool} {r.answer} {r.seconds:.2f} s" for r in batch), file=sys.stderr)
    print_summary(results, list(runners))
    for r in results:
        if r.tool == OURS and r.answer in (*FAULTS, "unsafe", "refused"):
            print(f"{r.answer}: {r.file}")
    publish(results, lambda r: r.answer == "safe", f"{len(paths)} C tasks", options)
    return int(any(r.answer in FAULTS for r in results))
