#include "analyzer/portfolio/settings.hpp"

#include <algorithm>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/frontend/while/lowering.hpp"

namespace polycert {

bool Settings::skips(const std::string& stage) const {
  return std::ranges::count(skipped, stage) > 0 || (stage == "fallback" && !uses_fallback);
}

bool Settings::selects(const std::string& stage) const {
  return !skips(stage) && (only.empty() || std::ranges::count(only, stage) > 0);
}

State Settings::top(const Interval& word) const {
  if (domains.empty()) return default_domain(word);
  std::vector<State> factors;
  factors.reserve(domains.size());
  for (const std::string& name : domains) factors.push_back(*make_domain(name, word));
  return reduced_product(std::move(factors));
}

std::string Settings::first_stage_name() const {
  if (domains.empty()) return predicates ? "predicates" : "polyhedra";
  std::string name = domains[0];
  for (std::size_t i = 1; i < domains.size(); ++i) name += "," + domains[i];
  return name;
}

std::vector<Expr> Settings::conditions_over(const std::vector<std::string>& names) const {
  if (!predicates) return {};
  try {
    return w::read_conditions(*predicates, [&](const std::string& name) -> std::optional<Var> {
      const auto place = std::ranges::find(names, name);
      if (place == names.end()) return std::nullopt;
      return place - names.begin();
    });
  } catch (const InputError& error) {
    throw BadPredicates("--predicates, column " + std::to_string(error.at.column) + ": " +
                        error.what());
  }
}

}  // namespace polycert
