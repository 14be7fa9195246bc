// Seeded random choices that are the same on every platform.
#pragma once

#include <cassert>
#include <cstdint>
#include <initializer_list>
#include <iterator>

namespace polycert {

// SplitMix64.
class Dice {
 public:
  explicit Dice(std::uint64_t seed = 0) : state_(seed) {}
  // One of many independent streams of a seed.
  Dice(std::uint64_t seed, std::uint64_t stream)
      : state_(Dice(Dice(seed).next() + stream).next()) {}

  std::uint64_t below(std::uint64_t count) {
    assert(count > 0);
    return next() % count;
  }
  std::int64_t between(std::int64_t low, std::int64_t high) {
    assert(low <= high);
    return low + below(high - low + 1);
  }
  bool one_in(std::uint64_t count) { return below(count) == 0; }
  auto pick(const auto& items) { return items[below(std::size(items))]; }
  template <class T>
  T pick(std::initializer_list<T> items) {
    return items.begin()[below(items.size())];
  }

 private:
  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
  }

  std::uint64_t state_;
};

}  // namespace polycert
