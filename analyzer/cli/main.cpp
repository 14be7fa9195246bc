#include <fcntl.h>
#include <unistd.h>

#include <csignal>

#include "analyzer/cli/audit_command.hpp"
#include "analyzer/cli/verify_all.hpp"
#include "analyzer/system/process.hpp"
#include "analyzer/system/stack.hpp"

namespace polycert {

namespace {

// Undoes what a caller may have left that would break our files and child processes.
void prepare_process() {
  // A file past its quota is an error to report, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  // Where this signal is ignored, children leave no exit status.
  std::signal(SIGCHLD, SIG_DFL);
  // A pipe would take the number of a closed stream. Writing to this stand-in still fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

int run_command(int argc, char** argv) {
  if (argc > 1 && argv[1] == std::string_view("audit")) return run_audit(argc - 1, argv + 1);
  const auto options = read_options(argc, argv);
  if (const int* status = std::get_if<int>(&options)) return *status;
  return verify_all(std::get<Options>(options));
}

}  // namespace

}  // namespace polycert

int main(int argc, char** argv) {
  polycert::prepare_process();
  int status = 0;
  polycert::with_large_stack([&] { status = polycert::run_command(argc, argv); });
  return status;
}
