// Translates a query into Z3's terms, through its API and never as text. If the query is
// satisfiable, given the axioms of its terms, so is the result. With no opaque term, the converse
// holds too.
#pragma once

#include <z3++.h>

#include "trusted/base/simplify.hpp"
#include "trusted/z3/query.hpp"

namespace certcheck {

class Translation {
 public:
  Translation(z3::context& context, const Query& query);

  const z3::expr& formula() const { return formula_; }
  size_t size() const { return images_.size(); }

  // Of any term, for reading its value from a model.
  z3::expr translate(Term root);

 private:
  using Cell = std::pair<Integer, Term>;

  std::vector<Term> operands(Term term);
  const z3::expr& image(Term term) const { return images_.at(term); }
  z3::expr_vector images(const std::vector<Term>& terms) const;
  z3::expr build(Term term);
  z3::expr unknown(Term term) const;
  z3::expr shared(Term term);
  z3::expr forall(Term term) const;
  z3::expr unless_by_zero(const char* name, const z3::expr& division) const;
  z3::expr select(Term term);
  z3::expr select_from_opaque(Term array, const z3::expr& index);
  z3::expr look_up(const z3::expr& index, const std::vector<Cell>& cells, size_t begin, size_t end,
                   const z3::expr& otherwise) const;
  z3::expr number(const Integer& value) const { return context_.int_val(value.text().c_str()); }

  z3::context& context_;
  std::unordered_set<Term> opaque_;
  std::unordered_map<Term, z3::expr> images_;
  std::unordered_map<Term, Table> tables_;  // For each Select that reads a large table.
  std::unordered_map<Term, std::optional<TableBounds>> bounds_;  // Of opaque arrays.
  std::vector<Term> axioms_;                                     // Of the terms met so far.
  z3::expr_vector conjuncts_;
  z3::expr formula_;
};

}  // namespace certcheck
