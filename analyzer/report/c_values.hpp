// The state of a lowered program's run, as the C's variables and values.
#pragma once

#include <map>

#include "analyzer/frontend/c/translation.hpp"
#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// Of a bit pattern in the format of 32, 64 or 80 bits. It reads back exactly, or is "inf" or "nan"
// with its sign.
std::string floating_text(const Integer& pattern, std::uint32_t bits);

// `a[3]` for `a`, and `a[3].x` for `a[].x`.
std::string cell_name(std::string name, const Integer& index);

class CValues {
 public:
  CValues(const c::Translation& translation, const w::Program& program);

  std::uint32_t float_bits_of(Var var) const;
  // The initialised variables of these functions, innermost first, then the globals.
  std::vector<Binding> shown(const w::Memory& memory, std::vector<std::string_view> running) const;

 private:
  struct Known {
    const c::Variable* variable;
    Var var;
    std::optional<Var> object;
    std::optional<Var> flag;
  };
  using Index = std::optional<Integer>;

  static std::optional<Integer> read(const w::Memory& memory, std::optional<Var> var,
                                     const Index& index);
  std::optional<std::string> text_of(const w::Memory& memory, const Known& known,
                                     const Index& index) const;

  const c::Translation& translation_;
  const w::Program& program_;
  std::vector<const c::Variable*> variables_;  // By Var.
  std::map<std::string_view, std::vector<Known>> by_function_;
};

}  // namespace polycert
