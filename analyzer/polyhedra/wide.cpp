#include "analyzer/polyhedra/wide.hpp"

#include <gmp.h>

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
    limbs_.insert(limbs_.end(), digits.begin(), digits.end());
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
  word = magnitude(number.cell);
  return word < first_handle ? Digits(&word, 1) : number.limbs();
}

// A sum of products. The terms of each sign are added up apart, and subtracted once at the end.
class Sum {
 public:
  // `size` digits hold any partial sum.
  explicit Sum(std::size_t size) : size_(size), parts_(2 * size, 0) {}

  void add_product(Number a, Number b) {
    if (a.cell == 0 || b.cell == 0) return;
    Limb words[2];
    Digits x = digits_of(a, words[0]);
    Digits y = digits_of(b, words[1]);
    if (x.size() > y.size()) std::swap(x, y);
    Limb* target = part((a.cell ^ b.cell) < 0);
    for (const Limb factor : x) add_multiple(target++, y, factor);
  }

  // Writes the magnitude of the sum, and returns whether it is negative.
  bool finish(Limb* digits) {
    const bool negative = mpn_cmp(part(false), part(true), size_) < 0;
    mpn_sub_n(digits, part(negative), part(!negative), size_);
    return negative;
  }

 private:
  Limb* part(bool negative) { return parts_.data() + negative * size_; }

  // The operands are mostly a few digits, too short to repay a call.
  static void add_multiple(Limb* target, Digits y, Limb factor) {
    Limb carry = 0;
    for (const Limb digit : y) {
      const __uint128_t sum = static_cast<__uint128_t>(digit) * factor + *target + carry;
      *target++ = static_cast<Limb>(sum);
      carry = static_cast<Limb>(sum >> 64);
    }
    while (__builtin_add_overflow(*target, carry, target)) {
      carry = 1;
      ++target;
    }
  }

  std::size_t size_;
  Scratch parts_;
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

  // Hensel's division goes from the lowest digit up, and needs no trial quotients. Writes as many
  // digits as `dividend` has, and returns false if there is a remainder.
  bool divide(Digits dividend, Limb* quotient) const {
    const std::size_t size = digits_.size();
    if (dividend.size() < size) return false;
    Scratch rest(dividend);
    rest.push_back(0);
    std::fill_n(quotient, dividend.size(), 0);
    for (std::size_t i = 0; i + size <= dividend.size(); ++i) {
      quotient[i] = rest[i] * inverse_;
      const Limb borrow = mpn_submul_1(&rest[i], digits_.data(), size, quotient[i]);
      if (mpn_sub_1(&rest[i + size], &rest[i + size], rest.size() - i - size, borrow)) return false;
    }
    return trimmed(rest).empty();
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
    digits_ = digits;
    inverse_ = (3 * digits[0]) ^ 2;
    for (int step = 0; step < 4; ++step) inverse_ *= 2 - digits[0] * inverse_;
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
void divide_by_odd_content(std::span<const Entry> entries, Scratch& digits) {
  const auto of = [&](const Entry& entry) { return Digits(&digits[entry.offset], entry.size); };
  OddDivisor divisor(of(*std::ranges::min_element(entries, {}, &Entry::size)));
  Scratch quotients;
  quotients.resize(digits.size());
  while (!divisor.is_one()) {
    const auto failed = std::ranges::find_if(entries, [&](const Entry& entry) {
      return !divisor.divide(of(entry), &quotients[entry.offset]);
    });
    if (failed == entries.end()) {
      digits = std::move(quotients);
      return;
    }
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

Cell dot(Row x, Row y, Arena& arena) {
  Scratch digits;
  digits.resize(longest(x.arena) + longest(y.arena) + 1);
  Sum sum(digits.size());
  for (std::size_t i = 0; i < y.size; ++i) sum.add_product(x.at(i), y.at(i));
  const bool negative = sum.finish(digits.data());
  return arena.store(digits, negative);
}

void combine(Number a, Row x, Number b, Row y, Cell* result, Arena& arena) {
  const std::size_t size =
      std::max(longest(a.arena) + longest(x.arena), longest(b.arena) + longest(y.arena)) + 1;
  Scratch digits;
  Buffer<Entry, 32> entries;
  std::size_t twos = SIZE_MAX;
  for (std::size_t i = 0; i < x.size; ++i) {
    result[i] = 0;
    if (x[i] == 0 && y[i] == 0) continue;
    Sum sum(size);
    sum.add_product(a, x.at(i));
    sum.add_product(b, y.at(i));
    Limb* place = digits.extend(size);
    const bool negative = sum.finish(place);
    const std::size_t used = trimmed({place, size}).size();
    if (used == 0) continue;
    entries.push_back({i, digits.size() - size, used, negative});
    twos = std::min(twos, mpn_scan1(place, 0));
  }
  if (entries.empty()) return;
  divide_by_odd_content(entries, digits);
  for (const auto& [column, offset, used, negative] : entries) {
    result[column] = arena.store(shifted_down(&digits[offset], used, twos), negative);
  }
}

}  // namespace wide

}  // namespace polycert::polyhedra
