"""Inputs on which a tool's cost could grow much faster than their size. All are safe."""

import random
from collections.abc import Callable
from dataclasses import dataclass


def constant_table(cells: int) -> str:
    """Fills a table, reads it at an unknown index, and bounds the value."""
    lines = [f"array t[{cells}]"]
    lines += [f"t[{index}] := {(31 * index * index + 7 * index) % 251}" for index in range(cells)]
    lines += ["input i", f"assume 0 <= i & i < {cells}", "assert 0 <= t[i] & t[i] < 251"]
    return "\n".join(lines) + "\n"


def loop_free_code(length: int) -> str:
    """Sums, clamps, assertions, stores and divisions over eight variables."""
    names = [f"v{number}" for number in range(8)]
    lines = ["array a[101]"] + [f"input {x}; assume 0 <= {x} & {x} <= 100" for x in names]
    generator = random.Random(1)
    while len(lines) < length:
        x, y, z = generator.sample(names, 3)
        lines += [f"{x} := {y} + {z}", f"if {x} > 100 then {x} := 100 fi",
                  f"assert 0 <= {x} & {x} <= 100",
                  generator.choice([f"a[{x}] := {y}", f"print 1000 / ({x} + 1)"])]
    return "\n".join(lines[:length]) + "\n"


def horn_chain(predicates: int) -> str:
    """Each predicate holds of the successors of the one before."""
    lines = ["(set-logic HORN)"]
    lines += [f"(declare-fun p{number} (Int) Bool)" for number in range(predicates)]
    lines.append("(assert (p0 0))")
    lines += [f"(assert (forall ((x Int)) (=> (p{number - 1} x) (p{number} (+ x 1)))))"
              for number in range(1, predicates)]
    lines.append(f"(assert (forall ((x Int)) (=> (p{predicates - 1} x) (>= x 0))))")
    return "\n".join(lines) + "\n(check-sat)\n"


@dataclass(frozen=True)
class GrowthCase:
    """The programs for certcheck have no loop, so it gets a certificate with no invariant."""

    tool: str
    suffix: str
    generate: Callable[[int], str]
    sizes: list[int]


GROWTH_CASES = {
    "table": GrowthCase("certcheck", ".w", constant_table, [410, 4096]),
    "loop-free": GrowthCase("certcheck", ".w", loop_free_code, [200, 2000]),
    "horn-chain": GrowthCase("verify", ".smt2", horn_chain, [1000, 10000]),
}
