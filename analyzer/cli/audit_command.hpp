// `verify audit`.
#pragma once

namespace polycert {

// Gives the exit status. argv[0] is "audit".
int run_audit(int argc, char** argv);

}  // namespace polycert
