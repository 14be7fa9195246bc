"""Turns the output of `scripts/bench kernel --json`, on standard input, into an SVG chart."""

import json
import sys

from benchmarks.plot import Axis, bar_chart

if __name__ == "__main__":
    ratios = {row["workload"]: row["ppl_seconds"] / row["seconds"] for row in json.load(sys.stdin)}
    sys.stdout.write(bar_chart("The kernel beside PPL 1.2", Axis("times as fast", True), ratios))
