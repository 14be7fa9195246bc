// Seeded values for the inputs of concrete runs.
#pragma once

#include <unordered_map>
#include <vector>

#include "analyzer/numeric/dice.hpp"
#include "analyzer/numeric/interval.hpp"

namespace polycert::search {

// Bugs live at boundaries: near zero, near the constants of the text, and at the ends of the word.
// Each run has a style of its own, so that some repeat a choice long enough to stay in a loop.
class InputGenerator {
 public:
  InputGenerator(std::vector<Integer> constants, Interval word);

  // The same number gives the same values again.
  void start_run(std::uint64_t number);
  Integer value_at(std::uint64_t site);
  // The range has both bounds.
  Integer value_at(std::uint64_t site, const Interval& range);
  // Below `count`.
  std::size_t choice_at(std::uint64_t site, std::size_t count);

 private:
  Integer fresh_value();
  Integer fresh_value_in(const Interval& range);
  // The site's last value, unless it is time for a new one.
  Integer sticking(std::uint64_t site, const auto& fresh);

  std::vector<Integer> boundaries_;
  Interval word_;
  Dice dice_;
  std::uint64_t boldness_ = 0;  // In quarters: how often a value is not small.
  std::uint64_t patience_ = 1;  // A site changes its value once in so many times.
  std::unordered_map<std::uint64_t, Integer> last_;
};

}  // namespace polycert::search
