// Row arithmetic on integers of any size, through GMP's functions on limbs. A combination is
// normalized by dividing it by a candidate gcd, which is lowered whenever a division leaves a
// remainder. The division is Hensel's, as in Jebelean, "An Algorithm for Exact Division" (1993).
#include "analyzer/polyhedra/wide.hpp"

#include <gmp.h>

#include <cassert>

namespace polycert::polyhedra {

static_assert(std::is_same_v<mp_limb_t, Limb>);

namespace {

using Digits = std::span<const Limb>;
using Scratch = Buffer<Limb, 256>;

Digits trimmed(Digits digits) {
  while (!digits.empty() && digits.back() == 0) digits = digits.first(digits.size() - 1);
  return digits;
}

}  // namespace

Cell Arena::store(std::span<const Limb> digits, bool negative) {
  digits = trimmed(digits);
  if (digits.empty()) return 0;
  auto cell = static_cast<Cell>(digits[0]);
  if (digits.size() > 1 || digits[0] >= first_handle) {
    if (limbs_.empty()) {
      limbs_.reserve(96);
      limbs_.push_back(0);
    }
    cell = first_handle + static_cast<Cell>(limbs_.size());
    limbs_[0] = std::max(limbs_[0], digits.size());
    limbs_.push_back(digits.size());
    for (const Limb digit : digits) limbs_.push_back(digit);
  }
  return negative ? -cell : cell;
}

Cell Arena::store_wide(const Integer& value) {
  if (!value.is_small()) return store(value.limbs(), value.sign() < 0);
  const auto word = static_cast<Limb>(value.small());
  const Limb digit = value.sign() < 0 ? 0 - word : word;
  return store({&digit, 1}, value.sign() < 0);
}

namespace wide {

namespace {

std::size_t longest(const Limb* arena) { return arena ? arena[0] : 1; }

// The magnitude of a number that is not zero. `word` holds it if it is narrow.
Digits digits_of(Number number, Limb& word) {
  assert(number.cell != 0);
  word = magnitude(number.cell);
  return word < first_handle ? Digits(&word, 1) : number.limbs();
}

// A sum of products, in two's complement.
class Sum {
 public:
  // The digits are zero, and enough for any partial sum and its sign.
  explicit Sum(std::span<Limb> digits) : digits_(digits) { product_.resize(digits.size()); }

  void add_product(Number a, Number b) {
    if (a.cell == 0 || b.cell == 0) return;
    Limb words[2];
    Digits x = digits_of(a, words[0]);
    Digits y = digits_of(b, words[1]);
    if (x.size() < y.size()) std::swap(x, y);
    Limb* product = is_fresh_ ? digits_.data() : product_.data();
    if (y.size() == 1) {
      product[x.size()] = mpn_mul_1(product, x.data(), x.size(), y[0]);
    } else {
      mpn_mul(product, x.data(), x.size(), y.data(), y.size());
    }
    const bool negative = (a.cell ^ b.cell) < 0;
    if (std::exchange(is_fresh_, false)) {
      is_negated_ = negative;
    } else if (negative == is_negated_) {
      mpn_add(digits_.data(), digits_.data(), digits_.size(), product, x.size() + y.size());
    } else {
      mpn_sub(digits_.data(), digits_.data(), digits_.size(), product, x.size() + y.size());
    }
  }

  // Leaves the magnitude in the digits, and returns whether the sum is negative.
  bool finish() {
    const Limb sign = digits_.back() >> 63;
    Limb carry = sign;
    for (Limb& digit : digits_) carry = __builtin_add_overflow(digit ^ (0 - sign), carry, &digit);
    return (sign != 0) != is_negated_;
  }

 private:
  std::span<Limb> digits_;
  Scratch product_;
  bool is_fresh_ = true;
  bool is_negated_ = false;  // The digits hold minus the sum, if the first product was negative.
};

// Drops `bits` low bits, which are zero.
Digits shifted_down(Limb* digits, std::size_t size, std::size_t bits) {
  digits += bits / 64;
  size -= bits / 64;
  if (bits % 64 != 0) mpn_rshift(digits, digits, size, bits % 64);
  return trimmed({digits, size});
}

// A candidate for the odd part of the gcd of a row.
class OddDivisor {
 public:
  explicit OddDivisor(Digits multiple) : storage_(multiple) {
    adopt(shifted_down(storage_.data(), storage_.size(), mpn_scan1(multiple.data(), 0)));
  }

  bool is_one() const { return digits_.size() == 1 && digits_[0] == 1; }

  // Hensel's division goes from the lowest digit up, and needs no trial quotients. Each digit of
  // the quotient takes the place of the one that it clears. Returns false if there is a remainder.
  bool divide(std::span<Limb> number) const {
    const std::size_t size = digits_.size();
    if (number.size() < size) return false;
    Limb borrow = 0;
    for (std::size_t i = 0;; ++i) {
      const Limb digit = number[i] * inverse_;
      const Limb high = mpn_submul_1(&number[i], digits_.data(), size, digit);
      number[i] = digit;
      if (i + size == number.size()) {
        return high == 0 && borrow == 0 && trimmed(number.subspan(i + 1)).empty();
      }
      Limb& next = number[i + size];
      const bool borrowed = __builtin_sub_overflow(next, borrow, &next);
      borrow = __builtin_sub_overflow(next, high, &next) || borrowed;
    }
  }

  void lower_to_gcd_with(Digits number) {
    Scratch other(number);
    Scratch own(digits_);
    const bool own_is_longer = own.size() > other.size();
    Scratch& longer = own_is_longer ? own : other;
    Scratch& shorter = own_is_longer ? other : own;
    storage_.resize(
        mpn_gcd(storage_.data(), longer.data(), longer.size(), shorter.data(), shorter.size()));
    adopt(storage_);
  }

 private:
  // Each of Newton's steps doubles the correct bits of the inverse, from five.
  void adopt(Digits digits) {
    assert(!digits.empty() && digits[0] % 2 == 1);
    digits_ = digits;
    inverse_ = (3 * digits[0]) ^ 2;
    for (int step = 0; step < 4; ++step) inverse_ *= 2 - digits[0] * inverse_;
    assert(inverse_ * digits[0] == 1);
  }

  Scratch storage_;
  Digits digits_;
  Limb inverse_ = 0;  // Of the lowest digit, modulo 2^64.
};

// A cell of a combination that is not zero.
struct Entry {
  std::size_t column;
  std::size_t offset;
  std::size_t size;
  bool negative;
};

// Each failed division lowers the candidate to a gcd. After one or two it is that of the row.
void divide_by_odd_content(std::span<const Entry> entries, const Scratch& digits,
                           Scratch& quotients) {
  const auto of = [&](const Entry& entry) { return Digits(&digits[entry.offset], entry.size); };
  for (OddDivisor divisor(of(*std::ranges::min_element(entries, {}, &Entry::size)));;) {
    quotients.clear();
    quotients.append(digits);
    if (divisor.is_one()) return;
    const auto failed = std::ranges::find_if(entries, [&](const Entry& entry) {
      return !divisor.divide({&quotients[entry.offset], entry.size});
    });
    if (failed == entries.end()) return;
    divisor.lower_to_gcd_with(of(*failed));
  }
}

}  // namespace

int compare(Number a, Number b) {
  if (a.is_narrow() || b.is_narrow() || (a.cell < 0) != (b.cell < 0)) {
    return (a.cell > b.cell) - (a.cell < b.cell);
  }
  const Digits x = a.limbs();
  const Digits y = b.limbs();
  const int order =
      x.size() == y.size() ? mpn_cmp(x.data(), y.data(), x.size()) : (x.size() > y.size() ? 1 : -1);
  return a.cell < 0 ? -order : order;
}

bool is_less(Number a, Number b, Number c, Number d) {
  Scratch digits(
      std::max(longest(a.arena) + longest(d.arena), longest(b.arena) + longest(c.arena)) + 1, 0);
  Sum sum(digits);
  sum.add_product(a, d);
  sum.add_product(-b, c);
  return sum.finish() && !trimmed(digits).empty();
}

Cell dot(Row x, Row y, Arena& arena) {
  assert(y.size <= x.size);
  Scratch digits(longest(x.arena) + longest(y.arena) + 1, 0);
  Sum sum(digits);
  for (std::size_t i = 0; i < y.size; ++i) sum.add_product(x.at(i), y.at(i));
  const bool negative = sum.finish();
  return arena.store(digits, negative);
}

void combine(Number a, Row x, Number b, Row y, Cell* result, Arena& arena) {
  const std::size_t size =
      std::max(longest(a.arena) + longest(x.arena), longest(b.arena) + longest(y.arena)) + 1;
  Scratch digits(size * x.size, 0);
  Buffer<Entry, 32> entries;
  std::size_t twos = SIZE_MAX;
  for (std::size_t i = 0; i < x.size; ++i) {
    result[i] = 0;
    if (x[i] == 0 && y[i] == 0) continue;
    Limb* place = &digits[i * size];
    Sum sum({place, size});
    sum.add_product(a, x.at(i));
    sum.add_product(b, y.at(i));
    const bool negative = sum.finish();
    const std::size_t used = trimmed({place, size}).size();
    if (used == 0) continue;
    entries.push_back({i, i * size, used, negative});
    twos = std::min(twos, mpn_scan1(place, 0));
  }
  if (entries.empty()) return;
  Scratch quotients;
  divide_by_odd_content(entries, digits, quotients);
  for (const auto& [column, offset, used, negative] : entries) {
    result[column] = arena.store(shifted_down(&quotients[offset], used, twos), negative);
  }
}

}  // namespace wide

}  // namespace polycert::polyhedra
