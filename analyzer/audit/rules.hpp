// `verify audit rules`: whether each rule of a table is sound, and whether it is the best.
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
