// SMT-LIB's sorts: Int, Bool, and the aliases that `define-sort` gives them.
#pragma once

#include <variant>

#include "analyzer/frontend/horn/scoped_table.hpp"
#include "analyzer/frontend/horn/sexpr.hpp"
#include "analyzer/ir/expr.hpp"

namespace polycert::horn {

// Every member throws InputError on bad input.
class SortTable {
 public:
  void define(const Sexpr& name, const Sexpr& parameters, const Sexpr& body);
  ExprType read(const Sexpr& sort) const;

  std::size_t size() const { return aliases_.size(); }
  void truncate(std::size_t count) { aliases_.truncate(count); }

 private:
  // No supported sort has parts, so an alias stands for a sort or for one of its own parameters.
  using Resolved = std::variant<ExprType, std::size_t>;
  using Parameters = std::unordered_map<std::string_view, std::size_t>;
  struct Alias {
    std::size_t arity;
    Resolved body;
  };

  Resolved resolve(const Sexpr& sort, const Parameters& parameters) const;

  ScopedTable<Alias> aliases_;
};

[[noreturn]] void refuse_sort(const Sexpr& sort, Position at);

}  // namespace polycert::horn
