#include "integer.hpp"

#include <fmt/core.h>
#include <z3++.h>

namespace certcheck {

z3::context& z3_context() {
  static auto* const context = new z3::context;
  return *context;
}

Integer Integer::value_of(const z3::expr& ground) {
  const z3::expr numeral = ground.simplify();
  if (int64_t word = 0; numeral.is_numeral_i64(word)) return word;
  Integer result;
  result.big_ = std::make_shared<z3::expr>(numeral);
  return result;
}

Integer Integer::parse(std::string_view text) {
  if (text.size() > 38) return value_of(z3_context().int_val(std::string(text).c_str()));
  __int128 word = 0;
  for (const char digit : text.substr(text[0] == '-')) word = word * 10 + (digit - '0');
  return text[0] == '-' ? -word : word;
}

std::string Integer::text() const {
  if (big_) return Z3_get_numeral_string(z3_context(), *big_);
  return word_ == int64_t(word_) ? std::to_string(int64_t(word_)) : fmt::format("{}", word_);
}

z3::expr Integer::numeral() const { return big_ ? *big_ : z3_context().int_val(text().c_str()); }

bool Integer::below(const Integer& other) const {
  return Z3_algebraic_lt(z3_context(), numeral(), other.numeral());
}

Integer Integer::operator+(const Integer& other) const {
  __int128 word = 0;
  const bool big = big_ || other.big_ || __builtin_add_overflow(word_, other.word_, &word);
  return big ? value_of(numeral() + other.numeral()) : word;
}

Integer Integer::operator-(const Integer& other) const {
  __int128 word = 0;
  const bool big = big_ || other.big_ || __builtin_sub_overflow(word_, other.word_, &word);
  return big ? value_of(numeral() - other.numeral()) : word;
}

Integer Integer::operator*(const Integer& other) const {
  __int128 word = 0;
  const bool big = big_ || other.big_ || __builtin_mul_overflow(word_, other.word_, &word);
  return big ? value_of(numeral() * other.numeral()) : word;
}

Integer Integer::div(const Integer& other) const {
  if (other < 0) return Integer(0) - div(Integer(0) - other);
  if (big_ || other.big_) return value_of(numeral() / other.numeral());
  return word_ / other.word_ - (word_ % other.word_ < 0);
}

}  // namespace certcheck
