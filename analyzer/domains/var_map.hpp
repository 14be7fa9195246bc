// A persistent map from variables: the big-endian Patricia tree of Okasaki and Gill, "Fast
// Mergeable Integer Maps" (1998). A copy shares the whole tree, a change copies one path, and a
// comparison skips the subtrees that two maps share.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <memory>

#include "analyzer/numeric/linear.hpp"

namespace polycert {

template <class T>
class VarMap {
 public:
  bool empty() const { return !root_; }

  const T* find(Var var) const {
    const Node* node = root_.get();
    while (node && node->bit) node = branch(*node).side(var).get();
    return node && node->key == var ? &leaf(*node).value : nullptr;
  }
  // T() for a variable that has no entry.
  T operator[](Var var) const {
    const T* value = find(var);
    return value ? *value : T();
  }

  // Setting T() removes the entry.
  void set(Var var, T value) {
    const T* old = find(var);
    if (value == T()) {
      if (old) root_ = without(root_, var);
    } else if (!old || *old != value) {
      root_ = with(root_, std::make_shared<const Leaf>(Leaf{{var, 0}, std::move(value)}));
    }
  }

  // In increasing order.
  void for_each(const std::function<void(Var, const T&)>& visit) const {
    differences(root_.get(), nullptr,
                [&](Var var, const T& value, const T&) { visit(var, value); });
  }

  // Calls visit(var, ours, theirs) where they differ. `visit` may change this map.
  using Visit = std::function<void(Var, const T&, const T&)>;
  void for_each_difference(const VarMap& other, const Visit& visit) const {
    const VarMap kept_alive = *this;
    differences(kept_alive.root_.get(), other.root_.get(), visit);
  }

 private:
  struct Node {
    Var key;  // Of a branch, any of its variables: they agree above `bit`.
    Var bit;  // On which a branch splits; 0 in a leaf.

    bool spans(Var var) const { return bit ? std::bit_floor(key ^ var) <= bit : key == var; }
  };
  using Tree = std::shared_ptr<const Node>;
  struct Leaf : Node {
    T value;
  };
  struct Branch : Node {
    Tree low;
    Tree high;

    const Tree& side(Var var) const { return var & this->bit ? high : low; }
  };
  static const Leaf& leaf(const Node& node) {
    assert(node.bit == 0);
    return static_cast<const Leaf&>(node);
  }
  static const Branch& branch(const Node& node) {
    assert(std::has_single_bit(node.bit));
    return static_cast<const Branch&>(node);
  }

  // Requires that neither spans the other.
  static Tree link(Tree a, Tree b) {
    if (!a || !b) return a ? a : b;
    assert(!a->spans(b->key) && !b->spans(a->key));
    if (a->key > b->key) std::swap(a, b);
    const Node top{a->key, std::bit_floor(a->key ^ b->key)};
    return std::make_shared<const Branch>(Branch{top, std::move(a), std::move(b)});
  }

  static Tree with(const Tree& tree, const Tree& added) {
    const Var var = added->key;
    if (!tree || !tree->spans(var)) return link(tree, added);
    if (!tree->bit) return added;
    return link(with(branch(*tree).side(var), added), branch(*tree).side(~var));
  }

  // Requires that `var` has an entry.
  static Tree without(const Tree& tree, Var var) {
    assert(tree && tree->spans(var));
    if (!tree->bit) return nullptr;
    return link(without(branch(*tree).side(var), var), branch(*tree).side(~var));
  }

  // The halves of `node` within the span of `top`.
  static std::pair<const Node*, const Node*> halves(const Node* node, const Node& top) {
    if (!node) return {};
    if (node->bit == top.bit) return {branch(*node).low.get(), branch(*node).high.get()};
    if (node->key & top.bit) return {nullptr, node};
    return {node, nullptr};
  }

  static void differences(const Node* a, const Node* b, const Visit& visit) {
    if (a == b) return;
    Node top = a ? *a : *b;
    if (a && b) top.bit = std::max({a->bit, b->bit, std::bit_floor(a->key ^ b->key)});
    if (top.bit) {
      const auto [a_low, a_high] = halves(a, top);
      const auto [b_low, b_high] = halves(b, top);
      differences(a_low, b_low, visit);
      differences(a_high, b_high, visit);
    } else if (!a || !b || leaf(*a).value != leaf(*b).value) {
      const T none{};
      visit(top.key, a ? leaf(*a).value : none, b ? leaf(*b).value : none);
    }
  }

  Tree root_;
};

}  // namespace polycert
