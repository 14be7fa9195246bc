#include "analyzer/logic/solver.hpp"

#include <cassert>
#include <unordered_set>

#include "analyzer/logic/z3_api.hpp"

namespace polycert {

namespace {

// Z3 does not count the work of setting a solver up.
constexpr double seconds_per_solver = 500e-6;

}  // namespace

Solver::Solver(Smt& smt, const Deadline& deadline, Kind kind)
    : smt_(smt),
      z3_(smt.context().native()),
      deadline_(deadline),
      solver_(kind == Kind::light ? Z3_mk_simple_solver(z3_) : Z3_mk_solver(z3_)) {
  Z3_solver_inc_ref(z3_, solver_);
  Z3_params params = Z3_mk_params(z3_);
  Z3_params_inc_ref(z3_, params);
  // Z3 would take Ctrl-C for itself, and answer "unknown".
  Z3_params_set_bool(z3_, params, Z3_mk_string_symbol(z3_, "ctrl_c"), false);
  Z3_solver_set_params(z3_, solver_, params);
  Z3_params_dec_ref(z3_, params);
  deadline_.charge(seconds_per_solver);
}

Solver::~Solver() {
  drop_model();
  Z3_solver_dec_ref(z3_, solver_);
}

void Solver::add(const Expr& formula) {
  assert(formula.sort() == Sort::boolean);
  Z3_solver_assert(z3_, solver_, smt_.term(formula));
  smt_.context().throw_on_error();
}

void Solver::push() {
  Z3_solver_push(z3_, solver_);
  smt_.context().throw_on_error();
}

void Solver::pop() { Z3_solver_pop(z3_, solver_, 1); }

Answer Solver::check(const std::vector<Expr>& assumptions) {
  drop_model();
  assumed_ = smt_.terms(assumptions);
  if (deadline_.has_passed()) return Answer::unknown;
  Z3Context& context = smt_.context();
  context.watch(solver_, deadline_);
  const Z3_lbool answer =
      Z3_solver_check_assumptions(z3_, solver_, assumed_.size(), assumed_.data());
  context.watch(nullptr, deadline_);
  context.charge(deadline_);
  if (answer == Z3_L_UNDEF) return Answer::unknown;
  return answer == Z3_L_TRUE ? Answer::sat : Answer::unsat;
}

Answer Solver::check_with(const Expr& formula) {
  const Scope scope(*this);
  add(formula);
  return check();
}

Integer Solver::value(const Expr& e) {
  if (!model_) {
    Z3_model model = Z3_solver_get_model(z3_, solver_);
    smt_.context().throw_on_error();
    model_ = model;
    Z3_model_inc_ref(z3_, model_);
  }
  Z3Term term = smt_.term(e);
  Z3Term result = nullptr;
  // Looking a variable up is several times quicker than evaluating it.
  if (e.op() == Op::variable) {
    result = Z3_model_get_const_interp(z3_, model_, Z3_get_app_decl(z3_, Z3_to_app(z3_, term)));
  }
  if (!result) Z3_model_eval(z3_, model_, term, true, &result);
  smt_.context().throw_on_error();
  return smt_.value_of(result);
}

std::vector<Integer> Solver::values(const std::vector<ExprType>& types, Var first) {
  std::vector<Integer> result(types.size());
  for (Var var = 0; var < types.size(); ++var) {
    const Expr variable = Expr::variable(first + var, types[var]);
    if (variable.sort() != Sort::array) result[var] = value(variable);
  }
  return result;
}

std::vector<std::size_t> Solver::core() {
  Z3_ast_vector core = Z3_solver_get_unsat_core(z3_, solver_);
  smt_.context().throw_on_error();
  Z3_ast_vector_inc_ref(z3_, core);
  std::unordered_set<Z3Term> needed;
  for (unsigned i = 0; i < Z3_ast_vector_size(z3_, core); ++i) {
    needed.insert(Z3_ast_vector_get(z3_, core, i));
  }
  Z3_ast_vector_dec_ref(z3_, core);
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < assumed_.size(); ++place) {
    if (needed.contains(assumed_[place])) places.push_back(place);
  }
  return places;
}

void Solver::drop_model() {
  if (model_) Z3_model_dec_ref(z3_, model_);
  model_ = nullptr;
}

}  // namespace polycert
