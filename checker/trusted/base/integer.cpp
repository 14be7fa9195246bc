#include "trusted/base/integer.hpp"

#include <fmt/core.h>
#include <gmpxx.h>

#include <cassert>
#include <cstdlib>
#include <stdexcept>

#include "trusted/base/limits.hpp"

namespace certcheck {

struct Integer::Big {
  mpz_class value;
};

namespace {

using Magnitude = unsigned __int128;

constexpr size_t kDigitsThatFitAWord = 38;
constexpr Magnitude kGreatestWord = ~Magnitude{0} >> 1;
constexpr size_t kWordBits = 128;

void* require_memory(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void* allocate(size_t size) { return require_memory(std::malloc(size)); }

void* reallocate(void* block, size_t /*old_size*/, size_t size) {
  return require_memory(std::realloc(block, size));
}

}  // namespace

Integer Integer::parse(std::string_view text, const Source& source, Position at) {
  if (text.starts_with('-')) return -parse(text.substr(1), source, at);
  if (text.size() > limits::kDigits) {
    source.refuse(at, fmt::format("this number is past the limit of {} digits", limits::kDigits));
  }
  if (text.size() > kDigitsThatFitAWord) return from_big({mpz_class(std::string(text), 10)});
  Word word = 0;
  for (const char digit : text) word = word * 10 + (digit - '0');
  return word;
}

std::string Integer::text() const {
  const auto narrow = static_cast<long long>(word_);
  if (is_word() && narrow == word_) return std::to_string(narrow);
  return to_big().value.get_str();
}

size_t Integer::to_size() const {
  assert(is_word() && word_ == static_cast<size_t>(word_));
  return static_cast<size_t>(word_);
}

size_t Integer::hash() const {
  if (big_) return std::hash<std::string>()(text());
  return static_cast<size_t>(word_) ^ static_cast<size_t>(word_ >> 64);
}

Integer Integer::div(const Integer& divisor) const {
  assert(divisor != 0);
  if (divisor < 0) return -div(-divisor);
  // By a positive divisor, div rounds down.
  if (both_words(divisor)) {
    const Word toward_zero = word_ / divisor.word_;
    return toward_zero * divisor.word_ > word_ ? toward_zero - 1 : toward_zero;
  }
  Big quotient;
  mpz_fdiv_q(quotient.value.get_mpz_t(), to_big().value.get_mpz_t(),
             divisor.to_big().value.get_mpz_t());
  return from_big(std::move(quotient));
}

Integer Integer::mod(const Integer& divisor) const { return *this - divisor * div(divisor); }

Integer Integer::from_big(Big big) {
  const size_t bits = mpz_sizeinbase(big.value.get_mpz_t(), 2);
  if (bits > limits::kIntegerBits) {
    throw std::length_error(
        fmt::format("a number is past the limit of {} bits", limits::kIntegerBits));
  }
  if (bits <= kWordBits) {
    Magnitude magnitude = 0;
    mpz_export(&magnitude, nullptr, 1, sizeof magnitude, 0, 0, big.value.get_mpz_t());
    if (big.value >= 0 && magnitude <= kGreatestWord) return static_cast<Word>(magnitude);
    if (big.value < 0 && magnitude <= kGreatestWord + 1) return static_cast<Word>(-magnitude);
  }
  Integer result;
  result.big_ = std::make_shared<const Big>(std::move(big));
  return result;
}

Integer::Big Integer::to_big() const {
  if (big_) return *big_;
  const auto bits = static_cast<Magnitude>(word_);
  const Magnitude magnitude = word_ < 0 ? -bits : bits;
  Big big;
  mpz_import(big.value.get_mpz_t(), 1, 1, sizeof magnitude, 0, 0, &magnitude);
  if (word_ < 0) big.value = -big.value;
  return big;
}

Integer Integer::big_sum(const Integer& other) const {
  return from_big({to_big().value + other.to_big().value});
}

Integer Integer::big_difference(const Integer& other) const {
  return from_big({to_big().value - other.to_big().value});
}

Integer Integer::big_product(const Integer& other) const {
  return from_big({to_big().value * other.to_big().value});
}

int Integer::big_comparison(const Integer& other) const {
  return cmp(to_big().value, other.to_big().value);
}

void make_gmp_throw_when_out_of_memory() { mp_set_memory_functions(allocate, reallocate, nullptr); }

}  // namespace certcheck
