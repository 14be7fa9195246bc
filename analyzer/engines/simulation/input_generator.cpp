#include "analyzer/engines/simulation/input_generator.hpp"

#include <algorithm>
#include <array>

namespace polycert::search {

InputGenerator::InputGenerator(std::vector<Integer> constants, Interval word)
    : boundaries_(std::move(constants)), word_(std::move(word)) {
  boundaries_.emplace_back(0);
  if (word_.upper)
    boundaries_.insert(boundaries_.end(), {*word_.lower, *word_.upper, *word_.upper / 2});
  std::ranges::sort(boundaries_);
  boundaries_.erase(std::unique(boundaries_.begin(), boundaries_.end()), boundaries_.end());
}

void InputGenerator::start_run(std::uint64_t number) {
  constexpr std::array<std::uint64_t, 4> patiences{1, 1, 16, UINT64_MAX};
  constexpr std::uint64_t timid_runs = 8;
  dice_ = Dice(number << 32);
  boldness_ = number <= timid_runs ? 0 : dice_.below(5);
  patience_ = patiences[dice_.below(patiences.size())];
  last_.clear();
}

Integer InputGenerator::sticking(std::uint64_t site, const auto& fresh) {
  if (patience_ == 1) return fresh();
  const auto [last, is_new] = last_.try_emplace(site);
  if (is_new || dice_.below(patience_) == 0) last->second = fresh();
  return last->second;
}

Integer InputGenerator::value_at(std::uint64_t site) {
  return sticking(site, [&] {
    const Integer value = fresh_value();
    return word_.upper ? std::clamp(value, *word_.lower, *word_.upper) : value;
  });
}

Integer InputGenerator::value_at(std::uint64_t site, const Interval& range) {
  // A read may follow `forget`s with different ranges.
  const Integer value = sticking(site, [&] { return fresh_value_in(range); });
  return std::clamp(value, *range.lower, *range.upper);
}

Integer InputGenerator::fresh_value_in(const Interval& range) {
  constexpr std::uint64_t kinds = 24;
  const Integer size = *range.upper - *range.lower + 1;
  const std::uint64_t kind = dice_.below(kinds);
  if (kind < boldness_) {
    const Integer inward = dice_.below(4) / 3;
    return dice_.below(2) == 0 ? *range.lower + inward : *range.upper - inward;
  }
  Integer value = fresh_value();
  if (kind < kinds - boldness_ && range.contains(value)) return value;
  for (std::size_t bits = 0; bits < size.bits(); bits += 30) {
    value = value * (1 << 30) + dice_.below(1 << 30);
  }
  return *range.lower + euclid_mod(value, size);
}

std::size_t InputGenerator::choice_at(std::uint64_t site, std::size_t count) {
  return sticking(site, [&] { return Integer(dice_.below(INT32_MAX)); }).small() % count;
}

Integer InputGenerator::fresh_value() {
  constexpr std::array<std::int64_t, 12> small{0, 0, 0, 1, 1, 1, -1, 2, 3, -2, 4, 5};
  constexpr std::uint64_t most_random_bits = 16;
  if (dice_.below(4) >= boldness_) return small[dice_.below(small.size())];
  Integer magnitude = dice_.below(std::uint64_t{2} << dice_.below(most_random_bits));
  if (dice_.below(3) != 0) {
    magnitude = boundaries_[dice_.below(boundaries_.size())];
    magnitude += Integer(dice_.below(3)) - 1;
  }
  return dice_.below(5) == 0 ? -magnitude : magnitude;
}

}  // namespace polycert::search
