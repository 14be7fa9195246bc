// Spacer behind Z3's fixedpoint interface. Its answers need checking.
#pragma once

#include <span>

#include "analyzer/logic/solver.hpp"

struct _Z3_fixedpoint;
struct _Z3_func_decl;

namespace polycert {

// Z3's own transformations of the clauses are off: they lose the way back to a model.
class SpacerApi {
 public:
  using Relation = std::size_t;

  // A ground atom, and the earlier ones that it was derived from.
  struct Inference {
    std::optional<Relation> relation;  // The last inference has none: it derives `false`.
    std::vector<Z3Term> arguments;
    std::vector<std::size_t> premises;
  };

  explicit SpacerApi(Z3Context& context);
  ~SpacerApi();
  SpacerApi(const SpacerApi&) = delete;
  SpacerApi& operator=(const SpacerApi&) = delete;

  // With the sorts of these terms. Relations are numbered from 0.
  void declare(std::span<const Z3Term> parameters);
  Z3Term atom(Relation relation, std::span<const Z3Term> arguments);
  // For all values of the `constants`, the conjuncts of `body` imply the head. A query's is null.
  void add_clause(std::span<const Z3Term> constants, std::span<const Z3Term> body, Z3Term head);
  // `sat` if the clauses have a model. Z3 may overrun the deadline.
  Answer solve(const Deadline& deadline);

  // After `sat`.
  Z3Term interpretation(Relation relation, std::span<const Z3Term> parameters);
  // After `unsat`; empty if Z3's proof has another shape.
  std::vector<Inference> refutation();

 private:
  Z3Context& context_;
  _Z3_fixedpoint* engine_;
  _Z3_func_decl* failure_;
  std::vector<_Z3_func_decl*> relations_;
  bool has_arrays_ = false;
  Deadline deadline_;
};

}  // namespace polycert
