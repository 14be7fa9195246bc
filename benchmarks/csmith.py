"""Has verify confirm the checksum that GCC's build of a Csmith program prints, and refute another.

A program whose native run takes over a second is `slow`, and a further seed replaces it. Where
verify finds a failure of the program's own, it is `undefined` if a sanitizer finds one too, and
otherwise `disputed`.
"""

import argparse
import itertools
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.c_verdicts import (ADDRESS_SANITIZER, MEMORY_SANITIZER, Judgement, add_seed_options,
                                   build_sanitized, keep, parse_options, publish, run_sanitized,
                                   verify)

PRINTING = re.compile(r"platform_main_end\((.*), print_hash_value\);")


def native_checksum(sources: list[str], folder: Path) -> int | None:
    subprocess.run(["gcc", "-w", *sources, "-o", "native"], cwd=folder, check=True)
    try:
        run = subprocess.run([folder / "native"], capture_output=True, text=True, timeout=1,
                             check=True)
    except subprocess.TimeoutExpired:
        return None
    return int(run.stdout.removeprefix("checksum = "), 16)


def with_assertion(text: str, checksum: int) -> tuple[str, int]:
    """The program, and the line of its assertion."""
    text = "#include <assert.h>\n" + text
    printing = PRINTING.search(text)
    assert printing
    assertion = f"assert((uint32_t)({printing[1]}) == {checksum:#x}u);"
    return text.replace(printing[0], assertion), text.count("\n", 0, printing.start()) + 1


def is_undefined(sources: list[str], folder: Path) -> bool:
    for sanitizer in (ADDRESS_SANITIZER, MEMORY_SANITIZER):
        build_sanitized(sources, folder, sanitizer)
        if run_sanitized(folder).returncode != 0:
            return True
    return False


def judge(seed: int, folder: Path, options: argparse.Namespace) -> Judgement:
    name = f"csmith-{seed}"
    program, sources = folder / "p.c", ["p.c", "-I", str(options.include.resolve())]
    text = subprocess.run(["csmith", "--no-volatiles", "--no-argc", "--seed", str(seed)],
                          cwd=folder, capture_output=True, text=True, check=True).stdout
    program.write_text(text, encoding="utf-8")
    checksum = native_checksum(sources, folder)
    if checksum is None:
        return Judgement("slow", name, "slow", 0.0, "its native run takes over a second")
    seconds = 0.0
    for claim, expected in ((checksum, "safe"), (checksum ^ 1 << seed % 32, "unsafe")):
        planted, line = with_assertion(text, claim)
        program.write_text(planted, encoding="utf-8")
        verdict = verify(sources, folder, options.timeout, options)
        seconds += verdict.seconds
        outcome = verdict.answer
        if any((failure.kind, failure.line) != ("assert", line) for failure in verdict.failures):
            program.write_text(with_assertion(text, checksum)[0], encoding="utf-8")
            outcome = "undefined" if is_undefined(sources, folder) else "disputed"
        elif outcome in ("safe", "unsafe"):
            outcome = "right" if outcome == expected else "wrong"
        if outcome != "right":
            break
    return Judgement("csmith", name, outcome, seconds, f"{verdict.answer}: {verdict.detail}")


def judge_all(options: argparse.Namespace) -> Iterator[Judgement]:
    judged = 0
    for seed in itertools.count(options.seed):
        if judged >= options.count:
            return
        with tempfile.TemporaryDirectory() as folder:
            judgement = judge(seed, Path(folder), options)
            if judgement.outcome != "slow":
                judged += 1
                keep(judgement, Path(folder) / "p.c", options)
        yield judgement


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench csmith", description=__doc__,
                                     allow_abbrev=False)
    add_seed_options(parser, count=1000, timeout=60)
    parser.add_argument("--include", type=Path, default=Path("/usr/include/csmith"), metavar="DIR",
                        help="holds csmith.h")
    options = parse_options(parser, argv)
    if not (options.include / "csmith.h").is_file():
        parser.error(f"there is no csmith.h in {options.include}: install libcsmith-dev")
    return publish(judge_all(options), ["undefined", "disputed", "slow"], options)
