// Unbounded integers: a 128-bit word while that is enough, and GMP beyond.
//
// A value that fits the word is always held in the word, so each value has one representation.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "trusted/base/source.hpp"

namespace certcheck {

class Integer {
 public:
  using Word = __int128;
  using Bits = unsigned __int128;
  static constexpr unsigned kWordBits = 128;

  Integer(Word word = 0) : word_(word) {}

  // From decimal digits, perhaps after a minus sign, that stand at this position of the source.
  static Integer parse(std::string_view text, const Source& source, Position at);
  static Integer from_bits(Bits bits) {
    const auto word = static_cast<Word>(bits);
    return word >= 0 ? word : power_of_two(kWordBits) + word;
  }
  static Integer power_of_two(size_t exponent) {
    return exponent < kWordBits - 1 ? Word{1} << exponent : big_power_of_two(exponent);
  }

  std::string text() const;
  bool is_word() const { return !big_; }
  // These two are of a value that is known to fit.
  Word to_word() const { return word_; }
  size_t to_size() const;
  size_t hash() const;
  // The value modulo 2^128.
  Bits low_bits() const { return is_word() ? static_cast<Bits>(word_) : big_low_bits(); }
  // Of the absolute value, in binary.
  size_t digits() const;

  Integer operator+(const Integer& other) const {
    Word sum = 0;
    const bool overflows = __builtin_add_overflow(word_, other.word_, &sum);
    if (both_words(other) && !overflows) return sum;
    return big_sum(other);
  }

  Integer operator-(const Integer& other) const {
    Word difference = 0;
    const bool overflows = __builtin_sub_overflow(word_, other.word_, &difference);
    if (both_words(other) && !overflows) return difference;
    return big_difference(other);
  }

  Integer operator*(const Integer& other) const {
    Word product = 0;
    const bool overflows = __builtin_mul_overflow(word_, other.word_, &product);
    if (both_words(other) && !overflows) return product;
    return big_product(other);
  }

  Integer operator-() const { return Integer(0) - *this; }

  // SMT-LIB's div and mod, by anything but 0: the remainder is never negative.
  Integer div(const Integer& divisor) const;
  Integer mod(const Integer& divisor) const;

  bool operator==(const Integer& other) const {
    return both_words(other) ? word_ == other.word_ : big_comparison(other) == 0;
  }
  bool operator<(const Integer& other) const {
    return both_words(other) ? word_ < other.word_ : big_comparison(other) < 0;
  }
  bool operator<=(const Integer& other) const { return !(other < *this); }

 private:
  struct Big;
  class View;

  static Integer from_big(Big big);
  static Integer big_power_of_two(size_t exponent);
  Bits big_low_bits() const;

  bool both_words(const Integer& other) const { return is_word() && other.is_word(); }
  Integer big_sum(const Integer& other) const;
  Integer big_difference(const Integer& other) const;
  Integer big_product(const Integer& other) const;
  int big_comparison(const Integer& other) const;

  Word word_ = 0;
  std::shared_ptr<const Big> big_;
};

struct IntegerHash {
  size_t operator()(const Integer& value) const { return value.hash(); }
};

// By default GMP aborts when memory runs out. After this call it throws std::bad_alloc.
void make_gmp_throw_when_out_of_memory();

}  // namespace certcheck
