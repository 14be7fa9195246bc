// What a script has declared and defined so far: sorts, functions and named terms.
#pragma once

#include <memory>

#include "analyzer/frontend/horn/sorts.hpp"
#include "analyzer/ir/clauses.hpp"

namespace polycert::horn {

struct Function {
  enum class Kind : std::uint8_t { predicate, macro, rule_variable };
  Kind kind = Kind::predicate;
  std::vector<ExprType> parameters;
  ExprType result = Sort::boolean;
  PredicateId predicate = 0;

  // The rest is for macros. The body is read again at each use, and must then see only the
  // functions that it saw at first.
  std::vector<std::string_view> parameter_names;
  std::shared_ptr<const Sexpr> body;
  std::size_t visible_functions = 0;
};

struct Signature {
  // The sizes of the tables at a `push`.
  struct Mark {
    std::size_t sorts = 0;
    std::size_t functions = 0;
    std::size_t named_terms = 0;
    std::size_t repeated_names = 0;
  };

  // Throws InputError if the name is built in or taken.
  void add(const Sexpr& name, Function function);
  Mark mark() const;
  void restore(const Mark& mark);

  SortTable sorts;
  ScopedTable<Function> functions;
  // Macros without parameters. A term that is not closed has no body. Most names are only labels,
  // so a name that is open or repeated is refused where it is used, not where it is given.
  ScopedTable<Function> named_terms;
  ScopedTable<std::monostate> repeated_names;
};

}  // namespace polycert::horn
