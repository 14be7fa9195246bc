#include "analyzer/audit/clause_trials.hpp"

#include <fmt/format.h>

#include "analyzer/audit/rulings.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/ir/smtlib_words.hpp"

namespace polycert::audit {

namespace {

// A model that makes every predicate true, or false.
std::string constant_model(const std::string& source, const std::string& body) {
  std::string text;
  for (const Predicate& predicate : horn::read(source).system.predicates) {
    text += "(define-fun |" + predicate.name + "| (";
    for (std::size_t i = 0; i < predicate.parameters.size(); ++i) {
      text += fmt::format("(x{} {})", i, smtlib_sort(predicate.parameters[i]));
    }
    text += ") Bool " + body + ")\n";
  }
  return text;
}

}  // namespace

Trials clause_trials(Tools tools, double seconds) {
  return [tools = std::move(tools), seconds](const std::string& source, Bench& bench) {
    if (!bench.begins("verify")) return;
    const Ruling ruling = tools.verify(source, Language::horn, {}, seconds);
    tally_verdict("verify", ruling, bench);
    if (!is_accepted(ruling, bench) || ruling.verdict != Verdict::unsafe) return;
    const std::string model = constant_model(source, source.size() % 2 == 0 ? "true" : "false");
    const Verdict verdict = tools.check(source, Language::horn, model).verdict;
    bench.tally(fmt::format("forged models: {}", name_of(verdict)));
    if (verdict == Verdict::safe)
      bench.fault("THE CHECKER ACCEPTS BOTH A MODEL AND A DERIVATION", model);
  };
}

}  // namespace polycert::audit
