// The types of expressions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

namespace polycert {

// A type without its parameters.
enum class Sort : std::uint8_t { integer, boolean, array, real, bit_vector };

class ExprType {
 public:
  // Sort::array stands for arrays from integers to integers. A bit-vector needs its width.
  ExprType(Sort sort = Sort::integer);
  static ExprType bit_vector(std::uint32_t width);
  static ExprType array(ExprType index, ExprType element);

  Sort sort() const { return sort_; }
  bool is_numeric() const { return sort_ == Sort::integer || sort_ == Sort::real; }
  // Of a bit-vector.
  std::uint32_t width() const { return width_; }
  // Of an array.
  ExprType index() const;
  ExprType element() const;

  std::size_t hash() const;
  bool operator==(const ExprType& other) const;

 private:
  Sort sort_;
  std::uint32_t width_ = 0;
  // An array's index and element; null where both are integers.
  std::shared_ptr<const std::pair<ExprType, ExprType>> parts_;
};

}  // namespace polycert
