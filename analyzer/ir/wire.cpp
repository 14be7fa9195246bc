#include "analyzer/ir/wire.hpp"

#include <unordered_map>

namespace polycert {

namespace {

struct FlatNode {
  Op op = Op::truth;
  ExprType type;
  Integer value;
  std::vector<std::uint32_t> operands;

  void fields(Wire& wire) { wire(op, type, value, operands); }
};

Expr unflatten(const FlatNode& node, const std::vector<Expr>& earlier) {
  if (node.op == Op::number) return Expr::number(node.value, node.type);
  if (node.op == Op::truth) return Expr::truth(!node.value.is_zero());
  if (node.op == Op::variable) return Expr::variable(node.value.small(), node.type);
  std::vector<Expr> operands;
  operands.reserve(node.operands.size());
  for (const std::uint32_t index : node.operands) operands.push_back(earlier[index]);
  return Expr::make(node.op, std::move(operands));
}

}  // namespace

void transmit(Wire& wire, Integer& value) {
  // Half a word, since a derivation can hold millions of small numbers.
  constexpr std::int32_t digits_follow = INT32_MIN;
  std::int32_t word = abs(value) <= INT32_MAX ? value.small() : digits_follow;
  wire(word);
  if (word == digits_follow) {
    std::string digits = value.str();
    wire(digits);
    if (wire.is_reading()) value = Integer::parse(digits);
  } else if (wire.is_reading()) {
    value = word;
  }
}

void transmit(Wire& wire, ExprType& type) {
  Sort sort = type.sort();
  wire(sort);
  if (sort == Sort::bit_vector) {
    std::uint32_t width = type.width();
    wire(width);
    if (wire.is_reading()) type = ExprType::bit_vector(width);
  } else if (sort == Sort::array) {
    ExprType index = wire.is_reading() ? ExprType() : type.index();
    ExprType element = wire.is_reading() ? ExprType() : type.element();
    wire(index, element);
    if (wire.is_reading()) type = ExprType::array(index, element);
  } else if (wire.is_reading()) {
    type = sort;
  }
}

void transmit(Wire& wire, Expr& e) {
  std::vector<FlatNode> nodes;
  if (!wire.is_reading()) {
    std::unordered_map<const void*, std::uint32_t> index;
    for_each_node(e, [&](const Expr& node) {
      index[node.id()] = nodes.size();
      nodes.push_back({node.op(), node.type(), node.value(), {}});
      for (const Expr& operand : node.operands()) {
        nodes.back().operands.push_back(index[operand.id()]);
      }
    });
  }
  wire(nodes);
  if (wire.is_reading()) {
    std::vector<Expr> built;
    built.reserve(nodes.size());
    for (const FlatNode& node : nodes) built.push_back(unflatten(node, built));
    e = built.back();
  }
}

}  // namespace polycert
