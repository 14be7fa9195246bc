// The only file that includes PPL's header, which is slow to compile.
#define PPL_NO_AUTOMATIC_INITIALIZATION
#include <map>
#include <numeric>
#include <ppl.hh>
#include <set>

#include "benchmarks/kernel/replay/trace.hpp"

namespace polycert::replay {

namespace {

namespace ppl = Parma_Polyhedra_Library;

// PPL's start-up changes the rounding mode, which its polyhedra do not need.
struct Library {
  Library() {
    ppl::initialize();
    ppl::restore_pre_PPL_rounding();
  }
};

mpz_class to_gmp(const Integer& value) { return mpz_class(value.str()); }
Integer from_gmp(const mpz_class& value) { return Integer::parse(value.get_str()); }

// A permutation of the dimensions, as map_space_dimensions takes it.
struct Permutation {
  std::vector<ppl::dimension_type> image;

  bool has_empty_codomain() const { return image.empty(); }
  ppl::dimension_type max_in_codomain() const { return image.size() - 1; }
  bool maps(ppl::dimension_type from, ppl::dimension_type& to) const {
    to = image[from];
    return true;
  }
};

struct Operands {
  ppl::Constraint_System constraints;
  ppl::Variables_Set vars;
  ppl::Linear_Expression form{ppl::DENSE};
  Permutation permutation;
};

struct Bound {
  bool exists = false;
  mpz_class numerator;
  mpz_class denominator;

  std::optional<Fraction> fraction() const {
    if (!exists) return std::nullopt;
    return Fraction::reduced(from_gmp(numerator), from_gmp(denominator));
  }
};

// One dimension for each variable of a trace.
class Space {
 public:
  explicit Space(const Trace& trace) {
    std::set<Var> seen;
    const auto see = [&](const LinearForm& form) {
      for (const auto& term : form.terms()) seen.insert(term.var);
    };
    for (const Step& step : trace.steps) {
      for (const Constraint& constraint : step.constraints) see(constraint.form);
      see(step.form);
      seen.insert(step.vars.begin(), step.vars.end());
      for (const auto& [from, to] : step.pairs) seen.insert({from, to});
    }
    vars_.assign(seen.begin(), seen.end());
  }

  std::size_t size() const { return vars_.size(); }

  Operands operands(const Step& step) const {
    Operands result;
    for (const auto& [form, is_equality] : step.constraints) {
      result.constraints.insert(is_equality ? expression(form) == 0 : expression(form) >= 0);
    }
    result.constraints.set_representation(ppl::DENSE);
    for (const Var var : step.vars) result.vars.insert(dimension(var));
    result.form = ppl::Linear_Expression(expression(step.form), ppl::DENSE);
    if (step.call == Call::rename) result.permutation = permutation(step.pairs);
    return result;
  }

  std::vector<Constraint> constraints(const ppl::Constraint_System& system) const {
    std::vector<Constraint> result;
    for (const ppl::Constraint& row : system) {
      LinearForm form(from_gmp(row.inhomogeneous_term()));
      for (std::size_t i = 0; i < row.space_dimension(); ++i) {
        const mpz_class& coefficient = row.coefficient(ppl::Variable(i));
        if (coefficient != 0) form.add_term(vars_[i], from_gmp(coefficient));
      }
      result.push_back({form, row.is_equality()});
    }
    return result;
  }

 private:
  std::size_t dimension(Var var) const {
    return std::ranges::lower_bound(vars_, var) - vars_.begin();
  }

  ppl::Linear_Expression expression(const LinearForm& form) const {
    ppl::Linear_Expression result(to_gmp(form.constant()));
    for (const auto& [var, coefficient] : form.terms()) {
      add_mul_assign(result, to_gmp(coefficient), ppl::Variable(dimension(var)));
    }
    return result;
  }

  // The targets that are not renamed are unconstrained, and take the places left vacant.
  Permutation permutation(const std::vector<std::pair<Var, Var>>& pairs) const {
    Permutation result{std::vector<ppl::dimension_type>(size())};
    std::iota(result.image.begin(), result.image.end(), 0);
    std::set<std::size_t> vacant;
    std::set<std::size_t> displaced;
    for (const auto& [from, to] : pairs) {
      result.image[dimension(from)] = dimension(to);
      vacant.insert(dimension(from));
      displaced.insert(dimension(to));
    }
    for (const auto& [from, to] : pairs) {
      vacant.erase(dimension(to));
      displaced.erase(dimension(from));
    }
    for (const std::size_t from : displaced)
      result.image[from] = vacant.extract(vacant.begin()).value();
    return result;
  }

  std::vector<Var> vars_;
};

class Machine {
 public:
  Machine(const Trace& trace, const Space& space)
      : space_(space), registers_(trace.registers, ppl::C_Polyhedron(space.size())) {
    answers_.reserve(trace.steps.size());
  }

  void execute(const Step& step, const Operands& with) {
    ppl::C_Polyhedron& target = registers_[step.target];
    ppl::C_Polyhedron& operand = registers_[step.operand];
    const auto var = [&] { return ppl::Variable(*with.vars.begin()); };
    switch (step.call) {
      case Call::universe: ppl::C_Polyhedron(space_.size()).m_swap(target); break;
      case Call::copy: copy(target, operand, step.is_last_use); break;
      case Call::tighten:
      case Call::meet_constraints:
        if (!step.constraints.empty()) target.add_constraints(with.constraints);
        break;
      case Call::meet: target.intersection_assign(operand); break;
      case Call::join: target.poly_hull_assign(operand); break;
      case Call::widen: widen(target, operand, with.constraints, step.is_last_use); break;
      case Call::assign: target.affine_image(var(), with.form); break;
      case Call::preimage: target.affine_preimage(var(), with.form); break;
      case Call::forget: target.unconstrain(with.vars); break;
      case Call::rename: target.map_space_dimensions(with.permutation); break;
      case Call::is_empty: answers_.emplace_back(target.is_empty()); break;
      case Call::includes: answers_.emplace_back(target.contains(operand)); break;
      case Call::entails: answers_.emplace_back(entails(target, with.constraints)); break;
      case Call::bounds: answers_.emplace_back(bounds(target, with.form)); break;
      case Call::constraints: answers_.emplace_back(target.minimized_constraints()); break;
    }
  }

  std::vector<Answer> answers() const {
    std::vector<Answer> result;
    for (const auto& answer : answers_) {
      if (const auto* truth = std::get_if<bool>(&answer)) {
        result.emplace_back(*truth);
      } else if (const auto* ends = std::get_if<Bounds>(&answer)) {
        result.emplace_back(Extent{ends->first.fraction(), ends->second.fraction()});
      } else {
        result.emplace_back(space_.constraints(std::get<ppl::Constraint_System>(answer)));
      }
    }
    return result;
  }

 private:
  using Bounds = std::pair<Bound, Bound>;

  static void copy(ppl::C_Polyhedron& target, ppl::C_Polyhedron& source, bool is_last_use) {
    if (is_last_use) return target.m_swap(source);
    target = source;
  }
  // PPL's widening is independent of the representation only if the larger one is minimized.
  static void widen(ppl::C_Polyhedron& smaller, ppl::C_Polyhedron& larger,
                    const ppl::Constraint_System& thresholds, bool is_last_use) {
    larger.minimized_constraints();
    ppl::C_Polyhedron result;
    copy(result, larger, is_last_use);
    result.limited_H79_extrapolation_assign(smaller, thresholds);
    smaller.m_swap(result);
  }
  // Iterating over a system skips a constraint that is trivially true.
  static bool entails(const ppl::C_Polyhedron& polyhedron, const ppl::Constraint_System& one) {
    return one.begin() == one.end() ||
           polyhedron.relation_with(*one.begin()).implies(ppl::Poly_Con_Relation::is_included());
  }
  static Bounds bounds(const ppl::C_Polyhedron& polyhedron, const ppl::Linear_Expression& form) {
    Bounds ends;
    auto& [lower, upper] = ends;
    bool attained = false;
    lower.exists = polyhedron.minimize(form, lower.numerator, lower.denominator, attained);
    upper.exists = polyhedron.maximize(form, upper.numerator, upper.denominator, attained);
    return ends;
  }

  const Space& space_;
  std::vector<ppl::C_Polyhedron> registers_;
  std::vector<std::variant<bool, Bounds, ppl::Constraint_System>> answers_;
};

}  // namespace

Run run_on_ppl(const Trace& trace) {
  static const Library library;
  const Space space(trace);
  std::vector<Operands> operands;
  operands.reserve(trace.steps.size());
  for (const Step& step : trace.steps) operands.push_back(space.operands(step));
  Machine machine(trace, space);
  const double start = processor_seconds();
  for (std::size_t i = 0; i < operands.size(); ++i) machine.execute(trace.steps[i], operands[i]);
  const double seconds = processor_seconds() - start;
  return {machine.answers(), seconds};
}

}  // namespace polycert::replay
