// Z3's Horn engine, Spacer. Its answers need checking.
#pragma once

#include "smt/session.hpp"

struct _Z3_fixedpoint;
struct _Z3_func_decl;

namespace polycert::smt {

// Z3's own transformations of the clauses are off: they lose the way back to a model.
class HornEngine {
 public:
  using Relation = std::size_t;

  // A ground atom, and the earlier ones that it was derived from.
  struct Inference {
    std::optional<Relation> relation;  // The last inference has none: it derives `false`.
    std::vector<Term> arguments;
    std::vector<std::size_t> premises;
  };

  explicit HornEngine(Context& context);
  ~HornEngine();
  HornEngine(const HornEngine&) = delete;
  HornEngine& operator=(const HornEngine&) = delete;

  // With the sorts of these terms. Relations are numbered from 0.
  void declare(std::span<const Term> parameters);
  Term atom(Relation relation, std::span<const Term> arguments);
  // For all values of the `constants`. A query has a null head.
  void add_clause(std::vector<Term> constants, Term body, Term head);
  // `sat` if the clauses have a model. Z3 may overrun the deadline.
  Answer solve(Moment deadline);

  // After `sat`.
  Term interpretation(Relation relation, std::span<const Term> parameters);
  // After `unsat`; empty if Z3's proof has another shape.
  std::vector<Inference> refutation();

 private:
  Context& context_;
  _Z3_fixedpoint* engine_;
  _Z3_func_decl* failure_;
  std::vector<_Z3_func_decl*> relations_;
  bool has_arrays_ = false;
};

}  // namespace polycert::smt
