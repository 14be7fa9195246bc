"""tidy.py BUILD FILE...: runs clang-tidy on the files, and on the project's headers in them.

clang-tidy spends most of its time on the standard headers, again for each file. So the files of a
folder are read as one translation unit, as far as their private names allow.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# In formatted code, a declaration at namespace scope begins in the first column.
DECLARATION = re.compile(r"^(?!namespace|template|using namespace)[A-Za-z\[][^(={;\n]*?"
                         r"(?<![\w:])([A-Za-z_]\w*) ?(?:[(={;]|\[\]|: )", re.MULTILINE)
ALIAS = re.compile(r"^using (\w+) = (.*);", re.MULTILINE)


def flags_of(build: Path) -> list[str]:
    """The include folders and macros of all the build's files together."""
    flags: dict[str, None] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        flags.update((word, None) for word in words if word.startswith(("-I", "-isystem", "-D")))
    return ["-std=c++20", *flags]


def names_in(file: Path) -> dict[str, str]:
    """What each name stands for: an alias may be repeated, and nothing else."""
    text = file.read_text()
    names = {name: str(file) for name in DECLARATION.findall(text) if not name.isupper()}
    return names | dict(ALIAS.findall(text))


def units_of(files: list[Path]) -> list[list[Path]]:
    """Groups the files of each folder so that a name has one meaning in a group."""
    units: list[tuple[list[Path], dict[str, str]]] = []
    for file in sorted(files):
        names = names_in(file)
        for members, taken in units:
            if members[0].parent == file.parent and taken | names == names | taken:
                members.append(file)
                taken.update(names)
                break
        else:
            units.append(([file], names))
    return sorted((members for members, _ in units), key=len, reverse=True)


def findings_in(unit: list[Path], flags: list[str]) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as merged:
        merged.writelines(f'#include "{file.resolve()}"  // NOLINT(bugprone-suspicious-include)\n'
                          for file in unit)
        merged.flush()
        source = merged.name if len(unit) > 1 else str(unit[0])
        run = subprocess.run(["clang-tidy", "--quiet", "--config-file=.clang-tidy", source, "--",
                              *flags], capture_output=True, text=True, check=False)
    errors = [line for line in run.stdout.splitlines() if " error: " in line]
    # Clang misses `typename` twice in PPL's header, recovers, and runs the checks all the same.
    if run.returncode == 0 or (errors and all("/ppl.hh:" in line for line in errors)):
        return ""
    if len(unit) > 1 and "[clang-diagnostic-error]" in run.stdout:
        # Two of the files clash after all.
        return findings_in(unit[::2], flags) + findings_in(unit[1::2], flags)
    return run.stdout or run.stderr or f"clang-tidy failed on {unit[0]}\n"


def main(build: str, *files: str) -> int:
    flags = flags_of(Path(build))
    units = units_of([Path(file) for file in files])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = "".join(pool.map(lambda unit: findings_in(unit, flags), units))
    print(f"{findings}clang-tidy read {len(files)} files as {len(units)} units")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
