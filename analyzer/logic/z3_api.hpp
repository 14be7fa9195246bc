// Z3's C API, loaded at the first call. Loading it takes longer than most proofs that need no
// solver, and makes every fork slower.
#pragma once

#include <z3.h>

#include <algorithm>

namespace polycert {

// Throws std::runtime_error if the library or the function is missing.
void* find_in_z3(const char* name);

template <std::size_t Size>
struct FunctionName {
  constexpr FunctionName(const char (&name)[Size]) { std::copy_n(name, Size, text); }
  char text[Size]{};
};

template <FunctionName name, class Signature>
struct Deferred;

template <FunctionName name, class Result, class... Parameters>
struct Deferred<name, Result(Parameters...)> {
  static Result call(Parameters... arguments) {
    static const auto function = reinterpret_cast<Result (*)(Parameters...)>(find_in_z3(name.text));
    return function(arguments...);
  }
};

// Within this namespace, each of these hides Z3's own declaration. A function that is not listed
// still works, but has the library loaded when the program starts.
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is declared here.
#define POLYCERT_DEFER(name) inline constexpr auto name = &Deferred<#name, decltype(::name)>::call
POLYCERT_DEFER(Z3_ast_vector_dec_ref);
POLYCERT_DEFER(Z3_ast_vector_get);
POLYCERT_DEFER(Z3_ast_vector_inc_ref);
POLYCERT_DEFER(Z3_ast_vector_size);
POLYCERT_DEFER(Z3_del_config);
POLYCERT_DEFER(Z3_del_context);
POLYCERT_DEFER(Z3_fixedpoint_add_callback);
POLYCERT_DEFER(Z3_fixedpoint_add_rule);
POLYCERT_DEFER(Z3_fixedpoint_dec_ref);
POLYCERT_DEFER(Z3_fixedpoint_get_answer);
POLYCERT_DEFER(Z3_fixedpoint_get_cover_delta);
POLYCERT_DEFER(Z3_fixedpoint_inc_ref);
POLYCERT_DEFER(Z3_fixedpoint_query_relations);
POLYCERT_DEFER(Z3_fixedpoint_register_relation);
POLYCERT_DEFER(Z3_fixedpoint_set_params);
POLYCERT_DEFER(Z3_get_app_arg);
POLYCERT_DEFER(Z3_get_app_decl);
POLYCERT_DEFER(Z3_get_app_num_args);
POLYCERT_DEFER(Z3_get_array_sort_domain);
POLYCERT_DEFER(Z3_get_array_sort_range);
POLYCERT_DEFER(Z3_get_ast_kind);
POLYCERT_DEFER(Z3_get_bool_value);
POLYCERT_DEFER(Z3_get_decl_kind);
POLYCERT_DEFER(Z3_get_error_code);
POLYCERT_DEFER(Z3_get_error_msg);
POLYCERT_DEFER(Z3_get_numeral_int64);
POLYCERT_DEFER(Z3_get_numeral_string);
POLYCERT_DEFER(Z3_get_quantifier_body);
POLYCERT_DEFER(Z3_get_quantifier_bound_sort);
POLYCERT_DEFER(Z3_get_quantifier_num_bound);
POLYCERT_DEFER(Z3_get_sort);
POLYCERT_DEFER(Z3_get_sort_kind);
POLYCERT_DEFER(Z3_is_app);
POLYCERT_DEFER(Z3_is_quantifier_forall);
POLYCERT_DEFER(Z3_mk_add);
POLYCERT_DEFER(Z3_mk_and);
POLYCERT_DEFER(Z3_mk_app);
POLYCERT_DEFER(Z3_mk_array_sort);
POLYCERT_DEFER(Z3_mk_bool_sort);
POLYCERT_DEFER(Z3_mk_bv_sort);
POLYCERT_DEFER(Z3_mk_config);
POLYCERT_DEFER(Z3_mk_const);
POLYCERT_DEFER(Z3_mk_const_array);
POLYCERT_DEFER(Z3_mk_context);
POLYCERT_DEFER(Z3_mk_div);
POLYCERT_DEFER(Z3_mk_eq);
POLYCERT_DEFER(Z3_mk_false);
POLYCERT_DEFER(Z3_mk_fixedpoint);
POLYCERT_DEFER(Z3_mk_fresh_func_decl);
POLYCERT_DEFER(Z3_mk_implies);
POLYCERT_DEFER(Z3_mk_int64);
POLYCERT_DEFER(Z3_mk_int_sort);
POLYCERT_DEFER(Z3_mk_ite);
POLYCERT_DEFER(Z3_mk_le);
POLYCERT_DEFER(Z3_mk_lt);
POLYCERT_DEFER(Z3_mk_mod);
POLYCERT_DEFER(Z3_mk_mul);
POLYCERT_DEFER(Z3_mk_not);
POLYCERT_DEFER(Z3_mk_numeral);
POLYCERT_DEFER(Z3_mk_or);
POLYCERT_DEFER(Z3_mk_params);
POLYCERT_DEFER(Z3_mk_quantifier_const);
POLYCERT_DEFER(Z3_mk_real_sort);
POLYCERT_DEFER(Z3_mk_select);
POLYCERT_DEFER(Z3_mk_simple_solver);
POLYCERT_DEFER(Z3_mk_solver);
POLYCERT_DEFER(Z3_mk_store);
POLYCERT_DEFER(Z3_mk_string_symbol);
POLYCERT_DEFER(Z3_mk_sub);
POLYCERT_DEFER(Z3_mk_true);
POLYCERT_DEFER(Z3_mk_unary_minus);
POLYCERT_DEFER(Z3_model_dec_ref);
POLYCERT_DEFER(Z3_model_eval);
POLYCERT_DEFER(Z3_model_get_const_interp);
POLYCERT_DEFER(Z3_model_inc_ref);
POLYCERT_DEFER(Z3_params_dec_ref);
POLYCERT_DEFER(Z3_params_inc_ref);
POLYCERT_DEFER(Z3_params_set_bool);
POLYCERT_DEFER(Z3_params_set_symbol);
POLYCERT_DEFER(Z3_params_set_uint);
POLYCERT_DEFER(Z3_set_error_handler);
POLYCERT_DEFER(Z3_solver_assert);
POLYCERT_DEFER(Z3_solver_check_assumptions);
POLYCERT_DEFER(Z3_solver_dec_ref);
POLYCERT_DEFER(Z3_solver_get_model);
POLYCERT_DEFER(Z3_solver_get_statistics);
POLYCERT_DEFER(Z3_solver_get_unsat_core);
POLYCERT_DEFER(Z3_solver_inc_ref);
POLYCERT_DEFER(Z3_solver_interrupt);
POLYCERT_DEFER(Z3_solver_pop);
POLYCERT_DEFER(Z3_solver_push);
POLYCERT_DEFER(Z3_solver_set_params);
POLYCERT_DEFER(Z3_stats_dec_ref);
POLYCERT_DEFER(Z3_stats_get_double_value);
POLYCERT_DEFER(Z3_stats_get_key);
POLYCERT_DEFER(Z3_stats_get_uint_value);
POLYCERT_DEFER(Z3_stats_inc_ref);
POLYCERT_DEFER(Z3_stats_is_uint);
POLYCERT_DEFER(Z3_stats_size);
POLYCERT_DEFER(Z3_substitute_vars);
POLYCERT_DEFER(Z3_to_app);
#undef POLYCERT_DEFER

}  // namespace polycert
