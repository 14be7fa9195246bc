"""Runs each generated family at a size and at ten times that.

`table` and `loop-free` measure certcheck alone, and the others verify with its check.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from benchmarks.growth import GROWTH_CASES
from benchmarks.measure import BIN, ROOT, measure
from benchmarks.plot import Axis, line_chart

SIZES = {
    "sequence": [200, 2000, 12500],
    "wide": [30, 300],
    "box": [6, 60, 64],
    "chain": [4, 40],
    "nest": [2, 20],
} | {family: case.sizes for family, case in GROWTH_CASES.items()}


@dataclass(frozen=True)
class Result:
    family: str
    tool: str
    size: int
    lines: int
    verdict: str
    seconds: float
    cpu_seconds: float
    mebibytes: float


def generate(family: str, size: int, generator: Path) -> bytes:
    if family in GROWTH_CASES:
        return GROWTH_CASES[family].generate(size).encode()
    return subprocess.check_output([sys.executable, generator, family, str(size)])


def run_one(family: str, size: int, options: argparse.Namespace) -> Result:
    """The quickest of the runs; a run of over five seconds is not repeated."""
    text = generate(family, size, options.generator)
    case = GROWTH_CASES.get(family)
    tool, suffix = (case.tool, case.suffix) if case else ("verify", ".w")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "input" + suffix)
        source.write_bytes(text)
        if tool == "certcheck":
            Path(f"{source}.cert").write_bytes(b"(set-info :certificate-version 1)\n")
        command = [options.bin / tool, source, "--timeout", str(options.timeout)]
        costs = [measure(command)]
        while len(costs) < options.runs and costs[-1].seconds < 5:
            costs.append(measure(command))
    last_lines = [cost.output.rstrip().rpartition("\n")[2] for cost in costs]
    verdicts = {line.partition(":")[0] or "CRASH" for line in last_lines}
    return Result(family, tool, size, text.count(b"\n"), "/".join(sorted(verdicts)),
                  min(cost.seconds for cost in costs), min(cost.cpu_seconds for cost in costs),
                  min(cost.mebibytes for cost in costs))


def table_row(result: Result, earlier: Sequence[Result]) -> str:
    row = (f"{result.family:<12}{result.tool:<10}{result.size:>7}{result.lines:>8}"
           f"  {result.verdict:<8}"
           f"{result.seconds:>9.3f}{result.cpu_seconds:>9.3f}{result.mebibytes:>8.0f}")
    for tenth in earlier:
        if tenth.family == result.family and abs(result.size / max(tenth.size, 1) - 10) < 0.05:
            row += (f"   {result.seconds / tenth.seconds:.1f} times the time, "
                    f"{result.cpu_seconds / tenth.cpu_seconds:.1f} the CPU, "
                    f"{result.mebibytes / tenth.mebibytes:.1f} the memory")
    return row


def plot(results: Sequence[Result]) -> str:
    series = {family: sorted((r.size, r.cpu_seconds) for r in results if r.family == family)
              for family in dict.fromkeys(r.family for r in results)}
    return line_chart("Time by the size of the input", Axis("size", True),
                      Axis("CPU seconds", True), series)


def parse_options(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench scale", description=__doc__)
    parser.add_argument("--family", action="append", choices=SIZES, help="only this; may repeat")
    parser.add_argument("--size", action="append", type=int, help="not the usual; may repeat")
    parser.add_argument("--runs", type=int, default=3, help="for each program; default 3")
    parser.add_argument("--timeout", type=float, default=60, help="for each run; default 60")
    parser.add_argument("--json", action="store_true", help="print a JSON list, not a table")
    parser.add_argument("--plot", type=Path, help="write an SVG plot to this file")
    parser.add_argument("--generator", type=Path,
                        default=ROOT.parent / "shared" / "tools" / "scale-program")
    parser.add_argument("--bin", type=Path, default=BIN)
    return parser.parse_args(argv)


def main(argv: list[str]) -> int:
    options = parse_options(argv)
    families = options.family or list(SIZES)
    if not set(families) <= GROWTH_CASES.keys() and not options.generator.is_file():
        print(f"error: there is no {options.generator}; see --generator", file=sys.stderr)
        return 3
    if not options.json:
        print(f"{'family':<12}{'tool':<10}{'size':>7}{'lines':>8}  {'verdict':<8}"
              f"{'seconds':>9}{'CPU':>9}{'MiB':>8}")
    results: list[Result] = []
    for family in families:
        for size in options.size or SIZES[family]:
            results.append(run_one(family, size, options))
            if not options.json:
                print(table_row(results[-1], results), flush=True)
    if options.json:
        print(json.dumps([asdict(result) for result in results], indent=1))
    if options.plot:
        options.plot.write_text(plot(results), encoding="utf-8")
    return int(any(result.verdict != "SAFE" for result in results))
