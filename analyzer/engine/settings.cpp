#include "analyzer/engine/settings.hpp"

#include "analyzer/domains/catalog.hpp"

namespace polycert {

State Settings::top(const Interval& word) const {
  if (domains.empty()) return default_domain(word);
  std::vector<State> factors;
  factors.reserve(domains.size());
  for (const std::string& name : domains) factors.push_back(*make_domain(name, word));
  return factors.size() == 1 ? factors[0] : reduced_product(std::move(factors));
}

std::string Settings::first_stage_name() const {
  if (domains.empty()) return predicates ? "predicates" : "polyhedra";
  std::string name = domains[0];
  for (std::size_t i = 1; i < domains.size(); ++i) name += "," + domains[i];
  return name;
}

}  // namespace polycert
