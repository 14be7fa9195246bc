// `verify`'s own pipeline, the checker and the certificate writer, for the audits.
#pragma once

#include "analyzer/audit/tools.hpp"

namespace polycert {

// The checker gets this long for a certificate, and two seconds at the least.
audit::Tools audit_tools(double seconds = 0);

}  // namespace polycert
