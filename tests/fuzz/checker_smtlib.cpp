// certcheck's readers of SMT-LIB, short of the solver. The input is Horn clauses, then a `~`, then
// a certificate, which is read both as theirs and as a program's.
#include "checker/horn_proof.hpp"

using namespace certcheck;

static void read_for_clauses(Task& task) {
  const Clauses clauses(task.source, task.terms);
  task.report->checks.resize(clauses.all.size());
  const auto follow = [&](SmtReader& reader) { Derivation(clauses.all, task).follow(reader); };
  const auto definitions = read_certificate(task, true, clauses.predicates, follow);
  Definitions model;
  for (const Definition& definition : definitions.value_or(vector<Definition>())) {
    const string_view name = definition.name.text;
    if (clauses.predicates.at(name).takes(definition.parameters)) model[name] = definition;
  }
  for (const Clause& clause : clauses.all) interpret(clause, model, task.terms);
}

static void read_for_program(Task& task) {
  read_certificate(task, false, std::set<string_view>{"loop_1"}, [](SmtReader& reader) {
    while (!reader.accept(")")) reader.integer();
  });
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const string input(data, size);
  const size_t cut = input.find('~');
  for (const auto read : {read_for_clauses, read_for_program}) {
    try {
      const Source source = decode("fuzz.smt2", input.substr(0, cut));
      const Source certificate =
          decode("fuzz.cert", cut == string::npos ? "" : input.substr(cut + 1));
      Report report;
      Task task{source, certificate, report};
      read(task);
    } catch (const Refusal&) {
    }
  }
  return 0;
}
