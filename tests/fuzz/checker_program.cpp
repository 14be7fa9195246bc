// certcheck's decoder and its reader of .w, and what is built on them short of the solver.
#include "checker/program_proof.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  using namespace certcheck;
  try {
    const Source source = decode("fuzz.w", {data, size});
    Report report;
    Task task{source, source, report};
    const Program program = Parser(source, task.terms).parse();
    report->checks = program.checks;
    // A loop could run for minutes.
    if (std::ranges::none_of(program.places, &Place::is_cut)) replay(program, {1, 0, -1, 5}, task);
    Paths paths(task.terms);
    vector<Term> invariants(program.places.size());
    for (const Obligation& obligation : derive(program, invariants, task.terms, paths)) {
      paths.go(obligation.path);
      paths.violation(obligation.goals.at(0).instance, Slice::Near);
    }
  } catch (const Refusal&) {
  }
  return 0;
}
