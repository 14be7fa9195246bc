#include "analyzer/certificate/chc.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "analyzer/certificate/smtlib.hpp"
#include "analyzer/ir/regions.hpp"

namespace polycert {

namespace {

// `stem`, lengthened until no predicate's name begins with it.
std::string unused_stem(const ClauseSystem& system, std::string stem) {
  const auto is_taken = [&](const Predicate& p) { return p.name.starts_with(stem); };
  while (std::ranges::any_of(system.predicates, is_taken)) stem += '_';
  return stem;
}

ClauseSystem with_one_query_last(ClauseSystem system) {
  const auto derives = [](const Clause& clause) { return !clause.is_query(); };
  const std::span queries(
      std::stable_partition(system.clauses.begin(), system.clauses.end(), derives),
      system.clauses.end());
  if (queries.size() == 1) return system;
  const Atom failure{static_cast<PredicateId>(system.predicates.size())};
  system.predicates.push_back({unused_stem(system, "failure")});
  for (Clause& query : queries) query.head = failure;
  system.clauses.push_back({.premises = {failure}});
  return system;
}

class ClauseWriter {
 public:
  ClauseWriter(const ClauseSystem& system, const std::string& stem, Clause clause)
      : system_(system),
        names_([&stem](Var var) { return stem + std::to_string(var); }),
        clause_(std::move(clause)),
        conditions_(conjuncts_of(clause_.constraint)) {}

  std::string text() {
    std::string tail;
    for (const Atom& premise : clause_.premises) tail += " " + atom(premise);
    const std::string head = clause_.head ? atom(*clause_.head) : "false";
    const Expr constraint = all_of(conditions_);
    for (const Var var : variables_of(constraint)) used_.insert(var);
    // The format has no clause without a variable.
    if (used_.empty()) used_.insert(clause_.fresh(Sort::boolean).var());
    std::string binders;
    for (const Var var : used_) {
      binders += (binders.empty() ? "(" : " (") + names_(var) + " " +
                 smtlib_sort(clause_.variables[var]) + ")";
    }
    const std::string formula = to_smtlib(constraint, names_, tail.empty() ? 6 : 11);
    tail = tail.empty() ? formula : "(and" + tail + "\n           " + formula + ")";
    return "(assert (forall (" + binders + ")\n  (=> " + tail + "\n      " + head + ")))\n";
  }

 private:
  std::string atom(const Atom& applied) {
    std::string text = declared_symbol(system_.predicates[applied.predicate].name);
    std::set<Var> arguments;
    for (Expr argument : applied.arguments) {
      if (argument.op() != Op::variable || arguments.contains(argument.var())) {
        const Expr name = clause_.fresh(argument.type());
        conditions_.push_back(equal(name, argument));
        argument = name;
      }
      arguments.insert(argument.var());
      text += " " + names_(argument.var());
    }
    used_.merge(arguments);
    return applied.arguments.empty() ? text : "(" + text + ")";
  }

  const ClauseSystem& system_;
  const Names names_;
  Clause clause_;
  std::vector<Expr> conditions_;
  std::set<Var> used_;
};

}  // namespace

std::string to_chc(const ClauseSystem& system) {
  const ClauseSystem strict = with_one_query_last(system);
  std::string text = "(set-logic HORN)\n";
  for (const Predicate& predicate : strict.predicates) {
    std::string sorts;
    for (const ExprType& sort : predicate.parameters) {
      sorts.append(sorts.empty() ? "" : " ").append(smtlib_sort(sort));
    }
    text += "(declare-fun " + declared_symbol(predicate.name) + " (" + sorts + ") Bool)\n";
  }
  const std::string stem = unused_stem(strict, "v");
  for (const Clause& clause : strict.clauses) text += ClauseWriter(strict, stem, clause).text();
  return text + "(check-sat)\n(exit)\n";
}

std::string to_chc(const Graph& graph) {
  std::string legend;
  for (const Cut& cut : graph.cuts) {
    legend += "; " + cut.name + " holds of:";
    for (const Var var : cut.live) legend += " " + graph.variables[var].name;
    legend += "\n";
  }
  return legend + to_chc(regions_of(graph).system);
}

}  // namespace polycert
