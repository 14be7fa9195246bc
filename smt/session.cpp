#include "smt/session.hpp"

#include "smt/library.hpp"

namespace polycert::smt {

Session::Session(Context& context, Moment deadline, Kind kind)
    : context_(context),
      deadline_(deadline),
      solver_(kind == Kind::light ? Z3_mk_simple_solver(context.native())
                                  : Z3_mk_solver(context.native())) {
  Z3_context z3 = context_.native();
  Z3_solver_inc_ref(z3, solver_);
  Z3_params params = Z3_mk_params(z3);
  Z3_params_inc_ref(z3, params);
  // Z3 would take Ctrl-C for itself, and answer "unknown".
  Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "ctrl_c"), false);
  Z3_solver_set_params(z3, solver_, params);
  Z3_params_dec_ref(z3, params);
}

Session::~Session() {
  drop_model();
  Z3_solver_dec_ref(context_.native(), solver_);
}

void Session::add(Term formula) {
  Z3_solver_assert(context_.native(), solver_, formula);
  context_.throw_on_error();
}

void Session::push() {
  Z3_solver_push(context_.native(), solver_);
  context_.throw_on_error();
}

void Session::pop() { Z3_solver_pop(context_.native(), solver_, 1); }

Answer Session::check(std::span<const Term> assumptions) {
  drop_model();
  if (std::chrono::steady_clock::now() >= deadline_) return Answer::unknown;
  context_.watch(solver_, deadline_);
  const Z3_lbool answer = Z3_solver_check_assumptions(context_.native(), solver_,
                                                      assumptions.size(), assumptions.data());
  context_.watch(nullptr, deadline_);
  if (answer == Z3_L_UNDEF) return Answer::unknown;
  return answer == Z3_L_TRUE ? Answer::sat : Answer::unsat;
}

Term Session::value(Term term) {
  Z3_context z3 = context_.native();
  if (!model_) {
    Z3_model model = Z3_solver_get_model(z3, solver_);
    context_.throw_on_error();
    Z3_model_inc_ref(z3, model_ = model);
  }
  // Looking a constant up is several times quicker than evaluating it.
  if (Z3_is_app(z3, term) && Z3_get_app_num_args(z3, Z3_to_app(z3, term)) == 0) {
    Z3_func_decl constant = Z3_get_app_decl(z3, Z3_to_app(z3, term));
    if (Term known = Z3_model_get_const_interp(z3, model_, constant)) return known;
  }
  Term result = nullptr;
  Z3_model_eval(z3, model_, term, true, &result);
  context_.throw_on_error();
  return result;
}

std::vector<Term> Session::core() {
  Z3_context z3 = context_.native();
  Z3_ast_vector core = Z3_solver_get_unsat_core(z3, solver_);
  context_.throw_on_error();
  Z3_ast_vector_inc_ref(z3, core);
  std::vector<Term> terms(Z3_ast_vector_size(z3, core));
  for (unsigned i = 0; i < terms.size(); ++i) terms[i] = Z3_ast_vector_get(z3, core, i);
  Z3_ast_vector_dec_ref(z3, core);
  return terms;
}

void Session::drop_model() {
  if (model_) Z3_model_dec_ref(context_.native(), model_);
  model_ = nullptr;
}

}  // namespace polycert::smt
