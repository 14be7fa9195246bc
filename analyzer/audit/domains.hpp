// `verify audit domains`: asks Z3 whether each operator of a domain is sound, and whether it is the
// best. It tries every element of a finite lattice, and boundary and random elements of any other.
// "Sound" and "best" are as in Cousot and Cousot, "Systematic Design of Program Analysis
// Frameworks" (1979).
#pragma once

#include "analyzer/audit/integer_model.hpp"
#include "analyzer/audit/log.hpp"
#include "analyzer/domains/domain.hpp"

namespace polycert::audit {

struct AuditedDomain {
  std::string name;
  std::function<State(const Interval& word)> top;
  // Its values are more than the joins of its atoms, so they cannot be listed.
  bool is_combination = false;
};

// The reduced product of the named domains, or the one.
AuditedDomain product_of(const std::vector<std::string>& names);
// Every named domain, and the default product.
std::vector<AuditedDomain> all_domains();

// Unbounded integers, `option strict`, and words from the smallest to the largest.
std::vector<IntegerModel> all_integer_models();

struct DomainAudit {
  std::vector<AuditedDomain> domains = all_domains();
  std::vector<IntegerModel> models = all_integer_models();
  std::string only;  // Part of an operator's name.
  std::uint64_t seed = 1;
  std::size_t samples = 6;  // For each operator and integer model.
};

void audit_domains(const DomainAudit& audit, const Deadline& deadline, Log& log);

}  // namespace polycert::audit
