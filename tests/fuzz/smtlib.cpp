// Any bytes are refused at a position, or are clauses that we can write and read again.
#include <cstdlib>

#include "analyzer/certificate/chc.hpp"
#include "analyzer/frontend/horn/reader.hpp"

using namespace polycert;

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  horn::Problem problem;
  try {
    problem = horn::read(decode_source({bytes, size}));
  } catch (const InputError& error) {
    if (error.at.line == 0 || error.at.column == 0) std::abort();
    return 0;
  }
  if (horn::read(to_chc(problem.system)).checks.size() != 1) std::abort();
  return 0;
}
