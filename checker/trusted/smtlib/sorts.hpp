// Reads the sorts of SMT-LIB, and the aliases that define-sort gives them.
#pragma once

#include "trusted/smtlib/signature.hpp"

namespace certcheck::smtlib {

// Certificates may speak of arrays. Problems may not.
enum class FileKind { Problem, Certificate };

Sort read_sort(Lexer& lexer, const Signature& signature, FileKind file);

// What follows `define-sort` in a problem, with the closing parenthesis.
void read_sort_definition(Lexer& lexer, Signature& signature);

}  // namespace certcheck::smtlib
