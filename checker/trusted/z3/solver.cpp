#include "trusted/z3/solver.hpp"

#include <fmt/core.h>

#include "trusted/base/text.hpp"
#include "trusted/z3/translation.hpp"

namespace certcheck {

namespace {

constexpr unsigned kQuickResourceLimit = 1'000'000;
// The default solver for arithmetic can ignore that limit on non-linear terms.
constexpr unsigned kSimplexArithmetic = 2;
// The quick solver grows and slows down, in spite of `pop`.
constexpr size_t kQueriesBetweenResets = 1'000;

z3::solver quick_solver(z3::context& context) {
  z3::solver solver(context, z3::solver::simple());
  solver.set("rlimit", kQuickResourceLimit);
  solver.set("arith.solver", kSimplexArithmetic);
  solver.set("ctrl_c", false);
  return solver;
}

z3::solver thorough_solver(z3::context& context, Effort effort) {
  z3::tactic tactic = z3::tactic(context, "simplify") & z3::tactic(context, "qe-light");
  if (effort.method == Method::QuantifierElimination) {
    // Not "qe": in Z3 4.8.12 it can call a satisfiable formula with `mod` unsatisfiable.
    tactic = tactic & z3::tactic(context, "qe_rec");
  }
  tactic = tactic & z3::tactic(context, effort.method == Method::DefaultTactic ? "default" : "smt");
  z3::solver solver = tactic.mk_solver();
  solver.set("timeout", effort.milliseconds);
  solver.set("ctrl_c", false);
  return solver;
}

}  // namespace

struct Solver::Session {
  z3::context context;
  z3::solver quick = quick_solver(context);
  std::optional<Translation> translation;  // Of the last query.
  z3::model model{context};

  Answer solve(z3::solver& solver) {
    solver.add(translation->formula());
    const z3::check_result result = solver.check();
    if (result == z3::unsat) return Answer::Unsat;
    if (result != z3::sat) return Answer::Unknown;
    model = solver.get_model();
    return Answer::Sat;
  }
};

std::string z3_version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return fmt::format("{}.{}.{}", major, minor, build);
}

Solver::Solver() = default;
Solver::~Solver() = default;

Solver::Session& Solver::session() {
  if (!session_) session_ = std::make_unique<Session>();
  return *session_;
}

Answer Solver::check(const Query& query, Effort effort) {
  Session& z3 = session();
  z3.translation.emplace(z3.context, query);
  ++statistics_.queries;
  statistics_.terms += z3.translation->size();
  if (statistics_.queries % kQueriesBetweenResets == 0) z3.quick.reset();

  if (effort.method != Method::Quick) {
    z3::solver solver = thorough_solver(z3.context, effort);
    return z3.solve(solver);
  }
  try {
    z3.quick.push();
    const Answer answer = z3.solve(z3.quick);
    z3.quick.pop();
    return answer;
  } catch (...) {
    // The solver may still hold this query, so it must not be asked another.
    z3.quick.reset();
    throw;
  }
}

std::string Solver::value_in_model(Term term) {
  Session& z3 = session();
  const z3::expr value = z3.model.eval(z3.translation.value().translate(term), true);
  if (value.is_numeral()) return abridged(Z3_get_numeral_string(z3.context, value));
  return abridged(value.to_string());
}

std::string Solver::script(const Query& query, const std::string& comment) {
  z3::context& context = session().context;
  const Translation translation(context, query);
  return Z3_benchmark_to_smtlib_string(context, comment.c_str(), "ALL", "unknown", "", 0, nullptr,
                                       translation.formula());
}

}  // namespace certcheck
