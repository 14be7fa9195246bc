// certcheck's decoder and its reader of .w, and what is built on them short of the solver.
#include <stdexcept>

#include "trusted/base/files.hpp"
#include "trusted/proof/ledger.hpp"
#include "trusted/w/obligations.hpp"
#include "trusted/w/parser.hpp"
#include "trusted/w/record.hpp"
#include "trusted/w/replay.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  using namespace certcheck;
  try {
    const Source source = decode("fuzz.w", {data, size});
    Report report;
    Task task{source, source, report};
    const w::Program program = w::parse_program(source, task.terms);
    report.set_checks(program.checks, w::omitted_kinds(source.text));
    constexpr size_t kSteps = 20;  // Each may double the length of a number.
    w::replay(program, {1, 0, -1, 5}, task, kSteps);
    w::exhaust(program, task, kSteps);
    const Obligations obligations = w::derive_obligations(program, w::expand(program), {}, task);
    Ledger(obligations, report).conclude();
  } catch (const Refusal&) {
  } catch (const std::length_error&) {
    // A number or the expansion is past its limit.
  }
  return 0;
}
