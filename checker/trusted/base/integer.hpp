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

  Integer(Word word = 0) : word_(word) {}

  // From decimal digits, perhaps after a minus sign, that stand at this position of the source.
  static Integer parse(std::string_view text, const Source& source, Position at);

  std::string text() const;
  bool is_word() const { return !big_; }
  // Of a value that is known to fit.
  size_t to_size() const;
  size_t hash() const;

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

  static Integer from_big(Big big);
  Big to_big() const;

  bool both_words(const Integer& other) const { return is_word() && other.is_word(); }
  Integer big_sum(const Integer& other) const;
  Integer big_difference(const Integer& other) const;
  Integer big_product(const Integer& other) const;
  int big_comparison(const Integer& other) const;

  Word word_ = 0;
  std::shared_ptr<const Big> big_;
};

// By default GMP aborts when memory runs out. After this call it throws std::bad_alloc.
void make_gmp_throw_when_out_of_memory();

}  // namespace certcheck
