"""Compares verify with the sanitizers on generated C programs, each with one fault or none.

Where no native run fails, verify must confirm the checksums that they print. Otherwise it must
find the fault, with its kind and line, and nothing else.
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.c_programs import INPUTS, generate
from benchmarks.c_verdicts import (ADDRESS_SANITIZER, MEMORY_SANITIZER, Judgement, add_seed_options,
                                   build_sanitized, keep, parse_options, publish, run_sanitized,
                                   verify)


def judge(seed: int, folder: Path, options: argparse.Namespace) -> Judgement:
    program = generate(seed)
    (folder / "p.c").write_text(program.text, encoding="utf-8")
    needs_msan = program.kind == "uninitialized"
    build_sanitized(["p.c"], folder, MEMORY_SANITIZER if needs_msan else ADDRESS_SANITIZER)
    runs = [run_sanitized(folder, str(digit)) for digit in range(INPUTS)]
    complaints = [run.stderr for run in runs if run.returncode != 0]
    assert program.kind or not complaints, f"seed {seed} has a fault by mistake: {complaints[0]}"
    checksums = ", ".join(f"{run.stdout.strip() or 0}u" for run in runs)
    asserting = program.text.replace("/* checksums */", f"#define SUMS {checksums}")
    (folder / "p.c").write_text(asserting, encoding="utf-8")
    verdict = verify(["p.c"], folder, options.timeout, options)
    outcome = verdict.answer
    if outcome in ("safe", "unsafe"):
        expected = {(program.kind, program.line)} if complaints else set()
        outcome = "right" if {(f.kind, f.line) for f in verdict.failures} == expected else "wrong"
    truth = f"{program.kind} at line {program.line}" if complaints else "safe"
    return Judgement(program.kind if complaints else "none", f"faults-{seed}", outcome,
                     verdict.seconds, f"expected {truth}; {verdict.answer}: {verdict.detail}")


def judge_all(options: argparse.Namespace) -> Iterator[Judgement]:
    for seed in range(options.seed, options.seed + options.count):
        with tempfile.TemporaryDirectory() as folder:
            judgement = judge(seed, Path(folder), options)
            keep(judgement, Path(folder) / "p.c", options)
        yield judgement


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench c-faults", description=__doc__,
                                     allow_abbrev=False)
    add_seed_options(parser, count=1000, timeout=10)
    options = parse_options(parser, argv)
    return publish(judge_all(options), [], options)
