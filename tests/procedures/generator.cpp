#include "tests/procedures/generator.hpp"

#include <fmt/format.h>

#include <vector>

#include "analyzer/numeric/dice.hpp"

namespace polycert::test {

namespace {

constexpr int procedures = 3;

// The order in which arguments are evaluated is not fixed, so each draw has a statement to itself,
// or stands in a braced list.
class Generator {
 public:
  Generator(std::uint64_t seed, Style style) : dice_(seed), style_(style) {}

  std::string program() {
    std::string text = "array a[6] array b[4611686018427387904] := [5, -1, 0, 7]\n";
    for (current_ = 0; current_ < procedures; ++current_) {
      text += fmt::format("procedure p{}(u, x) returns (r, s) local (t) do\n", current_);
      text += block(2) + "od\n";
    }
    text += block(2);
    return text + block(2);
  }

 private:
  std::string pick(const std::vector<std::string>& choices) {
    return choices[dice_.below(choices.size())];
  }
  static std::string joined(const std::vector<std::string>& parts) {
    return fmt::format("{}", fmt::join(parts, " "));
  }

  std::string variable() {
    return current_ < procedures ? pick({"u", "x", "r", "s", "t", "y"}) : pick({"x", "y", "z"});
  }

  std::string number() {
    if (!style_.has_large_numbers || dice_.below(3) != 0)
      return pick({"0", "1", "2", "3", "-1", "6"});
    return pick({"4294967295", "9223372036854775807", "-9223372036854775808",
                 "18446744073709551615", "85070591730234615865843651857942052863",
                 "-85070591730234615865843651857942052864",
                 "340282366920938463463374607431768211455", "4607182418800017408", "1065353216"});
  }

  std::string width() {
    return style_.has_large_numbers ? pick({"1", "8", "32", "63", "64", "126", "127", "128"})
                                    : pick({"1", "3", "4"});
  }

  std::string cell() {
    if (dice_.below(4) == 0) return joined({"b[unsigned(", term(1), ", 62)]"});
    return joined({pick({"a", "b"}), "[unsigned(", term(1), ",", pick({"2", "2", "2", "3"}), ")]"});
  }

  std::string floating(int depth) {
    const std::string format = pick({"32", "64", "80"});
    if (dice_.below(2) == 0) {
      return joined({pick({"float_sqrt(", "float_from_integer(", "float_to_integer("}), term(depth),
                     ",", format, ")"});
    }
    return joined({pick({"float_add(", "float_divide(", "float_compare(", "float_remainder("}),
                   term(depth), ",", term(depth), ",", format, ")"});
  }

  std::string term(int depth) {
    switch (dice_.below(depth == 0 ? 5 : 14)) {
      case 0: return number();
      case 1: return dice_.below(2) == 0 ? number() : pick({"any(0, 1)", "any(-1, 1)"});
      case 2:
      case 3:
      case 4: return variable();
      case 5: return cell();
      case 6: return joined({pick({"unsigned(", "signed("}), term(depth - 1), ",", width(), ")"});
      case 7:
        return joined({pick({"bit_and(", "bit_or(", "bit_xor(", "shift_left(", "shift_right("}),
                       term(depth - 1), ",", term(depth - 1), ",", width(), ")"});
      case 8: return style_.has_large_numbers ? floating(depth - 1) : number();
      case 9: return joined({pick({"!(", "-("}), term(depth - 1), ")"});
      case 10: return condition(depth - 1);
      default:
        return joined({"(", term(depth - 1), pick({"+", "+", "-", "-", "*", "*", "*", "/", "mod"}),
                       term(depth - 1), ")"});
    }
  }

  std::string condition(int depth) {
    return joined({"(", term(depth),
                   pick({"<", "<=", "=", "<>", ">=", ">", "&", "|", "nand", "&&", "||"}),
                   term(depth), ")"});
  }

  std::string call() {
    const int callees = style_.has_recursion ? procedures : current_;
    if (callees == 0) return "skip";
    const std::string callee = fmt::format("p{}(", dice_.below(callees));
    const std::string targets = joined({variable(), ",", variable(), ":="});
    return joined({"call", pick({targets, targets, ""}), callee, term(1), ",", term(1), ")"});
  }

  std::string loop(int depth) {
    const std::string label = fmt::format("L{}", ++labels_);
    const std::string counter = "c" + label;
    if (dice_.below(2) == 0) {
      return joined({counter, ":= 0 while", counter, "< 3 do", counter, "++\n", block(depth), "if",
                     condition(0), "then break fi od"});
    }
    return joined({counter, ":= 0", label, ":", counter, "++\n", block(depth), "if", counter,
                   "< 3 goto", label});
  }

  std::string statement(int depth) {
    switch (dice_.below(depth == 0 ? 12 : 16)) {
      case 0: return joined({cell(), ":=", term(2)});
      case 1: return joined({"forget", variable(), "in -1, 1"});
      case 2:
        return joined({pick({"assert", "assert", "assume"}), condition(1), "|", condition(1)});
      case 3: {
        const std::string name = variable();
        return joined({pick({"assert", "assume"}), "-9 <=", name, "&", name, "<= 4294967295"});
      }
      case 4:
      case 5: return call();
      case 6: return pick({"array a[4]", "array a[8] := [1, 2]", "skip"});
      case 12:
        return joined(
            {"if", condition(1), "then\n", block(depth - 1), "else\n", block(depth - 1), "fi"});
      case 13: return loop(depth - 1);
      case 14:
        return joined({"if", condition(1), "then", current_ < procedures ? "return" : "end", "fi"});
      case 15: {
        const std::string label = fmt::format("L{}", ++labels_);
        return joined({"if", condition(1), "goto", label, block(depth - 1), label, ":"});
      }
      default: return joined({variable(), ":=", term(3)});
    }
  }

  std::string block(int depth) {
    std::string text;
    for (std::uint64_t left = 1 + dice_.below(4); left > 0; --left)
      text += statement(depth) + ";\n";
    return text;
  }

  Dice dice_;
  const Style style_;
  int current_ = 0;  // The procedure; their count at the top level.
  int labels_ = 0;
};

}  // namespace

std::string random_program(std::uint64_t seed, Style style) {
  return Generator(seed, style).program();
}

}  // namespace polycert::test
