"""Runs a program once, and says what it cost."""

import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
BIN = BUILD / "bin"


@dataclass(frozen=True)
class Cost:
    """Child processes count too: their times add up, and the largest gives the memory."""

    status: int
    output: str
    seconds: float
    cpu_seconds: float
    mebibytes: float


def measure(command: Sequence[str | Path]) -> Cost:
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        start = time.perf_counter()
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output) as process:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Cost(process.returncode, output.read(), seconds, usage.ru_utime + usage.ru_stime,
                    usage.ru_maxrss / 1024)
