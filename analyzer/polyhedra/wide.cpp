#include "analyzer/polyhedra/wide.hpp"

#include <gmp.h>

namespace polycert::polyhedra {

static_assert(std::is_same_v<mp_limb_t, Limb>);

Cell Arena::store(std::span<const Limb> digits, bool negative) {
  while (!digits.empty() && digits.back() == 0) digits = digits.first(digits.size() - 1);
  if (digits.empty()) return 0;
  auto cell = static_cast<Cell>(digits[0]);
  if (digits.size() > 1 || digits[0] >= first_handle) {
    cell = first_handle + static_cast<Cell>(limbs_.size());
    if (limbs_.empty()) limbs_.reserve(96);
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

// The magnitude of any Number as digits.
class Digits {
 public:
  explicit Digits(Number number)
      : word_(magnitude(number.cell)),
        digits_(number.is_narrow() ? std::span<const Limb>(&word_, word_ != 0) : number.limbs()) {}
  Digits(const Digits&) = delete;

  const Limb* data() const { return digits_.data(); }
  std::size_t size() const { return digits_.size(); }
  mpz_srcptr gmp() { return mpz_roinit_n(view_, data(), static_cast<mp_size_t>(size())); }

 private:
  Limb word_;
  std::span<const Limb> digits_;
  mpz_t view_;
};

// A sum of products. The terms of each sign are added up apart, and subtracted once at the end.
class Sum {
 public:
  void add_product(Number a, Number b) {
    if (a.cell == 0 || b.cell == 0) return;
    const Digits x(a);
    const Digits y(b);
    while (parts_[0].size() <= x.size() + y.size()) {
      for (auto& part : parts_) part.push_back(0);
    }
    Limb* target = parts_[(a.cell < 0) != (b.cell < 0)].data();
    for (std::size_t i = 0; i < x.size(); ++i) add_multiple(target + i, y, x.data()[i]);
  }

  // Stores the sum, and starts a new one.
  Cell take(Arena& arena) {
    const std::size_t size = parts_[0].size();
    if (size == 0) return 0;
    const bool negative = mpn_cmp(parts_[0].data(), parts_[1].data(), size) < 0;
    Limb* larger = parts_[negative].data();
    mpn_sub_n(larger, larger, parts_[!negative].data(), size);
    for (auto& part : parts_) part.clear();
    return arena.store({larger, size}, negative);
  }

 private:
  // The operands are mostly two or three digits, too short to repay a call.
  static void add_multiple(Limb* target, const Digits& y, Limb factor) {
    __uint128_t carry = 0;
    for (std::size_t j = 0; j < y.size(); ++j, carry >>= 64) {
      carry += static_cast<__uint128_t>(y.data()[j]) * factor + target[j];
      target[j] = static_cast<Limb>(carry);
    }
    for (std::size_t j = y.size(); carry != 0; ++j, carry >>= 64) {
      carry += target[j];
      target[j] = static_cast<Limb>(carry);
    }
  }

  Buffer<Limb, 32> parts_[2];
};

struct Scratch {
  Scratch() { mpz_init(value); }
  ~Scratch() { mpz_clear(value); }
  Scratch(const Scratch&) = delete;
  mpz_t value;
};

// Divides `row` by `divisor` into `result`. At the first cell that is no multiple, lowers the
// divisor to their gcd and returns false.
bool try_divide(Row row, mpz_ptr divisor, Values& result) {
  const std::size_t size = mpz_size(divisor);
  Buffer<Limb, 32> quotient;
  Buffer<Limb, 32> remainder(size, 0);
  result.reset(row.size);
  for (std::size_t i = 0; i < row.size; ++i) {
    result.cells[i] = 0;
    if (row[i] == 0) continue;
    Digits cell(row.at(i));
    if (cell.size() >= size) {
      quotient.resize(cell.size() - size + 1);
      mpn_tdiv_qr(quotient.data(), remainder.data(), 0, cell.data(), cell.size(),
                  mpz_limbs_read(divisor), size);
    }
    if (cell.size() < size || !mpn_zero_p(remainder.data(), size)) {
      mpz_gcd(divisor, divisor, cell.gmp());
      return false;
    }
    result.cells[i] = result.arena.store(quotient, row[i] < 0);
  }
  return true;
}

}  // namespace

int compare(Number a, Number b) {
  if (a.is_narrow() || b.is_narrow() || (a.cell < 0) != (b.cell < 0)) {
    return (a.cell > b.cell) - (a.cell < b.cell);
  }
  const int order = mpz_cmp(Digits(a).gmp(), Digits(b).gmp());
  return a.cell < 0 ? -order : order;
}

Cell dot(Row x, Row y, Arena& arena) {
  Sum sum;
  for (std::size_t i = 0; i < y.size; ++i) sum.add_product(x.at(i), y.at(i));
  return sum.take(arena);
}

void combine(Number a, Row x, Number b, Row y, Values& result) {
  result.reset(x.size);
  Sum sum;
  for (std::size_t i = 0; i < x.size; ++i) {
    sum.add_product(a, x.at(i));
    sum.add_product(b, y.at(i));
    result.cells[i] = sum.take(result.arena);
  }
}

// The gcd of two cells is nearly always that of the row, and one division then both confirms it
// and gives the quotient.
void normalize(Values& row) {
  Scratch divisor;
  int taken = 0;
  for (std::size_t i = row.size(); i-- > 0 && taken < 2;) {
    if (row[i] == 0) continue;
    mpz_gcd(divisor.value, divisor.value, Digits(row.at(i)).gmp());
    ++taken;
  }
  Values result;
  while (mpz_cmp_ui(divisor.value, 1) > 0) {
    if (try_divide(row.row(), divisor.value, result)) {
      row = std::move(result);
      return;
    }
  }
}

}  // namespace wide

}  // namespace polycert::polyhedra
