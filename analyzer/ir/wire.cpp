#include "analyzer/ir/wire.hpp"

#include <unordered_map>

namespace polycert {

namespace {

struct FlatNode {
  Op op = Op::truth;
  Sort sort = Sort::boolean;
  Integer value;
  std::vector<std::uint32_t> operands;

  void fields(Wire& wire) { wire(op, sort, value, operands); }
};

Expr unflatten(const FlatNode& node, const std::vector<Expr>& earlier) {
  if (node.op == Op::number) return Expr::number(node.value);
  if (node.op == Op::truth) return Expr::truth(!node.value.is_zero());
  if (node.op == Op::variable) return Expr::variable(node.value.small(), node.sort);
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

void transmit(Wire& wire, Expr& e) {
  std::vector<FlatNode> nodes;
  if (!wire.is_reading()) {
    std::unordered_map<const void*, std::uint32_t> index;
    for_each_node(e, [&](const Expr& node) {
      index[node.id()] = nodes.size();
      nodes.push_back({node.op(), node.sort(), node.value(), {}});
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
