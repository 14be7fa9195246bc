// What debug information and usage tell of a value's C name and type.
#pragma once

#include "analyzer/frontend/c/guess/guesses.hpp"

namespace polycert::c {

struct Description {
  std::string name;  // With the fields that lead to it.
  std::optional<View> view;
  Variable::Form form = Variable::Form::integer;
};

// Of the smallest part of a global or an `alloca` that holds these bytes. The name is empty for one
// that the compiler made.
Description describe(const llvm::Value& site, std::uint64_t begin, std::uint64_t end);

// Whether the operations that make or use an integer take it as signed or as unsigned.
std::optional<View> view_by_usage(const llvm::Value& value);

}  // namespace polycert::c
