#include "analyzer/domains/catalog.hpp"

#include <array>

#include "analyzer/domains/congruences.hpp"
#include "analyzer/domains/intervals.hpp"
#include "analyzer/domains/polyhedra.hpp"

namespace polycert {

namespace {

struct Entry {
  const char* name;
  State (*make)(const Interval& word);
};

template <State (*make)()>
State for_any_word(const Interval& /*word*/) {
  return make();
}

constexpr std::array entries{
    Entry{"intervals", for_any_word<intervals_domain>},
    Entry{"congruences", for_any_word<congruences_domain>},
    Entry{"polyhedra", polyhedra_domain},
};

}  // namespace

std::optional<State> make_domain(const std::string& name, const Interval& word) {
  for (const Entry& entry : entries) {
    if (name == entry.name) return entry.make(word);
  }
  return std::nullopt;
}

std::vector<std::string> domain_names() {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const Entry& entry : entries) names.emplace_back(entry.name);
  return names;
}

State default_domain(const Interval& word) {
  return reduced_product({polyhedra_domain(word), intervals_domain(), congruences_domain()});
}

}  // namespace polycert
