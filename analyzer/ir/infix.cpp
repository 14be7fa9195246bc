#include "analyzer/ir/infix.hpp"

namespace polycert {

namespace {

// Written as a tree, a DAG can be exponentially long.
constexpr std::size_t longest_text = 1 << 20;

enum Level { quantified, disjunct, conjunct, negated, compared, sum, product, atom };

class InfixWriter {
 public:
  explicit InfixWriter(const Names& names) : names_(names) {}

  std::string finish(const Expr& e) {
    write(e, quantified);
    if (text_.size() > longest_text) text_.replace(longest_text, std::string::npos, "...");
    return text_;
  }

 private:
  void write(const Expr& e, Level context) {
    if (text_.size() > longest_text) return;
    const std::size_t start = text_.size();
    if (write_bare(e) < context) text_.insert(start, "(").append(")");
  }

  Level binary(const Expr& a, const char* symbol, const Expr& b, Level level) {
    write(a, level == compared ? sum : level);
    text_ += symbol;
    write(b, static_cast<Level>(level + 1));
    return level;
  }

  Level junction(const Expr& e, const char* symbol, Level level) {
    for (const Expr& operand : e.operands()) {
      if (&operand != &e[0]) text_ += symbol;
      write(operand, negated);
    }
    return level;
  }

  Level order(const Expr& smaller, const Expr& greater, bool strict) {
    const bool keep =
        greater.is_constant() || (smaller.op() == Op::variable && greater.op() != Op::variable);
    return keep ? binary(smaller, strict ? " < " : " <= ", greater, compared)
                : binary(greater, strict ? " > " : " >= ", smaller, compared);
  }

  // `.w` has only the truncating remainder, so a congruence is written as a divisibility.
  Level equality(const Expr& e, const char* symbol) {
    const Expr& a = e[0];
    if (a.op() == Op::mod && a[1].is_constant() && e[1].is_constant() && e[1].value().sign() >= 0 &&
        e[1].value() < a[1].value()) {
      return binary(Expr::make(Op::remainder, {a[0] - e[1], a[1]}), symbol, Expr::number(0),
                    compared);
    }
    return binary(a, symbol, e[1], compared);
  }

  Level negation(const Expr& e) {
    if (e.op() == Op::equal) return equality(e, " <> ");
    if (e.is_comparison()) return order(e[1], e[0], e.op() == Op::less_equal);
    text_ += "not ";
    write(e, sum);
    return negated;
  }

  Level call(const char* name, const Expr& e) {
    text_.append(name).append("(");
    junction(e, ", ", atom);
    text_ += ")";
    return atom;
  }

  Level quantifier(const Expr& e) {
    text_ += e.op() == Op::forall ? "forall" : "exists";
    for (std::size_t i = 0; i + 1 < e.operands().size(); ++i) text_ += " " + names_(e[i].var());
    text_ += ": ";
    write(e.operands().back(), quantified);
    return quantified;
  }

  Level write_bare(const Expr& e) {
    switch (e.op()) {
      case Op::number: text_ += e.value().str(); return atom;
      case Op::truth: text_ += e.is_true() ? "true" : "false"; return atom;
      case Op::variable: text_ += names_(e.var()); return atom;
      case Op::add: return binary(e[0], " + ", e[1], sum);
      case Op::subtract: return binary(e[0], " - ", e[1], sum);
      case Op::multiply: return binary(e[0], " * ", e[1], product);
      case Op::quotient: return binary(e[0], " / ", e[1], product);
      case Op::remainder: return binary(e[0], " mod ", e[1], product);
      case Op::div: return call("euclid_div", e);
      case Op::mod: return call("euclid_mod", e);
      case Op::negate:
        text_ += "-";
        write(e[0], atom);
        return product;
      case Op::less: return order(e[0], e[1], true);
      case Op::less_equal: return order(e[0], e[1], false);
      case Op::equal: return equality(e, " = ");
      case Op::negation: return negation(e[0]);
      case Op::conjunction: return junction(e, " & ", conjunct);
      case Op::disjunction: return junction(e, " | ", disjunct);
      case Op::ite:
        if (e[1].is_constant() && e[1].value() == 1 && e[2].is_constant() && e[2].value() == 0) {
          return write_bare(e[0]);
        }
        return call("ite", e);
      case Op::select:
        write(e[0], atom);
        text_ += "[";
        write(e[1], quantified);
        text_ += "]";
        return atom;
      case Op::store: return call("store", e);
      case Op::constant_array: return call("constant_array", e);
      case Op::forall:
      case Op::exists: return quantifier(e);
    }
    return atom;
  }

  const Names& names_;
  std::string text_;
};

}  // namespace

std::string to_infix(const Expr& e, const Names& names) { return InfixWriter(names).finish(e); }

}  // namespace polycert
