// `verify audit rules`: asks Z3 for operands whose result lies outside a rule's element, and for
// the least elements that hold every result.
#pragma once

#include "analyzer/audit/log.hpp"
#include "analyzer/audit/rule_file.hpp"

namespace polycert::audit {

// Both throw InputError for an element whose condition can divide by zero.
void audit_rules(const RuleFile& file, const Deadline& deadline, Log& log);
// Says nothing but a rule file with the best rules: for arithmetic, and for every other operator
// that the file's own rules use.
void derive_rules(const RuleFile& file, const Deadline& deadline, Log& log);

}  // namespace polycert::audit
