// The rule of signs. Under `option strict` a variable has an error part too, which is its written
// flag: ERR is "not written", and TOP is "perhaps not written".
#pragma once

#include <array>

#include "analyzer/domains/domain.hpp"
#include "analyzer/domains/finite_value.hpp"

namespace polycert {

// BOT, NEG, ZERO, POS, NEGZ, NZERO, POSZ, INI.
struct EightSigns {
  static const std::array<ValueAtom, 3>& atoms();
  static unsigned closure(unsigned bits) { return bits; }
  static std::string describe(const std::string& name, unsigned bits);
};

// BOT, NEG, ZERO, POS, INI.
struct SimpleSigns : EightSigns {
  static unsigned closure(unsigned bits) { return bits & (bits - 1) ? 0b111 : bits; }
};

using SignValue = FiniteValue<EightSigns>;
using SimpleSignValue = FiniteValue<SimpleSigns>;

State signs_domain();
State simple_signs_domain();

}  // namespace polycert
