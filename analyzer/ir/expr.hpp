// Pure, typed expressions. They are immutable and hash-consed: equal ones have the same id(). So a
// large one is a DAG, and a traversal must remember the nodes that it has seen.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "analyzer/ir/expr_type.hpp"
#include "analyzer/numeric/linear.hpp"

namespace polycert {

enum class Op : std::uint8_t {
  number,
  truth,
  variable,
  add,  // Arithmetic is binary, except `negate`.
  subtract,
  multiply,
  quotient,   // Rounds toward zero.
  remainder,  // Has the sign of the dividend.
  div,        // SMT-LIB's.
  mod,        // SMT-LIB's.
  negate,
  less,
  less_equal,
  equal,  // Of two operands of any one type.
  negation,
  conjunction,  // Of any number of operands, as is `disjunction`.
  disjunction,
  ite,
  select,
  store,
  forall,  // The bound variables, then the body; `exists` too.
  exists,
  constant_array,  // Every cell holds the operand.
};

class Expr {
 public:
  // `true`.
  Expr() : Expr(truth(true)) {}
  static Expr number(Integer value);
  // An integer, a whole real, or a bit-vector, whose value is taken modulo 2^width.
  static Expr number(Integer value, ExprType type);
  static Expr truth(bool value);
  static Expr variable(Var var, Sort sort = Sort::integer);
  static Expr variable(Var var, ExprType type);
  // Exactly this node.
  static Expr make(Op op, std::vector<Expr> operands);
  // An equivalent node, with constants folded.
  static Expr fold(Op op, std::vector<Expr> operands);

  Op op() const { return node_->op; }
  const ExprType& type() const { return node_->type; }
  Sort sort() const { return type().sort(); }
  // Of a number; 0 or 1 of a truth value.
  const Integer& value() const { return node_->value; }
  Var var() const { return static_cast<Var>(node_->value.small()); }
  const std::vector<Expr>& operands() const { return node_->operands; }
  const Expr& operator[](std::size_t index) const { return node_->operands[index]; }
  const void* id() const { return node_.get(); }

  bool is_constant() const { return op() == Op::number || op() == Op::truth; }
  bool is_true() const { return op() == Op::truth && !value().is_zero(); }
  bool is_false() const { return op() == Op::truth && value().is_zero(); }
  // <, <= or = between integers.
  bool is_comparison() const;
  bool is_division() const;
  bool is_quantifier() const;

 private:
  struct Node {
    Op op;
    ExprType type;
    Integer value;
    std::vector<Expr> operands;
  };
  class Table;

  explicit Expr(Node node);

  std::shared_ptr<const Node> node_;
};

// These builders fold constants.
inline Expr operator+(const Expr& a, const Expr& b) { return Expr::fold(Op::add, {a, b}); }
inline Expr operator-(const Expr& a, const Expr& b) { return Expr::fold(Op::subtract, {a, b}); }
inline Expr operator*(const Expr& a, const Expr& b) { return Expr::fold(Op::multiply, {a, b}); }
inline Expr operator!(const Expr& a) { return Expr::fold(Op::negation, {a}); }
inline Expr operator&&(const Expr& a, const Expr& b) { return Expr::fold(Op::conjunction, {a, b}); }
inline Expr operator||(const Expr& a, const Expr& b) { return Expr::fold(Op::disjunction, {a, b}); }
inline Expr less(const Expr& a, const Expr& b) { return Expr::fold(Op::less, {a, b}); }
inline Expr less_equal(const Expr& a, const Expr& b) { return Expr::fold(Op::less_equal, {a, b}); }
inline Expr equal(const Expr& a, const Expr& b) { return Expr::fold(Op::equal, {a, b}); }
inline Expr ite(const Expr& c, const Expr& a, const Expr& b) {
  return Expr::fold(Op::ite, {c, a, b});
}
inline Expr all_of(std::vector<Expr> parts) {
  return Expr::fold(Op::conjunction, std::move(parts));
}
inline Expr any_of(std::vector<Expr> parts) {
  return Expr::fold(Op::disjunction, std::move(parts));
}

// The value of a binary arithmetic operator or comparison; nothing for a division by zero.
std::optional<Integer> compute(Op op, const Integer& a, const Integer& b);

// Calls `visit` once on each node, operands first.
void for_each_node(const Expr& root, const std::function<void(const Expr&)>& visit);
// Sorted; bound ones too.
std::vector<Var> variables_of(const Expr& root);
// The operands of nested conjunctions.
std::vector<Expr> conjuncts_of(const Expr& root);

// Rebuilds from the leaves up, folding constants. `replace` sees each node after its operands were
// rewritten, and returns it or its replacement.
using Rewrite = std::function<Expr(const Expr&)>;
std::vector<Expr> rewrite(const std::vector<Expr>& roots, const Rewrite& replace);
Expr rewrite(const Expr& root, const Rewrite& replace);
// Variable i becomes values[i]; later variables stay.
Expr substitute(const Expr& root, const std::vector<Expr>& values);

}  // namespace polycert
