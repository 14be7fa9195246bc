#include <csignal>

#include "analyzer/cli/audit_command.hpp"
#include "analyzer/cli/verify_all.hpp"
#include "analyzer/system/process.hpp"

int main(int argc, char** argv) {
  polycert::enlarge_stack();
  // A file past its quota is an error to report, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  // Where the caller ignores this signal, children would leave no exit status.
  std::signal(SIGCHLD, SIG_DFL);
  if (argc > 1 && argv[1] == std::string_view("audit"))
    return polycert::run_audit(argc - 1, argv + 1);
  const auto options = polycert::read_options(argc, argv);
  if (const int* status = std::get_if<int>(&options)) return *status;
  int status = 0;
  polycert::with_large_stack([&] { status = verify_all(std::get<polycert::Options>(options)); });
  return status;
}
