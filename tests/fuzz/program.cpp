// Any bytes are refused at a position, or are a program whose runs fail only at its graph's checks.
#include <algorithm>
#include <cstdlib>

#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/frontend/while/lowering.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/ir/regions.hpp"
#include "analyzer/transforms/expansion.hpp"

using namespace polycert;

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  w::Program program;
  try {
    program = w::parse(decode_source({bytes, size}));
  } catch (const InputError& error) {
    if (error.at.line == 0 || error.at.column == 0) std::abort();
    return 0;
  }
  for (const w::Statement& statement : program.statements) {
    if (program.text_of(statement).empty()) std::abort();
  }
  const std::optional<w::Program> expansion =
      program.procedures.empty() ? program : expand_calls(program, 10'000);
  if (!expansion) return 0;
  const Graph graph = w::lower(*expansion);
  regions_of(graph);
  int turn = 0;
  const w::RunHooks hooks{.input = [&](const w::InputRequest&) { return Integer(++turn % 3 - 1); }};
  const w::RunResult result = w::run(program, hooks, 50);
  const bool fails = result.end == w::RunResult::End::failed;
  if (fails && std::ranges::count(graph.checks, result.failed) == 0) std::abort();
  return 0;
}
