// The functions with no body whose meaning the front end gives. The source passes call them to say
// what LLVM's IR would lose, and the model of the C library calls them for what C cannot say.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "analyzer/ir/check.hpp"

namespace polycert::c {

enum class Marker {
  // These are gone before the lowering.
  zero,         // 0, which the compiler cannot fold.
  signed_zero,  // The same, in the count of a signed left shift.
  same,         // (pointer): itself, which the compiler cannot see.
  scoped,       // (literal, scope): the address of a compound literal of that block.
  callee,       // (function, is in an assertion macro, type): the function of a call.
  round,        // (is in an assertion macro, is endless): a loop begins a round.
  exit,         // As `stop`, but a failure inside an assertion.

  fail,       // (kind): the run fails a check. See kind_of_annotation.
  stop,       // The run ends quietly.
  check,      // (condition, kind)
  assume,     // (condition)
  give_up,    // The run cannot be followed further.
  probe,      // An assertion is about to be evaluated.
  spin,       // A loop inside an assertion begins a round.
  leave,      // (scope): the variables of this block end their lives.
  forget,     // (variable): its declaration is reached again.
  formed,     // (pointer): it must lie in its object, or just past it.
  order,      // (count): which order of evaluation the compiler chose.
  arguments,  // The pack of the running function's variadic arguments.

  // See library/include/polycert.h.
  next_argument,
  input,
  approximation,
  allocate,
  release,
  size,
  allocation_can_fail,
  overlap,
  run_destructors,
  havoc,
  sqrt,
  sqrtf,
  sqrtl,
  fmod,
  fmodf,
  fmodl,
};

constexpr std::array marker_names{"zero",      "signed_zero",
                                  "same",      "scoped",
                                  "callee",    "round",
                                  "exit",      "fail",
                                  "stop",      "check",
                                  "assume",    "give_up",
                                  "probe",     "spin",
                                  "leave",     "forget",
                                  "formed",    "order",
                                  "arguments", "next_argument",
                                  "input",     "approximation",
                                  "allocate",  "release",
                                  "size",      "allocation_can_fail",
                                  "overlap",   "run_destructors",
                                  "havoc",     "sqrt",
                                  "sqrtf",     "sqrtl",
                                  "fmod",      "fmodf",
                                  "fmodl"};

// The folder in which the model of the C library seems to lie.
constexpr std::string_view library_folder = "/polycert/";

// The argument of `give_up`, where it has one.
enum class Doubt { orders, unsequenced };
inline constexpr std::array doubt_texts{
    "every order of these operands; give some of them statements of their own",
    "unsequenced accesses to one object, which are undefined"};

constexpr std::string_view own_prefix = "__polycert_";
// The function that an `//@ assert` comment calls.
constexpr std::string_view annotation_function = "__polycert_annotation";
// Followed by a digit string, `_` and its name: an entry function's parameter, or what it points
// to.
constexpr std::string_view parameter_prefix = "__polycert_parameter_";
constexpr std::string_view pointee_prefix = "__polycert_pointee_";
// Followed by an entry function's name: the function that calls it with every argument.
constexpr std::string_view driver_prefix = "__polycert_driver_";

// Attributes of LLVM functions and calls.
constexpr const char* type_attribute = "polycert-type";            // A hash of the C prototype.
constexpr const char* unsigned_attribute = "polycert-unsigned";    // Of the result.
constexpr const char* assertion_attribute = "polycert-assertion";  // It is, or is in, an assertion.

// In place of a CheckKind: an assertion that stands in a comment.
constexpr unsigned kind_of_annotation = check_kind_names.size();

inline std::string name_of(Marker marker) {
  return std::string(own_prefix) + marker_names[static_cast<int>(marker)];
}

inline std::optional<Marker> marker_named(std::string_view name) {
  if (!name.starts_with(own_prefix)) return std::nullopt;
  return named<Marker>(marker_names, std::string(name.substr(own_prefix.size())));
}

// What `va_arg` must ask for to get an argument.
constexpr unsigned class_of_argument(unsigned bytes, bool is_floating) {
  return 2 * bytes + (is_floating ? 1 : 0);
}

// A variable of an inner block is renamed to carry the block's number.
inline std::string scope_suffix(unsigned scope) { return "#" + std::to_string(scope) + "#"; }

// The spellings of this and other verifiers.
inline bool is_assertion_name(std::string_view name) {
  constexpr std::array names{"assert",           "__VERIFIER_assert",  "sassert",
                             "__CPROVER_assert", "__ESBMC_assert",     "__ikos_assert",
                             "__CRAB_assert",    "__SEA_assert",       "klee_assert",
                             "__SMACK_assert",   "__JVERIFIER_assert", "__goblint_assert",
                             "__goblint_check",  "__ASTREE_assert"};
  return std::ranges::count(names, name) > 0;
}

inline bool is_assumption_name(std::string_view name) {
  constexpr std::array names{
      "assume",           "__VERIFIER_assume",   "__CPROVER_assume",   "__ESBMC_assume",
      "__ikos_assume",    "__CRAB_assume",       "__SEA_assume",       "klee_assume",
      "__goblint_assume", "__ASTREE_known_fact", "assume_abort_if_not"};
  return std::ranges::count(names, name) > 0;
}

// To call one of these is to fail, whatever body it has.
inline bool is_failure_name(std::string_view name) {
  constexpr std::array names{"reach_error",   "__VERIFIER_error",     "__builtin_unreachable",
                             "__assert_fail", "__assert_func",        "__assert_rtn",
                             "__assert",      "__assert_perror_fail", "klee_report_error",
                             "klee_abort"};
  return std::ranges::count(names, name) > 0;
}

}  // namespace polycert::c
