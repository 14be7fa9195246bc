#include "analyzer/domains/catalog.hpp"

#include <array>

#include "analyzer/domains/congruences.hpp"
#include "analyzer/domains/constants.hpp"
#include "analyzer/domains/grids.hpp"
#include "analyzer/domains/intervals.hpp"
#include "analyzer/domains/octagons.hpp"
#include "analyzer/domains/parity.hpp"
#include "analyzer/domains/polyhedra.hpp"
#include "analyzer/domains/signs.hpp"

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
    Entry{"simple-signs", for_any_word<simple_signs_domain>},
    Entry{"signs", for_any_word<signs_domain>},
    Entry{"constants", for_any_word<constants_domain>},
    Entry{"parity", for_any_word<parity_domain>},
    Entry{"intervals", for_any_word<intervals_domain>},
    Entry{"congruences", for_any_word<congruences_domain>},
    Entry{"equalities", for_any_word<equalities_domain>},
    Entry{"grids", for_any_word<grids_domain>},
    Entry{"octagons", for_any_word<octagons_domain>},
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
