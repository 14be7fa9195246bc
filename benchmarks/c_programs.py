"""Random C programs that work on memory, with one planted fault or none.

A program is made of the templates below, which are defined for all values. It adds what it computes
to a checksum, which it prints or, once SUMS is defined, asserts.
"""

import random
import re
from dataclasses import dataclass

INPUTS = 3  # A program reads at most one digit, which is below this.
INTEGERS = ["signed char", "unsigned char", "short", "unsigned short", "int", "unsigned", "long",
            "unsigned long long"]
FAULT_MARK = "/* the fault */"

# In a template: $T and $U are integer types, $F is a floating one, $N and $M are lengths, $S is a
# struct's tag and $f one of its integers, $V is a variable of that struct, and $L is a new label.
# Each $E is a new expression, and each $P a new place that holds an integer.
PRELUDE = """#include <assert.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
/* checksums */
typedef unsigned long long word;
struct node { $T value; struct node *next; };
static word sum;
static int choice;
static void mix(word x) { sum = (sum ^ x) * 1099511628211u + (sum >> 29); }
static void mix_real(double x) { word bits; memcpy(&bits, &x, sizeof bits); mix(bits); }
#define NEW(p, bytes) if (!(p = malloc(bytes))) exit(0)
static word twice(word x) { return 2 * x; }
static word flip(word x) { return ~x; }
static word gcd(word a, word b) { return b == 0 ? a : gcd(b, a % b); }
static word total(const struct node *n) { return n ? (word)n->value + 3 * total(n->next) : 0; }
static void drop(struct node *n) { if (n) { drop(n->next); free(n); } }
static void nest(int depth, word *out) {
  word mine[2] = {depth, *out};
  if (depth > 0) nest(depth - 1, &mine[depth % 2]);
  *out = mine[0] * 5 + mine[1];
}
static word add_all(int count, ...) {
  va_list list;
  va_start(list, count);
  word all = 0;
  while (count-- > 0) all = 7 * all + va_arg(list, word);
  va_end(list);
  return all;
}
static int by_size(const void *a, const void *b) { return *(short *)a - *(short *)b; }
static int *escape(int x) { int local = x, *p = &local; return p; }
"""

STATEMENTS = [
    "$P = $E;",
    "$P ^= $E;",
    "mix($E);",
    "struct $S copy = $V; copy.$f = $E; mix(copy.$f); $V = copy;",
    "word x = $E; $V = change_$S($V, x);",
    "struct $S *p; NEW(p, $N * sizeof *p); for (int i = 0; i < $N; i++) p[i] = $V;\n"
    "p[$E % $N].$f = 1; mix(p[$E % $N].$f); $V = p[$N - 1]; free(p);",
    "struct $S zero; memset(&zero, 0, sizeof zero); mix(zero.$f);\n"
    "memcpy(&zero, &$V, sizeof zero); mix(zero.$f);",
    "struct $S other = $V, *p = $E & 1 ? &other : &$V, **q = &p; (*q)->$f = $E; mix(other.$f);",
    "struct { $T tag; struct $S inner; } outer = {1, $V};\n"
    "char *p = (char *)&outer.inner - offsetof(__typeof__(outer), inner); mix(*($T *)p);",
    "$T a[$N] = {$E}, *end = a + $N; for ($T *p = a + 1; p < end; p++) *p = p[-1] + $E;\n"
    "mix(end[-1]); mix(end - a);",
    "$T grid[$N][$M] = {{$E}, {1, 2}}, (*row)[$M] = grid + $E % $N; (*row)[$E % $M] = 9;\n"
    "for (int i = 0; i < $N; i++) mix(grid[i][1]);",
    "int n = 1 + $E % 4; $T a[n][$M];\n"
    "for (int i = 0; i < n * $M; i++) a[i / $M][i % $M] = i; mix(a[$E % n][1]); mix(sizeof a);",
    "union { word all; $T part[8 / sizeof($T)]; unsigned char bytes[8]; } u = {$E};\n"
    "u.part[0] = $E; u.bytes[$E % 8] ^= 0x55; mix(u.all);",
    "$T x = $E; unsigned char *bytes = (unsigned char *)&x; bytes[$E % sizeof x] = 7; mix(x);",
    "union { float real; unsigned bits; } u = {(float)($E % 999) / 7}; mix(u.bits);",
    "$T *p = calloc($N, sizeof *p); if (!p) exit(0); p[1] = $E;\n"
    "if (!(p = realloc(p, ($N + $M) * sizeof *p))) exit(0);\n"
    "p[$N] = 3; mix(p[$E % ($N + 1)]); free(p);",
    "struct node *head = NULL, *n;\n"
    "for (int i = 0; i < $N; i++) { NEW(n, sizeof *n); *n = (struct node){$E, head}; head = n; }\n"
    "mix(total(head)); drop(head);",
    "$T *rows[$N];\n"
    "for (int i = 0; i < $N; i++) { NEW(rows[i], $M * sizeof($T)); rows[i][1] = i; }\n"
    "mix(rows[$E % $N][1]); for (int i = 0; i < $N; i++) free(rows[i]);",
    "struct { int n; $T cells[]; } *p; NEW(p, sizeof *p + $N * sizeof($T));\n"
    "for (p->n = 0; p->n < $N; p->n++) p->cells[p->n] = $E; mix(p->cells[$N - 1]); free(p);",
    "word (*table[])(word) = {twice, flip}; mix(table[$E % 2]($E));",
    "struct { word (*apply)(word); $T x; } call = {$E & 1 ? twice : flip, $E};\n"
    "mix(call.apply(call.x));",
    "mix(gcd($E % 1000, $E % 100));",
    "word out = $E; nest($N, &out); mix(out);",
    "mix(add_all($E % 3, $E, $E));",
    "$F x = ($F)($E % 2000) / 3 - 100, y = x * x + 0.1f; mix_real(y / 7 - x);\n"
    "mix(x < y); mix((long)(x * 10));",
    "$F x = $E; mix_real(x); mix_real((float)x); mix((word)(x / 4));",
    "char text[40] = \"ab\", number[24]; sprintf(number, \"%d\", (int)($E % 9999));\n"
    "strcat(text, number); mix(strlen(text)); mix(atoi(text + 2)); mix(strchr(text, 'b') - text);",
    "$T a[$N + 2] = {$E, 2, 3}; memmove(a + 1, a, $N * sizeof *a); mix(a[$E % $N]);",
    "short a[] = {$E, $E, $E, 5}; qsort(a, 4, sizeof *a, by_size); mix(a[1]);",
    "static $T calls; mix(calls = calls + $E);",
    "$T *p = ($T[]){$E, $E}; $U x = p[1]; mix(x); mix(p == p + 1);",
]

# Each $B is a new block.
COMPOUNDS = [
    "if ($E % 3) $B else $B",
    "for (int round = 0; round < 2; round++) $B",
    "switch ($E % 4) { case 0: $B case 1: $B break; default: mix(1); }",
    "int turns = 0; $L: $B if (++turns < 2) goto $L;",
    "if ($E % 4 == 0) goto $L; $B $L:;",
]

# A sanitizer sees each of these whenever it runs.
FAULTS = [
    ("bounds", "$T a[$N] = {0}; a[$N + $E % 2] = 1;"),
    ("bounds", "$T a[$N] = {0}, *p = a; for (int i = 0; i <= $N; i++) mix(*p++);"),
    ("bounds", "$T *p; NEW(p, $N * sizeof *p); p[$N] = 1;"),
    ("bounds", "$T *p; NEW(p, $N * sizeof *p); p[-1] = 1;"),
    ("bounds", "struct { $T a[$N]; $U next; } s = {0}; int i = $N; s.a[i] = 1;"),
    ("bounds", "$T grid[$N][$M] = {0}; int i = $M; mix(grid[0][i]);"),
    ("bounds", "int n = 1 + $E % 3; $T a[n]; a[n] = 1;"),
    ("bounds", "struct $S *p; NEW(p, sizeof *p - 1); *p = $V;"),
    ("bounds", "$T a[$N]; size_t n = sizeof a + 1; memset(a, 0, n);"),
    ("bounds", "char text[$N]; const char *s = \"0123456789\"; strcpy(text, s + 10 - $N);"),
    ("bounds", "char text[2] = {'a', 'b'}; mix(strlen(text));"),
    ("pointer", "struct $S *p = NULL; mix(p->$f);"),
    ("pointer", "struct $S *p; NEW(p, sizeof *p); *p = $V; free(p); mix(p->$f);"),
    ("pointer", "$T *p, *q; NEW(p, sizeof *p); q = p; free(p); free(q);"),
    ("pointer", "$T *p; NEW(p, $N * sizeof *p); free(p + 1);"),
    ("pointer", "void *p = &$V; free(p);"),
    ("pointer", "$T *p; NEW(p, sizeof *p); if (!realloc(p, 99)) exit(0); *p = 1;"),
    ("pointer", "$T *p; { $T inner = 1; p = &inner; } mix(*p);"),
    ("pointer", "mix(*escape(1));"),
    ("pointer", "$T *p[2]; for (int i = 0; i < 2; i++) { NEW(p[i], 8); *p[0] = 1; free(p[i]); }"),
    ("pointer", "int a[$N] = {0}, *p = (int *)((char *)a + 1 + $E % 3); mix(*p);"),
    ("pointer", "word (*f)(word) = (word (*)(word))gcd; mix(f(1));"),
    ("pointer", "char a[9] = {0}; size_t n = 2 + $N; memcpy(a + 1, a, n);"),
    ("conversion", "$F x = 1e20 + $E % 9; mix(($T)x);"),
    ("division", "$T a[$N] = {1}; mix($E / a[$N - 1]);"),
    ("overflow", "struct { int x; } s = {2147483647}, *p = &s; p->x += 1 + (int)($E % 3);"),
    ("uninitialized", "$T *p; NEW(p, $N * sizeof *p); p[0] = 1; if (p[$N - 1]) puts(\"\");"),
    ("uninitialized", "struct { $T x; $U y; } s, t; s.x = 1; t = s; if (t.y) puts(\"\");"),
    ("uninitialized", "$T *p = calloc(1, 8); if (!p || !(p = realloc(p, 64))) exit(0); "
                      "if (p[8 / sizeof *p]) puts(\"\");"),
    ("uninitialized", "union { char low; int all; } u; u.low = 1; if (u.all > 9) puts(\"\");"),
]

ENDING = """#ifdef SUMS
static const word sums[] = {SUMS};
assert(sum == sums[choice]);
#else
printf("%llu\\n", sum);
#endif
}
"""


@dataclass(frozen=True)
class Program:
    text: str
    kind: str  # Of the fault; empty if there is none. It may be in code that no run reaches.
    line: int


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        # The paths of each struct's integers. In a path, [#N] stands for any index below N.
        self.paths: dict[str, list[str]] = {}
        self.labels = 0
        self.fault = ""  # Until it is planted.

    def program(self) -> Program:
        kind, self.fault = self.random.choice(FAULTS) if self.random.randrange(3) else ("", "")
        text = "".join(self.struct(f"s{i}") for i in range(3))
        text = self.fill(PRELUDE) + text + "int main(void) {\n"
        if self.random.randrange(2):
            text += f"choice = getchar() - '0';\nif (choice < 0 || choice >= {INPUTS}) return 0;\n"
        for tag in self.paths:
            text += f"struct {tag} local_{tag} = global_{tag};\n"
        text += "".join(self.statement(2) for _ in range(8))
        if self.fault:
            text += self.planted()
        for tag, paths in self.paths.items():
            for path in paths:
                first = re.sub(r"#\d+", "0", path)
                text += f"mix(local_{tag}.{first}); mix(global_{tag}.{first});\n"
        line = text.count("\n", 0, text.find(FAULT_MARK)) + 1 if kind else 0
        return Program(text + ENDING, kind, line)

    def struct(self, tag: str) -> str:
        members, paths = [], []
        for name in "abcde"[:self.random.randint(2, 5)]:
            integer, length = self.random.choice(INTEGERS), self.random.randint(2, 4)
            shape = self.random.randrange(6)
            if shape == 0:
                members.append(f"{integer} {name}[{length}];")
                paths.append(f"{name}[#{length}]")
            elif shape <= 2:
                sign = self.random.choice(["signed", "unsigned"])
                members.append(f"{sign} {name} : {self.random.randint(2, 20)};")
                paths.append(name)
            elif shape == 3 and self.paths:
                inner = self.random.choice(list(self.paths))
                members.append(f"struct {inner} {name}[2];")
                paths += [f"{name}[#2].{path}" for path in self.paths[inner][:3]]
            elif shape == 4:
                members.append(f"union {{ word all; {integer} part; }} {name};")
                paths += [f"{name}.all", f"{name}.part"]
            else:
                members.append(f"{integer} {name};")
                paths.append(name)
        self.paths[tag] = paths
        return (f"struct {tag} {{ {' '.join(members)} }};\n"
                f"static struct {tag} global_{tag} = {{{self.random.randrange(99)}}};\n"
                f"static struct {tag} change_{tag}(struct {tag} s, word x) "
                f"{{ s.{self.path(tag)} = x; return s; }}\n")

    def path(self, tag: str) -> str:
        def index(length: re.Match[str]) -> str:
            if self.random.randrange(2):
                return str(self.random.randrange(int(length[1])))
            return f"(choice + {self.random.randrange(4)}) % {length[1]}"
        return re.sub(r"#(\d+)", index, self.random.choice(self.paths[tag]))

    def place(self) -> str:
        tag = self.random.choice(list(self.paths))
        return f"{self.random.choice(['local', 'global'])}_{tag}.{self.path(tag)}"

    def expression(self, depth: int) -> str:
        """Of the type `word`, in which nothing overflows."""
        if depth == 0:
            literal = f"{self.random.getrandbits(self.random.choice([3, 16, 64]))}u"
            return f"(word){self.random.choice([self.place(), self.place(), literal, 'choice'])}"
        left, right = (self.expression(self.random.randrange(depth)) for _ in range(2))
        return self.random.choice([
            f"({left} {self.random.choice('+-*&|^')} {right})",
            f"({left} {self.random.choice('+-*&|^')} {right})",
            f"({left} {self.random.choice(['<<', '>>'])} {right} % 64)",
            f"({left} {self.random.choice('/%')} ({right} | 1))",
            f"(word)({self.random.choice(INTEGERS)})({left} - {right})"])

    def fill(self, template: str, depth: int = 0) -> str:
        tag = self.random.choice(list(self.paths))
        self.labels += 1
        fixed = {"T": self.random.choice(INTEGERS), "U": self.random.choice(INTEGERS),
                 "F": self.random.choice(["float", "double", "long double"]),
                 "N": str(self.random.randint(2, 5)), "M": str(self.random.randint(2, 4)),
                 "S": tag, "f": self.path(tag), "L": f"label_{self.labels}",
                 "V": f"{self.random.choice(['local', 'global'])}_{tag}"}

        def piece(name: re.Match[str]) -> str:
            if name[1] == "E":
                return self.expression(self.random.randrange(3))
            if name[1] == "P":
                return self.place()
            if name[1] == "B":
                return "{\n" + self.statement(depth) + self.statement(depth) + "}"
            return fixed[name[1]]
        return re.sub(r"\$(\w)", piece, template)

    def planted(self) -> str:
        fault, self.fault = self.fill(self.fault), ""
        guard = self.random.choice(["", "", f"if (choice == {self.random.randrange(INPUTS)}) "])
        return f"{guard}{{ {fault} }} {FAULT_MARK}\n"

    def statement(self, depth: int) -> str:
        if self.fault and self.random.randrange(12) == 0:
            return self.planted()
        if depth > 0 and self.random.randrange(5) == 0:
            return f"{{ {self.fill(self.random.choice(COMPOUNDS), depth - 1)} }}\n"
        return f"{{ {self.fill(self.random.choice(STATEMENTS))} }}\n"


def generate(seed: int) -> Program:
    return Generator(seed).program()
