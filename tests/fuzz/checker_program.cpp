// certcheck's decoder and its reader of .w, and what is built on them short of the solver.
#include <algorithm>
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
    // A loop could run for minutes.
    if (std::ranges::none_of(program.places, &w::Place::is_loop_head)) {
      w::replay(program, {1, 0, -1, 5}, task);
    }
    const Obligations obligations =
        w::derive_obligations(program, w::Invariants(program.places.size()), task);
    Ledger(obligations, report).conclude();
  } catch (const Refusal&) {
  } catch (const std::length_error&) {
    // A number is past the limit on bits.
  }
  return 0;
}
