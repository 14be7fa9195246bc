#include "analyzer/ir/expr_type.hpp"

#include <boost/container_hash/hash.hpp>
#include <cassert>

namespace polycert {

ExprType::ExprType(Sort sort) : sort_(sort) { assert(sort != Sort::bit_vector); }

ExprType ExprType::bit_vector(std::uint32_t width) {
  assert(width > 0);
  ExprType type;
  type.sort_ = Sort::bit_vector;
  type.width_ = width;
  return type;
}

ExprType ExprType::array(ExprType index, ExprType element) {
  ExprType type(Sort::array);
  if (index != Sort::integer || element != Sort::integer) {
    type.parts_ =
        std::make_shared<std::pair<ExprType, ExprType>>(std::move(index), std::move(element));
  }
  return type;
}

ExprType ExprType::index() const {
  assert(sort_ == Sort::array);
  return parts_ ? parts_->first : Sort::integer;
}

ExprType ExprType::element() const {
  assert(sort_ == Sort::array);
  return parts_ ? parts_->second : Sort::integer;
}

std::size_t ExprType::hash() const {
  std::size_t seed = (std::size_t{width_} << 8) + static_cast<std::size_t>(sort_);
  if (parts_) {
    boost::hash_combine(seed, parts_->first.hash());
    boost::hash_combine(seed, parts_->second.hash());
  }
  return seed;
}

bool ExprType::operator==(const ExprType& other) const {
  if (sort_ != other.sort_ || width_ != other.width_) return false;
  return parts_ && other.parts_ ? *parts_ == *other.parts_ : parts_ == other.parts_;
}

}  // namespace polycert
