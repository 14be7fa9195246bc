// The grammar of .w's expressions, by precedence climbing.
#pragma once

#include "trusted/w/tokens.hpp"

namespace certcheck::w {

// Reads an expression, as far as it extends, and has the builder evaluate it.
Term parse_expression(Tokens& tokens, Builder& builder, Terms& terms);

}  // namespace certcheck::w
