// Boundary values, where overflow and rounding faults show.
#pragma once

#include <algorithm>

#include "analyzer/numeric/dice.hpp"
#include "analyzer/numeric/interval.hpp"

namespace polycert::audit {

// Near an end of `word`, or near its square root; with no word, near a machine word's.
inline Integer boundary_number(Dice& dice, const Interval& word = {}) {
  const unsigned bits = word.upper ? word.upper->bits() : dice.pick({31, 32, 62, 63, 63, 64, 127});
  const Integer size =
      Integer::power_of_two(dice.one_in(6) ? bits / 2 : bits) + dice.between(-2, 1);
  const Integer value = dice.one_in(3) ? -size : size;
  return word.upper ? std::clamp(value, *word.lower, *word.upper) : value;
}

}  // namespace polycert::audit
