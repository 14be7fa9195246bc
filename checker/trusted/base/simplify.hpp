// Replaces a term by an equal one that is easier to reason about.
#pragma once

#include <map>

#include "trusted/base/term.hpp"

namespace certcheck {

// Like Terms::make, but works out operations on constants, and reads a constant cell past the
// writes to other constant cells.
Term make_simplified(Terms& terms, Op op, std::vector<Term> args);

// An array that is `rest` with some constant cells overwritten.
struct Table {
  std::map<Integer, Term> cells;
  Term rest = nullptr;
};

Table as_table(Term array);

// Each cell from `first` to `last` holds a constant from `least` to `greatest`.
struct TableBounds {
  Integer first;
  Integer last;
  Integer least;
  Integer greatest;
};

// Missing if the table is empty, has a gap, or has a cell that is no constant.
std::optional<TableBounds> bounds_of(const Table& table);

}  // namespace certcheck
