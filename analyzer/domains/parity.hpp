// Parity: whether each variable is even or odd.
#pragma once

#include <array>

#include "analyzer/domains/domain.hpp"
#include "analyzer/domains/finite_value.hpp"

namespace polycert {

struct Parities {
  static const std::array<ValueAtom, 2>& atoms();
  static unsigned closure(unsigned bits) { return bits; }
  static std::string describe(const std::string& name, unsigned bits);
};

using ParityValue = FiniteValue<Parities>;

State parity_domain();

}  // namespace polycert
