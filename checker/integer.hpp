// Unbounded integers: a 128-bit word while that is enough, and one of Z3's numerals beyond.
#pragma once

#include <z3++.h>

#include "source.hpp"

namespace certcheck {

// Made on first use, since it costs more than most replays do, and never torn down.
inline z3::context& z3_context() {
  static auto* const context = new z3::context;
  return *context;
}

class Integer {
 public:
  Integer(__int128 word = 0) : word_(word) {}
  // From decimal digits, perhaps after a minus sign, that stand at this position.
  Integer(string_view text, const Source& source, Position at) {
    const string_view digits = text.substr(text[0] == '-');
    source.require(digits.size() <= 10'000, at, "this number is past the limit of 10000 digits");
    for (const char digit : digits.substr(0, 38)) word_ = word_ * 10 + (digit - '0');
    if (text[0] == '-') word_ = -word_;
    if (digits.size() > 38) *this = Integer(z3_context().int_val(string(text).c_str()));
  }

  string text() const {
    if (big_) return Z3_get_numeral_string(z3_context(), *big_);
    return word_ == int64_t(word_) ? std::to_string(int64_t(word_)) : fmt::to_string(word_);
  }
  z3::expr numeral() const { return big_ ? *big_ : z3_context().int_val(text().c_str()); }

  Integer operator+(const Integer& b) const {
    if (__int128 word; small(b) && !__builtin_add_overflow(word_, b.word_, &word)) return word;
    return Integer(numeral() + b.numeral());
  }
  Integer operator-(const Integer& b) const {
    if (__int128 word; small(b) && !__builtin_sub_overflow(word_, b.word_, &word)) return word;
    return Integer(numeral() - b.numeral());
  }
  Integer operator*(const Integer& b) const {
    if (__int128 word; small(b) && !__builtin_mul_overflow(word_, b.word_, &word)) return word;
    return Integer(numeral() * b.numeral());
  }
  // SMT-LIB's div, by anything but 0: the remainder is never negative.
  Integer div(const Integer& b) const {
    if (b < 0) return div(b * -1) * -1;
    return small(b) ? word_ / b.word_ - (word_ % b.word_ < 0) : Integer(numeral() / b.numeral());
  }
  bool operator<(const Integer& b) const {
    return small(b) ? word_ < b.word_ : Z3_algebraic_lt(z3_context(), numeral(), b.numeral());
  }
  bool operator==(const Integer& b) const { return small(b) ? word_ == b.word_ : same(b); }

 private:
  explicit Integer(const z3::expr& ground) : big_(std::make_shared<z3::expr>(ground.simplify())) {
    if (int64_t word = 0; big_->is_numeral_i64(word)) *this = word;
  }

  bool small(const Integer& b) const { return !big_ && !b.big_; }
  bool same(const Integer& b) const { return z3::eq(numeral(), b.numeral()); }

  __int128 word_ = 0;
  std::shared_ptr<z3::expr> big_;
};

}  // namespace certcheck
