// The grammar of .w's options and statements, by recursive descent.
#pragma once

#include "trusted/base/source.hpp"
#include "trusted/w/program.hpp"

namespace certcheck::w {

Program parse_program(const Source& source, Terms& terms);

}  // namespace certcheck::w
