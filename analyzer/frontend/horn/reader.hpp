// Runs the commands of an SMT-LIB script, and gives the Horn clauses that are in force at its one
// `check-sat` or `query`. It follows "The SMT-LIB Standard: Version 2.6" (Barrett, Fontaine and
// Tinelli, 2017) over Int and Bool, and reads Z3's rule/query dialect too.
#pragma once

#include "analyzer/frontend/horn/problem.hpp"
#include "analyzer/frontend/text/source.hpp"

namespace polycert::horn {

// `text` is decoded. Throws InputError.
Problem read(std::string_view text);

}  // namespace polycert::horn
