// Z3, given terms through its API and never as text.
#pragma once

#include "term.hpp"

namespace certcheck {

class Solver {
 public:
  Solver() {
    quick_.set("rlimit", 1'000'000U);
    quick_.set("arith.solver", 2U);  // The default one can ignore the limit on non-linear terms.
    quick_.set("ctrl_c", false);
  }

  // Effort 0 is quick. The others take turns at three methods, with ever more time.
  z3::check_result check(Term formula, int effort) {
    if (++queries_ % 1000 == 0) quick_.reset();  // It grows and slows down, in spite of pop.
    z3::solver solver = effort == 0 ? quick_ : thorough(effort - 1);
    if (effort == 0) solver.push();
    solver.add(translate(formula));
    const z3::check_result result = solver.check();
    if (result == z3::sat) model_ = solver.get_model();
    if (effort == 0) solver.pop();
    return result;
  }

  // In the last model.
  string value(Term term) {
    const z3::expr found = model_.eval(translate(term), true);
    return abridged(found.is_numeral() ? Z3_get_numeral_string(z3_, found) : found.to_string());
  }

  string script(Term formula, const string& comment) {
    const z3::expr body = translate(formula);
    return Z3_benchmark_to_smtlib_string(z3_, comment.c_str(), "ALL", "unknown", "", 0, {}, body);
  }

 private:
  z3::solver thorough(int turn) {
    z3::tactic method = z3::tactic(z3_, "simplify") & z3::tactic(z3_, "qe-light");
    // Not "qe": in Z3 4.8.12 it can call a satisfiable formula with `mod` unsatisfiable.
    if (turn % 3 == 1) method = method & z3::tactic(z3_, "qe_rec");
    z3::solver solver = (method & z3::tactic(z3_, turn % 3 == 0 ? "default" : "smt")).mk_solver();
    solver.set("timeout", 500U << 3 * (turn / 3));
    solver.set("ctrl_c", false);
    return solver;
  }

  z3::expr translate(Term term) {
    std::unordered_map<Term, z3::expr> done;
    for (const Term part : parts(term)) {
      z3::expr_vector args(z3_);
      for (const Term arg : part->args) args.push_back(done.at(arg));
      done.emplace(part, translate(part, args));
    }
    return done.at(term);
  }

  z3::expr translate(Term term, z3::expr_vector& args) {
    if (term->op == Constant && term->sort == Int) return term->value->numeral();
    switch (term->op) {
      case Constant: return z3_.bool_val(term->value == 1);
      case Not: return !args[0];
      case And: return args.empty() ? z3_.bool_val(true) : z3::mk_and(args);
      case Or: return args.empty() ? z3_.bool_val(false) : z3::mk_or(args);
      case Ite: return z3::ite(args[0], args[1], args[2]);
      case Equal: return args[0] == args[1];
      case Less: return args[0] < args[1];
      case AtMost: return args[0] <= args[1];
      case Add: return z3::sum(args);
      case Subtract: return args[0] - args[1];
      case Multiply: return args[0] * args[1];
      case Div: return unless_by_zero("div_by_zero", args[0] / args[1]);
      case Mod: return unless_by_zero("mod_by_zero", z3::mod(args[0], args[1]));
      case Select: return z3::select(args[0], args[1]);
      case Store: return z3::store(args[0], args[1], args[2]);
      case Forall: break;
      // A symbol, since definitions have replaced each Apply.
      default:
        return z3_.constant(format("v{}_{}", term->id, printable(term->text)).c_str(),
                            sorts_[term->sort]);
    }
    const z3::expr body = args.back();
    args.pop_back();
    return z3::forall(args, body);
  }

  // By zero the result is an unknown function of the dividend, whatever Z3 would make of it.
  z3::expr unless_by_zero(const char* name, const z3::expr& division) {
    const z3::expr dividend = division.arg(0), divisor = division.arg(1);
    if (divisor.is_numeral() && !z3::eq(divisor, z3_.int_val(0))) return division;
    return z3::ite(divisor == 0, z3_.function(name, sorts_[Int], sorts_[Int])(dividend), division);
  }

  z3::context& z3_ = z3_context();
  z3::sort sorts_[3] = {z3_.bool_sort(), z3_.int_sort(), z3_.array_sort(sorts_[Int], sorts_[Int])};
  z3::solver quick_{z3_, z3::solver::simple()};
  z3::model model_{z3_};
  size_t queries_ = 0;
};

}  // namespace certcheck
