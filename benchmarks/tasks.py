"""The Horn-clause tasks in a folder."""

import csv
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Task:
    file: str
    family: str
    expected: str
    spacer: str = "sat"  # Its recorded answer; without a record, it may have a model.


def find_tasks(folder: Path) -> list[Task]:
    """From tasks.tsv; without one, every .smt2 file, with its top folder as its family."""
    if (folder / "tasks.tsv").is_file():
        with open(folder / "tasks.tsv", encoding="utf-8", newline="") as table:
            return [Task(row["file"], row["family"], row["expected"], row.get("spacer_10s", "sat"))
                    for row in csv.DictReader(table, delimiter="\t")]
    paths = sorted(path.relative_to(folder) for path in folder.rglob("*.smt2"))
    return [Task(str(path), path.parent.parts[0] if path.parent.parts else ".", "open")
            for path in paths]
