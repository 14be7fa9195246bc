// certcheck's readers of SMT-LIB, short of the solver. The input is Horn clauses, then a `~`, then
// a certificate, which is read both as theirs and as a program's.
#include <stdexcept>

#include "trusted/base/files.hpp"
#include "trusted/horn/judge.hpp"
#include "trusted/w/judge.hpp"

namespace {

using namespace certcheck;

constexpr auto kProgram = "array a[2]; input x; while x > 0 do a[0] := x; break od; assert x";

void read(std::optional<Obligations> (*judge)(Task&), const std::string& source_bytes,
          const std::string& certificate_bytes) {
  try {
    const Source source = decode("source", source_bytes);
    const Source certificate = decode("certificate", certificate_bytes);
    Report report;
    Task task{source, certificate, report};
    judge(task);
  } catch (const Refusal&) {
  } catch (const std::length_error&) {
    // A number is past the limit on bits.
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const std::string input(data, size);
  const size_t cut = input.find('~');
  const std::string certificate = cut == std::string::npos ? "" : input.substr(cut + 1);
  read(horn::judge, input.substr(0, cut), certificate);
  read(w::judge, kProgram, certificate);
  return 0;
}
