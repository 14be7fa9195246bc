"""Has certcheck and cvc5 each judge the models that Spacer prints for Horn-clause tasks."""

import argparse
import json
import re
import statistics
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import BIN, measure
from benchmarks.tasks import find_tasks

RIGHT, WRONG, UNDECIDED = "right", "wrong", "undecided"
TOKEN = re.compile(r';[^\n]*|\|[^|]*\||"[^"]*"|[()]|[^\s();|"]+')
# Most models have quantifiers, and no one of cvc5's methods decides them all.
CVC5_METHODS: list[list[str]] = [[], ["--cegqi-nested-qe"], ["--full-saturate-quant"]]


def lists(text: str) -> Iterator[list[str]]:
    """The outermost parenthesised lists of SMT-LIB text, each as its tokens."""
    depth = 0
    tokens: list[str] = []
    for token in TOKEN.findall(text):
        depth += (token == "(") - (token == ")")
        if depth > 0 and not token.startswith(";"):
            tokens.append(token)
        elif token == ")":
            yield tokens + [token]
            tokens = []


def clause_queries(problem: str, model: str) -> Iterator[str]:
    """For each clause, a script that is unsat if the model satisfies it.

    It is put together from the two texts, so that nothing in it comes from certcheck.
    """
    printed = " ".join(next(lists(model))[1:-1]).replace(":weight 0", ":qid q")
    definitions = {tokens[2].strip("|"): tokens for tokens in lists(printed)}
    prelude = ["(set-logic ALL)"]
    for tokens in lists(problem):
        if tokens[1] == "declare-fun":
            parameters = " ".join(f"(x{k} {sort})" for k, sort in enumerate(tokens[4:-3]))
            default = [f"(define-fun {tokens[2]} ({parameters}) Bool true)"]
            prelude.append(" ".join(definitions.get(tokens[2].strip("|"), default)))
        elif tokens[1] == "assert":
            yield "\n".join([*prelude, f"(assert (not {' '.join(tokens[2:-1])}))", "(check-sat)"])


def ask_cvc5(query: str, seconds: float) -> str:
    for method in CVC5_METHODS:
        command = ["cvc5", "--lang=smt2", f"--tlimit={round(seconds * 1000)}", *method]
        run = subprocess.run(command, input=query, capture_output=True, text=True, check=False)
        if run.stdout.strip() in ("sat", "unsat"):
            return WRONG if run.stdout.strip() == "sat" else RIGHT
    return UNDECIDED


def cvc5_verdict(problem: Path, model: Path, seconds: float) -> str:
    verdict = RIGHT
    for query in clause_queries(problem.read_text("utf-8"), model.read_text("utf-8")):
        answer = ask_cvc5(query, seconds)
        if answer == WRONG:
            return WRONG
        if answer == UNDECIDED:
            verdict = UNDECIDED
    return verdict


def has_model(problem: Path, model: Path, seconds: float) -> bool:
    if not model.exists():
        limit = f"-T:{max(1, round(seconds))}"
        model.parent.mkdir(parents=True, exist_ok=True)
        model.write_text(measure(["z3", "-model", limit, "fp.engine=spacer", problem]).output,
                         "utf-8")
    return model.read_text("utf-8").startswith("sat")


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench models", description=__doc__)
    parser.add_argument("folder", type=Path, help="the tasks: tasks.tsv, or every .smt2 below it")
    parser.add_argument("--timeout", type=float, default=15, help="seconds for each solver run")
    parser.add_argument("--models", type=Path, help="keep Spacer's models here, and reuse them")
    parser.add_argument("--bin", type=Path, default=BIN, help="where certcheck is")
    options = parser.parse_args(argv)

    pairs: Counter[tuple[str, str]] = Counter()
    seconds = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in [task.file for task in find_tasks(options.folder) if task.spacer == "sat"]:
            problem = options.folder / name
            model = (options.models or Path(scratch)) / f"{name}.model"
            if not has_model(problem, model, options.timeout):
                continue
            cost = measure([options.bin / "certcheck", problem, model, "--format", "json",
                            "--timeout", str(options.timeout)])
            verdict = json.loads(cost.output)["verdict"] if cost.output else "crash"
            ours = {"safe": RIGHT, "invalid": WRONG, "unknown": UNDECIDED}.get(verdict, verdict)
            theirs = cvc5_verdict(problem, model, options.timeout)
            if (ours, theirs) != (RIGHT, RIGHT):
                print(f"{name}: certcheck {ours}, cvc5 {theirs}", flush=True)
            pairs[ours, theirs] += 1
            seconds.append(cost.cpu_seconds)
    if not seconds:
        parser.error("Spacer printed no model for any task in this folder")

    print(f"\n{'certcheck':<11}{'cvc5':<11}models")
    for (ours, theirs), count in pairs.most_common():
        print(f"{ours:<11}{theirs:<11}{count:>6}")
    print(f"\n{len(seconds)} models; certcheck's processor time: "
          f"median {statistics.median(seconds):.2f} s, at most {max(seconds):.2f} s")
    return int(any(ours not in (RIGHT, WRONG) or theirs not in (ours, UNDECIDED)
                   for ours, theirs in pairs))
