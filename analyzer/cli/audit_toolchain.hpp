// `verify`'s own pipeline, the checker and the certificate writer, for the audits.
#pragma once

#include "analyzer/audit/toolchain.hpp"

namespace polycert {

// The checker gets this long for a certificate, and two seconds at the least.
audit::Toolchain audit_toolchain(double seconds = 0);

}  // namespace polycert
