#include "analyzer/audit/clause_properties.hpp"

#include <fmt/format.h>

#include "analyzer/audit/result_properties.hpp"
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

Properties clause_properties(Toolchain toolchain, double seconds) {
  return
      [toolchain = std::move(toolchain), seconds](const std::string& source, Recorder& recorder) {
        if (!recorder.begins("verify")) return;
        const ToolResult result = toolchain.verify(source, Language::horn, {}, seconds);
        tally_verdict("verify", result, recorder);
        if (!is_accepted(result, recorder) || result.verdict != Verdict::unsafe) return;
        const std::string model = constant_model(source, source.size() % 2 == 0 ? "true" : "false");
        const Verdict verdict = toolchain.check(source, Language::horn, model).verdict;
        recorder.tally(fmt::format("forged models: {}", name_of(verdict)));
        if (verdict == Verdict::safe)
          recorder.fault("THE CHECKER ACCEPTS BOTH A MODEL AND A DERIVATION", model);
      };
}

}  // namespace polycert::audit
