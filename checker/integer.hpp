// Unbounded integers: a 128-bit word while that is enough, and one of Z3's numerals beyond.
#pragma once

#include <memory>
#include <string>

namespace z3 {
class context;
class expr;
}  // namespace z3

namespace certcheck {

constexpr size_t kMaxDigits = 10'000;

// Made on first use, since it costs more than most replays do, and never torn down.
z3::context& z3_context();

class Integer {
 public:
  Integer(__int128 word = 0) : word_(word) {}
  // Decimal digits, perhaps after a minus sign.
  static Integer parse(std::string_view text);
  std::string text() const;
  z3::expr numeral() const;

  Integer operator+(const Integer& other) const;
  Integer operator-(const Integer& other) const;
  Integer operator*(const Integer& other) const;
  // SMT-LIB's div, by anything but 0: the remainder is never negative.
  Integer div(const Integer& other) const;
  bool operator<(const Integer& b) const { return big_ || b.big_ ? below(b) : word_ < b.word_; }
  bool operator==(const Integer& other) const { return !(*this < other) && !(other < *this); }

 private:
  static Integer value_of(const z3::expr& ground);
  bool below(const Integer& other) const;

  __int128 word_;
  std::shared_ptr<z3::expr> big_;
};

}  // namespace certcheck
