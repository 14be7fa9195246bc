// The domains of linear congruences (Granger, 1991; see grid.cpp) and of linear equalities: Karr,
// "Affine Relationships among Variables of a Program" (1976). The second is the first with its
// congruences dropped after each operation. Both use the join as their widening.
#include "analyzer/domains/grids.hpp"

#include "analyzer/domains/grid.hpp"
#include "analyzer/domains/linearizer.hpp"

namespace polycert {

namespace {

class Grids {
 public:
  explicit Grids(bool keeps_congruences) : keeps_congruences_(keeps_congruences) {}

  bool is_bottom() const { return grid_.is_empty(); }
  bool includes(const Grids& other) const { return grid_.includes(other.grid_); }
  void make_bottom() { grid_ = Grid::empty(); }
  void join(const Grids& other) {
    grid_.join(other.grid_);
    restrict_to_domain();
  }
  void meet(const Grids& other) { grid_.meet(other.grid_); }
  void widen(const Grids& larger, const Thresholds& /*thresholds*/) { join(larger); }

  void assign_linear(Var var, const LinearForm& value) {
    grid_.assign(var, value);
    restrict_to_domain();
  }
  void constrain(const Facts& facts) {
    grid_.meet(facts);
    restrict_to_domain();
  }
  void forget(std::span<const Var> vars) {
    grid_.forget(vars);
    restrict_to_domain();
  }

  Interval bounds(const LinearForm& form) const { return residue(form).hull_within({}); }
  Residue residue(const LinearForm& form) const { return grid_.residue(form); }
  Facts facts() const { return grid_.facts(); }

  std::string describe(const Vocabulary& vocabulary) const {
    if (is_bottom()) return "false";
    const Facts all = facts();
    std::string text;
    for (const Constraint& equality : all.constraints) {
      text += "; " + to_infix(to_expr(equality), vocabulary.names);
    }
    for (const auto& [form, modulus] : all.congruences) {
      text += "; " + to_infix(to_expr(form - form.constant()), vocabulary.names) + " = " +
              euclid_mod(-form.constant(), modulus).str() + " mod " + modulus.str();
    }
    return text.empty() ? "true" : text.substr(2);
  }

 private:
  void restrict_to_domain() {
    if (!keeps_congruences_) grid_.drop_congruences();
  }

  Grid grid_;
  bool keeps_congruences_;
};

}  // namespace

State grids_domain() { return State(Linearized<Grids>(true)); }
State equalities_domain() { return State(Linearized<Grids>(false)); }

}  // namespace polycert
