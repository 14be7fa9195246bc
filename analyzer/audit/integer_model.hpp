// What the operators of `.w` mean under a program's options.
#pragma once

#include <string>

#include "analyzer/audit/transition.hpp"
#include "analyzer/numeric/interval.hpp"

namespace polycert::audit {

// The operands and the result of an operation.
constexpr Var var_a = 0;
constexpr Var var_b = 1;
constexpr Var var_r = 2;

struct IntegerModel {
  // Throws InputError, placed in `text`, unless it holds options only.
  explicit IntegerModel(std::string text = "");

  std::string name() const { return options.empty() ? "unbounded integers" : options; }
  Expr in_word(const Expr& e) const;
  // Holds where computing `e` from operands in the word fails no check.
  Expr passes(const Expr& e) const;
  // `r := expression`, which is `.w` text over a, b and r with no short-circuit around a check.
  Transition assignment(const std::string& expression) const;
  // `assume condition`.
  Transition test(const std::string& condition) const;

  std::string options;
  Interval word;
  bool is_strict = false;
};

// "a = 1, b = -2".
std::string describe_values(const std::vector<std::string>& names,
                            const std::vector<Integer>& values);

}  // namespace polycert::audit
