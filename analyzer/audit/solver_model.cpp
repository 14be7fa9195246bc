#include "analyzer/audit/solver_model.hpp"

#include <charconv>
#include <set>

#include "analyzer/frontend/horn/sexpr.hpp"

namespace polycert::audit {

namespace {

using NameSet = std::set<std::string, std::less<>>;

void collect_definitions(const horn::Sexpr& e, NameSet& names) {
  if (e.head() == "define-fun" && e.items.size() > 1) {
    names.emplace(e.items[1].text);
    return;
  }
  for (const horn::Sexpr& item : e.items) collect_definitions(item, names);
}

NameSet defined_names(const std::string& model) {
  NameSet names;
  try {
    Cursor cursor(model);
    while (const auto e = horn::read_sexpr(cursor)) collect_definitions(*e, names);
  } catch (const InputError&) {
    names.clear();
  }
  return names;
}

// The numbers in certcheck's messages "the model violates clause N".
std::set<std::uint32_t> violated_clauses(std::string_view messages) {
  constexpr std::string_view phrase = "the model violates clause ";
  std::set<std::uint32_t> numbers;
  for (std::size_t at = 0; (at = messages.find(phrase, at)) != std::string_view::npos;) {
    at += phrase.size();
    std::uint32_t number = 0;
    std::from_chars(messages.data() + at, messages.data() + messages.size(), number);
    if (number > 0) numbers.insert(number);
  }
  return numbers;
}

}  // namespace

bool violates_a_clause(const horn::Problem& problem, const std::string& model,
                       const ToolResult& result) {
  if (result.verdict != Verdict::invalid) return false;
  const NameSet defined = defined_names(model);
  // Z3's names for the values that it chose for divisions by zero.
  if (defined.contains("div0") || defined.contains("mod0")) return false;
  const auto is_defined = [&](const Atom& atom) {
    return defined.contains(problem.system.predicates[atom.predicate].name);
  };
  std::set<std::uint32_t> violated = violated_clauses(result.messages);
  for (ClauseId id = 0; id < problem.system.clauses.size(); ++id) {
    const Clause& clause = problem.system.clauses[id];
    if (!std::ranges::all_of(clause.premises, is_defined) ||
        (clause.head && !is_defined(*clause.head))) {
      violated.erase(problem.assert_numbers[id]);
    }
  }
  return !violated.empty();
}

}  // namespace polycert::audit
