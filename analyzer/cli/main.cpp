#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "analyzer/cli/verify_file.hpp"
#include "analyzer/report/json.hpp"
#include "analyzer/report/text.hpp"
#include "analyzer/system/process.hpp"

namespace polycert {

namespace {

bool wants_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  return isatty(STDOUT_FILENO) != 0 && (refusal == nullptr || *refusal == '\0');
}

int verify_all(const Options& options) {
  Verdict worst = Verdict::safe;
  for (const std::string& path : options.files) {
    const Report report = verify_file(path, options);
    const Text text = to_text(report, wants_colour());
    std::fputs(text.err.c_str(), stderr);
    std::fputs((options.format == Format::json ? to_json(report) : text.out).c_str(), stdout);
    worst = std::max(worst, report.verdict);
  }
  return static_cast<int>(worst);
}

}  // namespace

}  // namespace polycert

int main(int argc, char** argv) {
  polycert::enlarge_stack();
  const auto options = polycert::read_options(argc, argv);
  if (const int* status = std::get_if<int>(&options)) return *status;
  return polycert::verify_all(std::get<polycert::Options>(options));
}
