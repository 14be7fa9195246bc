// Z3, given terms through its API and never as text.
#pragma once

#include <z3++.h>

#include "term.hpp"

namespace certcheck {

class Solver {
 public:
  static constexpr int kEfforts = 13;

  // Effort 0 is quick. The others take turns at three methods, with ever more time.
  z3::check_result check(Term formula, int effort, bool wants_model) {
    z3::solver solver = effort == 0 ? quick_ : thorough(effort - 1);
    if (effort == 0) solver.push();
    solver.add(translate(formula));
    const z3::check_result result = solver.check();
    if (result == z3::sat && wants_model) model_ = solver.get_model();
    if (effort == 0) solver.pop();
    return result;
  }

  // In the last model that was asked for.
  string value(Term term) {
    const z3::expr found = model_.eval(translate(term), true);
    return abridged(found.is_numeral() ? Z3_get_numeral_string(z3_, found) : found.to_string());
  }

  string script(Term formula) {
    return Z3_benchmark_to_smtlib_string(z3_, "unsat means that the obligation holds", "ALL",
                                         "unknown", "", 0, nullptr, translate(formula));
  }

 private:
  z3::solver make_quick() {
    z3::solver solver(z3_, z3::solver::simple());
    solver.set("rlimit", 2'000'000U);
    solver.set("ctrl_c", false);
    return solver;
  }

  z3::solver thorough(int turn) {
    const auto tactic = [&](const char* name) { return z3::tactic(z3_, name); };
    const z3::tactic light = tactic("simplify") & tactic("qe-light");
    const z3::tactic methods[] = {light & tactic("default"), light & tactic("qe") & tactic("smt"),
                                  tactic("smt")};
    z3::solver solver = methods[turn % 3].mk_solver();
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
    const z3::sort integer = z3_.int_sort();
    switch (term->op) {
      case Op::Constant:
        return term->sort == Sort::Int ? term->value.numeral() : z3_.bool_val(term->value == 1);
      case Op::Not: return !args[0];
      case Op::And: return args.empty() ? z3_.bool_val(true) : z3::mk_and(args);
      case Op::Or: return args.empty() ? z3_.bool_val(false) : z3::mk_or(args);
      case Op::Ite: return z3::ite(args[0], args[1], args[2]);
      case Op::Equal: return args[0] == args[1];
      case Op::Less: return args[0] < args[1];
      case Op::AtMost: return args[0] <= args[1];
      case Op::Add: return args.size() == 1 ? args[0] : z3::sum(args);
      case Op::Subtract: return args[0] - args[1];
      case Op::Multiply: return args[0] * args[1];
      case Op::Div: return divided(term, args, args[0] / args[1]);
      case Op::Mod: return divided(term, args, z3::mod(args[0], args[1]));
      case Op::Select: return z3::select(args[0], args[1]);
      case Op::Store: return z3::store(args[0], args[1], args[2]);
      case Op::Forall: {
        const z3::expr body = args.back();
        args.pop_back();
        return z3::forall(args, body);
      }
      default: {  // A symbol: definitions have replaced each Apply.
        const z3::sort sort = term->sort == Sort::Int    ? integer
                              : term->sort == Sort::Bool ? z3_.bool_sort()
                                                         : z3_.array_sort(integer, integer);
        return z3_.constant(format("v{}_{}", term->id, printable(term->text)).c_str(), sort);
      }
    }
  }

  // By zero the result is an unknown function of the dividend, whatever Z3 would make of it.
  z3::expr divided(Term term, const z3::expr_vector& args, const z3::expr& result) {
    if (term->args[1]->op == Op::Constant && term->args[1]->value != 0) return result;
    const char* const name = term->op == Op::Div ? "div_by_zero" : "mod_by_zero";
    return z3::ite(args[1] == 0, z3_.function(name, z3_.int_sort(), z3_.int_sort())(args[0]),
                   result);
  }

  z3::context& z3_ = z3_context();
  z3::solver quick_ = make_quick();
  z3::model model_{z3_};
};

}  // namespace certcheck
