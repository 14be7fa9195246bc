// Replays a derivation of `false`, by evaluation alone.
//
// A step gives values to a clause's variables. Take the facts derived so far to be true, and the
// clause's head and every other fact to be false. If that makes the clause false, then it is false
// in every model that lacks the head; so the head is derived, or `false` if there is none.
#pragma once

#include "trusted/horn/clause.hpp"
#include "trusted/proof/task.hpp"
#include "trusted/smtlib/lexer.hpp"

namespace certcheck::horn {

// Reads what follows `derivation`, with the closing parenthesis, and concludes.
void replay_derivation(const std::vector<Clause>& clauses, smtlib::Lexer& lexer, Task& task);

}  // namespace certcheck::horn
