// The parity domain. Its atoms are the even and the odd numbers, from which FiniteValue derives the
// operators.
#include "analyzer/domains/parity.hpp"

#include "analyzer/domains/non_relational.hpp"

namespace polycert {

const std::array<ValueAtom, 2>& Parities::atoms() {
  static const std::array<ValueAtom, 2> parities{ValueAtom{{}, {0, 2}}, ValueAtom{{}, {1, 2}}};
  return parities;
}

std::string Parities::describe(const std::string& name, unsigned bits) {
  constexpr std::array names{"BOT", "EVEN", "ODD", "TOP"};
  return name + ":" + names[bits];
}

State parity_domain() { return State(NonRelational<ParityValue>()); }

}  // namespace polycert
