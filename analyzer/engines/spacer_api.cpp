#include "analyzer/engines/spacer_api.hpp"

#include <algorithm>
#include <unordered_map>

#include "analyzer/logic/z3_api.hpp"
#include "analyzer/logic/z3_reader.hpp"

namespace polycert {

namespace {

Z3_func_decl new_relation(Z3_context z3, Z3_fixedpoint engine, const std::vector<Z3_sort>& domain) {
  Z3_func_decl relation =
      Z3_mk_fresh_func_decl(z3, "relation", domain.size(), domain.data(), Z3_mk_bool_sort(z3));
  Z3_fixedpoint_register_relation(z3, engine, relation);
  return relation;
}

// A proof is made of hyper-resolution steps: a clause, the proofs of its premises, and its head.
class ProofReader {
 public:
  ProofReader(const Z3Context& context, const std::vector<Z3_func_decl>& relations,
              Z3_func_decl failure)
      : context_(context), failure_(failure) {
    for (Z3_func_decl relation : relations) numbers_.emplace(relation, numbers_.size());
  }

  std::vector<SpacerApi::Inference> read(Z3Term proof) {
    visit(proof);
    if (!is_complete()) inferences_.clear();
    return std::move(inferences_);
  }

 private:
  bool is_complete() const { return !inferences_.empty() && !inferences_.back().relation; }

  std::optional<std::size_t> visit(Z3Term proof) {
    Z3_context z3 = context_.native();
    if (!Z3_is_app(z3, proof) || is_complete()) return std::nullopt;
    if (const auto known = places_.find(proof); known != places_.end()) return known->second;
    const std::vector<Z3Term> parts = operands_of(context_, proof);
    if (parts.empty()) return std::nullopt;
    SpacerApi::Inference inference;
    for (Z3Term part : std::span(parts).first(parts.size() - 1)) {
      if (const auto place = visit(part)) inference.premises.push_back(*place);
    }
    if (!Z3_is_app(z3, parts.back()) || is_complete()) return std::nullopt;
    Z3_func_decl head = Z3_get_app_decl(z3, Z3_to_app(z3, parts.back()));
    if (head != failure_) {
      if (!numbers_.contains(head)) return places_[proof] = std::nullopt;
      inference.relation = numbers_.at(head);
      inference.arguments = operands_of(context_, parts.back());
    }
    inferences_.push_back(std::move(inference));
    return places_[proof] = inferences_.size() - 1;
  }

  const Z3Context& context_;
  Z3_func_decl failure_;
  std::unordered_map<Z3_func_decl, SpacerApi::Relation> numbers_;
  std::unordered_map<Z3Term, std::optional<std::size_t>> places_;
  std::vector<SpacerApi::Inference> inferences_;
};

}  // namespace

SpacerApi::SpacerApi(Z3Context& context)
    : context_(context), engine_(Z3_mk_fixedpoint(context.native())) {
  Z3_fixedpoint_inc_ref(context_.native(), engine_);
  failure_ = new_relation(context_.native(), engine_, {});
}

SpacerApi::~SpacerApi() { Z3_fixedpoint_dec_ref(context_.native(), engine_); }

void SpacerApi::declare(std::span<const Z3Term> parameters) {
  std::vector<Z3_sort> domain;
  for (Z3Term parameter : parameters) {
    domain.push_back(Z3_get_sort(context_.native(), parameter));
    has_arrays_ |= Z3_get_sort_kind(context_.native(), domain.back()) == Z3_ARRAY_SORT;
  }
  relations_.push_back(new_relation(context_.native(), engine_, domain));
}

Z3Term SpacerApi::atom(Relation relation, std::span<const Z3Term> arguments) {
  Z3Term atom =
      Z3_mk_app(context_.native(), relations_[relation], arguments.size(), arguments.data());
  context_.throw_on_error();
  return atom;
}

void SpacerApi::add_clause(std::span<const Z3Term> constants, std::span<const Z3Term> body,
                           Z3Term head) {
  Z3_context z3 = context_.native();
  Z3Term premise = Z3_mk_and(z3, body.size(), body.data());
  Z3Term clause = Z3_mk_implies(z3, premise, head ? head : Z3_mk_app(z3, failure_, 0, nullptr));
  std::vector<Z3_app> bound;
  for (Z3Term constant : constants) bound.push_back(Z3_to_app(z3, constant));
  if (!bound.empty()) {
    clause = Z3_mk_quantifier_const(z3, true, 0, bound.size(), bound.data(), 0, nullptr, clause);
  }
  Z3_fixedpoint_add_rule(z3, engine_, clause, nullptr);
  context_.throw_on_error();
}

Answer SpacerApi::solve(const Deadline& deadline) {
  const auto left = static_cast<std::int64_t>(1000 * deadline.seconds_left());
  if (left <= 0) return Answer::unknown;
  Z3_context z3 = context_.native();
  const auto name = [&](const char* text) { return Z3_mk_string_symbol(z3, text); };
  Z3_params params = Z3_mk_params(z3);
  Z3_params_inc_ref(z3, params);
  Z3_params_set_symbol(z3, params, name("engine"), name("spacer"));
  Z3_params_set_uint(z3, params, name("timeout"), std::min<std::int64_t>(left, INT32_MAX));
  for (const char* transformation :
       {"xform.slice", "xform.inline_linear", "xform.inline_eager", "xform.tail_simplifier_pve",
        "xform.subsumption_checker", "xform.compress_unbound", "xform.coi"}) {
    Z3_params_set_bool(z3, params, name(transformation), false);
  }
  // What holds of arrays mostly needs a quantifier.
  Z3_params_set_bool(z3, params, name("spacer.q3.use_qgen"), has_arrays_);
  Z3_params_set_bool(z3, params, name("spacer.ground_pobs"), !has_arrays_);
  Z3_fixedpoint_set_params(z3, engine_, params);
  Z3_params_dec_ref(z3, params);
  // Spacer calls back at each proof obligation, which is where its work is charged.
  deadline_ = deadline;
  const auto charge = [](void* self) {
    auto& spacer = *static_cast<SpacerApi*>(self);
    spacer.context_.charge(spacer.deadline_);
  };
  if (deadline.is_metered())
    Z3_fixedpoint_add_callback(z3, engine_, this, nullptr, charge, nullptr);
  // A timeout, or a theory that Spacer lacks, is an error to Z3, and its answer is then undefined.
  const Z3_lbool is_derivable = Z3_fixedpoint_query_relations(z3, engine_, 1, &failure_);
  if (is_derivable == Z3_L_UNDEF) return Answer::unknown;
  return is_derivable == Z3_L_TRUE ? Answer::unsat : Answer::sat;
}

Z3Term SpacerApi::interpretation(Relation relation, std::span<const Z3Term> parameters) {
  Z3_context z3 = context_.native();
  constexpr int every_level = -1;
  Z3Term body = Z3_fixedpoint_get_cover_delta(z3, engine_, every_level, relations_[relation]);
  context_.throw_on_error();
  body = Z3_substitute_vars(z3, body, parameters.size(), parameters.data());
  context_.throw_on_error();
  return body;
}

std::vector<SpacerApi::Inference> SpacerApi::refutation() {
  Z3Term proof = Z3_fixedpoint_get_answer(context_.native(), engine_);
  context_.throw_on_error();
  return ProofReader(context_, relations_, failure_).read(proof);
}

}  // namespace polycert
