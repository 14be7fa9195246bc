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

// Shows any value to GMP, without allocating.
class Integer::View {
 public:
  explicit View(const Integer& integer) {
    if (integer.big_) {
      value_ = integer.big_->value.get_mpz_t();
      return;
    }
    const auto bits = static_cast<Bits>(integer.word_);
    const Bits magnitude = integer.word_ < 0 ? -bits : bits;
    limbs_[0] = static_cast<mp_limb_t>(magnitude);
    limbs_[1] = static_cast<mp_limb_t>(magnitude >> GMP_NUMB_BITS);
    value_ = mpz_roinit_n(word_, limbs_, integer.word_ < 0 ? -2 : 2);
  }
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  operator mpz_srcptr() const { return value_; }

 private:
  mp_limb_t limbs_[2] = {};
  mpz_t word_ = {};
  mpz_srcptr value_;
};

namespace {

static_assert(2 * GMP_NUMB_BITS == Integer::kWordBits);

constexpr size_t kDigitsThatFitAWord = 38;
constexpr Integer::Bits kGreatestWord = ~Integer::Bits{0} >> 1;

Integer::Bits low_bits_of_magnitude(mpz_srcptr value) {
  return Integer::Bits{mpz_getlimbn(value, 1)} << GMP_NUMB_BITS | mpz_getlimbn(value, 0);
}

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
  return mpz_class(View(*this)).get_str();
}

size_t Integer::to_size() const {
  assert(is_word() && word_ == static_cast<size_t>(word_));
  return static_cast<size_t>(word_);
}

size_t Integer::hash() const {
  if (big_) return std::hash<std::string>()(text());
  return static_cast<size_t>(word_) ^ static_cast<size_t>(word_ >> 64);
}

size_t Integer::digits() const { return mpz_sizeinbase(View(*this), 2); }

Integer Integer::div(const Integer& divisor) const {
  assert(divisor != 0);
  if (divisor < 0) return -div(-divisor);
  // By a positive divisor, div rounds down.
  if (both_words(divisor)) {
    const Word toward_zero = word_ / divisor.word_;
    return toward_zero * divisor.word_ > word_ ? toward_zero - 1 : toward_zero;
  }
  Big quotient;
  mpz_fdiv_q(quotient.value.get_mpz_t(), View(*this), View(divisor));
  return from_big(std::move(quotient));
}

Integer Integer::mod(const Integer& divisor) const {
  if (!both_words(divisor) || divisor.word_ <= 0) return *this - divisor * div(divisor);
  const Word remainder = word_ % divisor.word_;
  return remainder < 0 ? remainder + divisor.word_ : remainder;
}

Integer Integer::from_big(Big big) {
  const size_t bits = mpz_sizeinbase(big.value.get_mpz_t(), 2);
  if (bits > limits::kIntegerBits) {
    throw std::length_error(
        fmt::format("a number is past the limit of {} bits", limits::kIntegerBits));
  }
  if (bits <= kWordBits) {
    const Bits magnitude = low_bits_of_magnitude(big.value.get_mpz_t());
    if (big.value >= 0 && magnitude <= kGreatestWord) return static_cast<Word>(magnitude);
    if (big.value < 0 && magnitude <= kGreatestWord + 1) return static_cast<Word>(-magnitude);
  }
  Integer result;
  result.big_ = std::make_shared<const Big>(std::move(big));
  return result;
}

Integer Integer::big_power_of_two(size_t exponent) { return from_big({mpz_class(1) << exponent}); }

Integer::Bits Integer::big_low_bits() const {
  const Bits magnitude = low_bits_of_magnitude(big_->value.get_mpz_t());
  return big_->value < 0 ? -magnitude : magnitude;
}

Integer Integer::big_sum(const Integer& other) const {
  Big sum;
  mpz_add(sum.value.get_mpz_t(), View(*this), View(other));
  return from_big(std::move(sum));
}

Integer Integer::big_difference(const Integer& other) const {
  Big difference;
  mpz_sub(difference.value.get_mpz_t(), View(*this), View(other));
  return from_big(std::move(difference));
}

Integer Integer::big_product(const Integer& other) const {
  Big product;
  mpz_mul(product.value.get_mpz_t(), View(*this), View(other));
  return from_big(std::move(product));
}

int Integer::big_comparison(const Integer& other) const {
  return mpz_cmp(View(*this), View(other));
}

void make_gmp_throw_when_out_of_memory() { mp_set_memory_functions(allocate, reallocate, nullptr); }

}  // namespace certcheck
