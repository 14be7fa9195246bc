// `verify`'s own pipeline, the checker and the certificate writer, for the audits.
#pragma once

#include "analyzer/audit/tools.hpp"

namespace polycert {

audit::Tools audit_tools();

}  // namespace polycert
