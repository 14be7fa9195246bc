#include "analyzer/certificate/smtlib.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>

#include "analyzer/ir/operators.hpp"

namespace polycert {

namespace {

constexpr std::size_t line_width = 96;
// A shared part with more nodes than this gets a name.
constexpr std::size_t largest_repeated = 12;

std::string operator_name(Op op) {
  assert(!info_of(op).name.empty());
  return std::string(info_of(op).name);
}

// SMT-LIB has no division that rounds toward zero.
Expr euclidean(const Expr& e) {
  if (e.op() != Op::quotient && e.op() != Op::remainder) return e;
  const Op op = e.op() == Op::quotient ? Op::div : Op::mod;
  const Expr mirrored = Expr::make(op, {Expr::make(Op::negate, {e[0]}), e[1]});
  return ite(less_equal(Expr::number(0), e[0]), Expr::make(op, {e[0], e[1]}),
             Expr::make(Op::negate, {mirrored}));
}

// Writes one quantifier's body, or the whole formula.
class Writer {
 public:
  Writer(const Names& names, int& next_name) : names_(names), next_name_(next_name) {}

  std::string write(const Expr& root, std::size_t indent) {
    count(root);
    std::string body = text(root, indent);
    if (lets_.empty()) return body;
    std::string result;
    for (const std::string& bindings : lets_) {
      result += "(let (" + bindings + ")\n" + std::string(indent, ' ');
    }
    return result + body + std::string(lets_.size(), ')');
  }

 private:
  struct Use {
    std::size_t parents = 0;
    std::size_t size = 1;
    std::size_t level = 0;  // How many nested `let`s its text needs.
    std::string name;
  };

  std::size_t count(const Expr& e) {
    if (e.operands().empty()) return 1;
    Use& use = uses_[e.id()];
    if (use.parents++ > 0) return use.size;
    if (e.is_quantifier()) return use.size = largest_repeated + 1;
    for (const Expr& operand : e.operands()) {
      use.size = std::min(use.size + count(operand), largest_repeated + 1);
    }
    return use.size;
  }

  std::string text(const Expr& e, std::size_t indent) {
    if (e.op() == Op::number) return smtlib_number(e.value());
    if (e.op() == Op::truth) return e.is_true() ? "true" : "false";
    if (e.op() == Op::variable) return names_(e.var());
    Use& use = uses_[e.id()];
    if (!use.name.empty()) return use.name;
    std::string written = e.is_quantifier() ? quantifier(e, indent) : application(e, indent, use);
    if (use.parents == 1 || use.size <= largest_repeated) return written;
    use.name = "a!" + std::to_string(++next_name_);
    lets_.resize(std::max(lets_.size(), ++use.level));
    std::string& bindings = lets_[use.level - 1];
    bindings += (bindings.empty() ? "(" : " (") + use.name + " " + written + ")";
    return use.name;
  }

  std::string application(const Expr& e, std::size_t indent, Use& use) {
    const bool is_junction = e.op() == Op::conjunction || e.op() == Op::disjunction;
    std::string result = "(" + operator_name(e.op());
    const std::size_t inner = std::min(indent + result.size() + 1, line_width / 2);
    std::vector<std::string> parts;
    std::size_t width = inner;
    for (const Expr& operand : e.operands()) {
      parts.push_back(text(operand, inner));
      width += parts.back().size() + 1;
      if (!operand.operands().empty()) use.level = std::max(use.level, uses_[operand.id()].level);
    }
    // Constants read best on the right.
    if ((e.op() == Op::less || e.op() == Op::less_equal) && e[0].is_constant()) {
      result[1] = '>';
      std::swap(parts[0], parts[1]);
    }
    const bool breaks = is_junction && width > line_width;
    for (const std::string& part : parts) {
      result += breaks && &part != &parts[0] ? "\n" + std::string(inner, ' ') : " ";
      result += part;
    }
    return result + ")";
  }

  std::string quantifier(const Expr& e, std::size_t indent) {
    std::unordered_map<Var, std::string> bound;
    std::string binders;
    for (std::size_t i = 0; i + 1 < e.operands().size(); ++i) {
      const std::string& name = bound[e[i].var()] = "k!" + std::to_string(++next_name_);
      binders += (i == 0 ? "(" : " (") + name + " " + smtlib_sort(e[i].type()) + ")";
    }
    const Names inner = [&](Var var) { return bound.contains(var) ? bound[var] : names_(var); };
    return "(" + operator_name(e.op()) + " (" + binders + ") " +
           Writer(inner, next_name_).write(e.operands().back(), indent + 2) + ")";
  }

  const Names& names_;
  int& next_name_;
  std::unordered_map<const void*, Use> uses_;
  std::vector<std::string> lets_;  // The bindings of each nested `let`.
};

}  // namespace

std::string declared_symbol(const std::string& name) {
  // The other commands have a hyphen, which `smtlib_symbol` quotes anyway. cvc5 adds a few words.
  constexpr std::string_view reserved[] = {"!",      "BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL",
                                           "STRING", "echo",   "exit",    "include",     "lambda",
                                           "pop",    "push",   "reset",   "simplify"};
  return std::ranges::count(reserved, name) > 0 ? "|" + name + "|" : smtlib_symbol(name);
}

std::string to_smtlib(const Expr& e, const Names& names, std::size_t indent) {
  int next_name = 0;
  return Writer(names, next_name).write(rewrite(e, euclidean), indent);
}

}  // namespace polycert
