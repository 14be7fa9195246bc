#include "tests/c/generator.hpp"

#include <fmt/core.h>

#include <functional>
#include <random>
#include <vector>

namespace polycert::test {

namespace {

using fmt::format;
using std::string;
using Words = std::vector<string>;

constexpr const char* prelude = R"(#include <assert.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#define SHOW(e) show((long long)(e))
#define EXIT_UNLESS(e) ((e) ? (void)0 : exit(0))
#define FROM(i, start) for (i = start;; i++)
enum colour { RED, GREEN = 5, BLUE };
enum sign { DOWN = -1, UP = 1 };
long input(void);
void show(long long);
static unsigned counter;
static unsigned bump(void) { return counter += 3; }
static const char text[] = "a\tb\377\"";
static const short table[6] = {7, [3] = -9, 300};
)";

// The pieces of one `format` call are drawn in the compiler's order, so a seed means the same
// program only for one compiler.
class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed) {}

  string program(int cases) {
    string text = prelude;
    for (int i = 0; i < 4; ++i) {
      text += format("{} {} = {};\n", type(), scope_.scalars.emplace_back(fresh("g")), literal());
    }
    text += "int zeros[70];\n";
    scope_.arrays.push_back({"zeros", "int", "70"});
    for (int i = 0; i < 4; ++i) text += helper();
    string dispatch;
    for (int i = 0; i < cases; ++i) {
      const string start = nested([&] {
        string inputs;
        for (int k = 0; k < 3; ++k) inputs += declare(type(), "input()");
        return inputs + block(7, 3);
      });
      text += format("static void case_{}(void) {{\n{}}}\n", i, start);
      dispatch += format("case {0}: case_{0}(); break;\n", i);
    }
    return text + "void run(void) {\nswitch (input()) {\n" + dispatch + "}\n}\n";
  }

 private:
  struct Array {
    string name;
    string type;
    string length;
  };
  struct Scope {
    Words scalars;
    std::vector<Array> arrays;
    string result;  // What follows `return`.
    bool can_break = false;
    bool is_in_loop = false;
  };
  struct Helper {
    string name;
    string type;  // Of its array and its pointer.
  };

  int below(int limit) { return static_cast<int>(random_() % limit); }
  bool one_in(int n) { return below(n) == 0; }
  template <class T>
  T pick(const std::vector<T>& list) {
    return list[below(list.size())];
  }
  string one_of(const Words& words) { return pick(words); }
  string fresh(const string& stem) { return stem + std::to_string(++names_); }

  string nested(const std::function<string()>& inner) {
    const Scope outer = scope_;
    string text = inner();
    scope_ = outer;
    return text;
  }

  string type() {
    return one_of({"bool", "char", "signed char", "uint8_t", "short", "uint16_t", "int", "int",
                   "unsigned", "unsigned", "long", "unsigned long", "long long", "uint64_t",
                   "enum colour", "enum sign", "__int128", "unsigned __int128"});
  }

  string literal() {
    if (!one_in(4)) return std::to_string(1 + below(9));
    return one_of({"0", "-1", "-8", "255", "0xF0u", "0x5A5A", "65536L", "INT_MAX", "INT_MIN",
                   "UINT_MAX", "LONG_MIN", "ULONG_MAX", "'\\xff'", "BLUE", "DOWN", "sizeof(long)",
                   "~3u", "true"});
  }

  // Past the end only by one, where ASan is sure to notice; UBSan sees any index into an array.
  string index(const string& length, int depth) {
    if (one_in(25)) return format("(unsigned){} % ({} + 1)", expression(depth), length);
    return format("(unsigned){} % {}", expression(depth), length);
  }

  string cell(int depth) {
    const Array array = pick(scope_.arrays);
    if (array.name != "cells" && one_in(30)) return array.name + "[" + expression(depth) + " % 4]";
    return format("{}[{}]", array.name, index(array.length, depth));
  }

  // It always holds a variable, since compilers fold constants without the sanitizers' checks.
  string expression(int depth) {
    if (depth <= 0) return pick(scope_.scalars);
    const auto part = [&] { return expression(depth - 1 - below(2)); };
    const auto other = [&] { return one_in(2) ? literal() : part(); };
    switch (below(16)) {
      case 0: return format("(({}){})", type(), part());
      case 1: return format("({}{})", one_of({"-", "~", "!", "+"}), part());
      case 2:
        return format("({} {} {})", part(), one_of({"<", "<=", ">", ">=", "==", "!="}), other());
      case 3: return format("({} {} {})", part(), one_of({"&&", "||"}), part());
      case 4: return format("({} ? {} : {})", part(), part(), other());
      case 5: return format("({} {} {})", part(), one_of({"&", "|", "^"}), literal());
      case 6: return format("({} {} {})", part(), one_of({"/", "%"}), divisor(depth - 1));
      case 7: return format("({} {} {})", part(), one_of({"<<", ">>", ">>"}), count(depth - 1));
      case 8: return cell(depth - 1);
      case 9: return format("{}[{}]", one_of({"text", "table"}), index("6", depth - 1));
      case 10: return format("(!{} {} !{})", part(), one_of({"&", "|", "^"}), part());
      case 11: return format("({} - {})", literal(), part());
      case 12:
        return one_in(3) ? format("abs((int){})", part()) : format("({}, {})", part(), part());
      default: return format("({} {} {})", part(), one_of({"+", "-", "*"}), other());
    }
  }

  string divisor(int depth) {
    if (one_in(2)) return one_of({"2", "7", "-3", "-1", "10u", "16L"});
    return one_in(3) ? expression(depth) : "(" + expression(depth) + " | 1)";
  }

  string count(int depth) {
    if (one_in(12)) return one_of({"31", "32", "63", expression(depth)});
    return one_in(2) ? std::to_string(below(9))
                     : format("({} & {})", expression(depth), one_of({"7", "31"}));
  }

  string declare(const string& type, const string& value) {
    const string name = fresh("v");
    scope_.scalars.push_back(name);
    return format("{0} {1} = {2}; SHOW({1});\n", type, name, value);
  }

  string update(const string& target) {
    switch (below(7)) {
      case 0: return target + one_of({"++", "--"});
      case 1: return one_of({"++", "--"}) + target;
      case 2: return format("{} {} {}", target, one_of({"/=", "%="}), divisor(1));
      case 3: return format("{} {} {}", target, one_of({"<<=", ">>="}), count(1));
      case 4: return format("{} {} {}", target, one_of({"&=", "|=", "^="}), literal());
      default:
        return format("{} {} {}", target, one_of({"=", "=", "+=", "-=", "*="}), expression(2));
    }
  }

  // Its variable is new, so that nothing else in the expression uses it.
  string side_effect() {
    const string name = fresh("s");
    const string effect = "(" + update(name) + ")";
    const string use =
        one_of({format("{} + {}", expression(1), effect), format("{} && {}", expression(1), effect),
                format("{} || {} > 2", expression(1), effect),
                format("{} ? {} : {}", expression(1), effect, name),
                format("({}, {})", effect, name), format("({{ int t = {}; t / 2; }})", effect)});
    return format("{0} {1} = {2}; SHOW({3}); SHOW({1});\n", type(), name, expression(1), use);
  }

  string array_declaration() {
    Array array{fresh("a"), type(), std::to_string(2 + below(4))};
    string text;
    if (one_in(2)) {
      text = format("{} {}[{}] = {{{}, [1] = {}}};\n", array.type, array.name, array.length,
                    expression(1), literal());
    } else {
      const string length = format("{} + ({} & 3)", one_in(8) ? 0 : 1, expression(1));
      array.length = format("(sizeof {0} / sizeof {0}[0])", array.name);
      text = format("{0} {1}[{2}]; for (int i = 0; i < {3}; i++) {1}[i] = i;\n", array.type,
                    array.name, length, array.length);
    }
    scope_.arrays.push_back(array);
    return text + format("SHOW({});\n", array.length);
  }

  // MSan sees a read only if the value is used, and poisons a variable only once in each call.
  string uninitialized() {
    const string name = fresh("u");
    if (scope_.is_in_loop) return "SHOW(bump());\n";
    switch (below(3)) {
      case 0: return format("long {0}; if ({1}) {0} = 4; SHOW({0});\n", name, expression(1));
      case 1:
        return format("if (!{1}) goto {0}; {{ long {0} = 5; {0}: SHOW({0}); }}\n", name,
                      expression(1));
      default:
        return format("long {0}[3]; {0}[{1}] = 1; {0}[{2}] = 2; SHOW({0}[{3}]);\n", name,
                      index("3", 0), index("3", 0), index("2", 0));
    }
  }

  string call() {
    if (helpers_.empty()) return "SHOW(bump() - 1);\n";
    const Helper helper = pick(helpers_);
    const string name = fresh("p");
    return format(
        "{0} {1} = 1, {1}s[3] = {{2, 3}}; SHOW({2}({3}, {4}, {1}s, {5})); SHOW({1}); "
        "SHOW({1}s[0]); SHOW({1}s[1]); SHOW({1}s[2]);\n",
        helper.type, name, helper.name, expression(1), one_in(2) ? "input()" : expression(1),
        one_in(2) ? "&" + name : format("&{}s[{}]", name, index("3", 0)));
  }

  string loop(int depth) {
    const string i = fresh("i");
    const string body = nested([&] {
      scope_.can_break = scope_.is_in_loop = true;
      return block(2, depth - 1);
    });
    const string test = one_in(3) ? " && " + expression(2) : "";
    switch (below(6)) {
      case 0: return format("for (int {0} = 0; {0} < 3{1}; {0}++) {{\n{2}}}\n", i, test, body);
      case 1: return format("int {0} = 3; while ({0}--{1}) {{\n{2}}}\n", i, test, body);
      case 2: return format("int {0} = 0; do {{\n{2}}} while (++{0} < 2{1});\n", i, test, body);
      case 3: return format("int {0}; FROM({0}, 1) {{ if ({0} > 2) break;\n{1}}}\n", i, body);
      case 4: return format("do {{\n{}}} while (0);\n", body);
      default:
        return format(
            "int {0} = 0; if ({1}) goto {0}; for (; {0} < 2;) {{ SHOW({0}); {0}: {0}++;\n{2}}}\n",
            i, expression(1), body);
    }
  }

  string switch_statement(int depth) {
    string text = format("switch ({} % 5) {{\n", expression(1));
    const int fallback = below(5);
    int position = 0;
    for (const char* label : {"case -1:", "case RED:", "case 1 ... 2:", "case 2 + 2:"}) {
      text += nested([&] {
        scope_.can_break = true;
        return format("{} {{\n{}}} {}\n", position++ == fallback ? "default:" : label,
                      block(1, depth - 1), one_of({"break;", ""}));
      });
    }
    return text + "}\n";
  }

  string jump() {
    Words jumps{"return " + scope_.result, one_in(4) ? "exit(0)" : "SHOW(0)"};
    if (scope_.can_break) jumps.insert(jumps.end(), 3, "break");
    if (scope_.is_in_loop && scope_.can_break) jumps.insert(jumps.end(), 3, "continue");
    return format("if ({} > 2) {};\n", expression(1), pick(jumps));
  }

  string compound(int depth) {
    const auto inner = [&] { return nested([&] { return block(2, depth - 1); }); };
    const string label = fresh("l");
    switch (below(7)) {
      case 0: return format("if ({}) {{\n{}}}\n", expression(2), inner());
      case 1: return format("if ({}) {{\n{}}} else {{\n{}}}\n", expression(2), inner(), inner());
      case 2: return switch_statement(depth);
      case 3:
        return format("{{ {} {} = {}; {{\n{}}} }}\n", type(), "g" + std::to_string(1 + below(4)),
                      literal(), inner());
      case 4:
        return format(
            "{{ int {0} = 0; {0}: if (++{0} > 2) goto {0}_end; SHOW({1}); goto {0}; {0}_end:; }}\n",
            label, update(pick(scope_.scalars)));
      default: return loop(depth);
    }
  }

  string statement(int depth) {
    switch (below(depth > 0 ? 19 : 14)) {
      case 0: return declare(type(), expression(2));
      case 1: return declare("static " + type(), literal());
      case 2: return array_declaration();
      case 3: return side_effect();
      case 4: return one_in(2) ? uninitialized() : jump();
      case 5: return call();
      case 6: return jump();
      case 7:
        return format("{}((({}) & 1) || {}); SHOW(1);\n", one_of({"assert", "EXIT_UNLESS"}),
                      expression(1), one_in(2) ? "0" : expression(1));
      case 8: return format("SHOW({});\n", update(cell(1)));
      case 9:
      case 10: {
        const string target = pick(scope_.scalars);
        return format("{}; SHOW({});\n", update(target), target);
      }
      case 11: return format("SHOW({});\n", update(pick(scope_.scalars)));
      case 12:
      case 13: return format("SHOW({});\n", expression(3));
      default: return compound(depth);
    }
  }

  string block(int statements, int depth) {
    string text;
    for (int i = 0; i < statements; ++i) text += statement(depth);
    return text;
  }

  // Its pointer may alias a cell. It touches no global, so a call's operands are independent.
  string helper() {
    const Helper made{fresh("f"), type()};
    const string body = nested([&] {
      scope_ = {{"x", "y", "(*out)"}, {{"cells", made.type, "3"}}, "x"};
      const string start = block(3, 1);
      return start + "return " + expression(2) + ";\n";
    });
    helpers_.push_back(made);
    return format("static {0} {1}({2} x, {3} y, {4} cells[], {4} *out) {{\n{5}}}\n", type(),
                  made.name, type(), type(), made.type, body);
  }

  std::mt19937 random_;
  int names_ = 0;
  Scope scope_;
  std::vector<Helper> helpers_;
};

}  // namespace

string random_c_program(std::uint32_t seed, int cases) { return Generator(seed).program(cases); }

}  // namespace polycert::test
