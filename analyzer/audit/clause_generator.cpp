#include "analyzer/audit/clause_generator.hpp"

#include <fmt/format.h>

#include <optional>
#include <vector>

#include "analyzer/audit/numbers.hpp"
#include "analyzer/ir/smtlib_words.hpp"

namespace polycert::audit {

namespace {

using Words = std::vector<std::string>;

// A braced list is evaluated in order, so every compiler draws the same random numbers.
std::string list(const Words& words) { return fmt::format("({})", fmt::join(words, " ")); }

class Generator {
 public:
  explicit Generator(Dice& dice) : dice_(dice) {}

  std::string problem() {
    for (int count = dice_.pick({1, 2, 2, 3, 4}); count > 0; --count) declare();
    for (std::size_t head = 0; head < predicates_.size(); ++head) {
      clause(head == 0 || dice_.one_in(6) ? Premises{} : premises_below(head), head);
      if (!dice_.one_in(4)) clause({head}, head);
      if (dice_.one_in(4)) clause(premises_below(predicates_.size()), head);
    }
    Premises last{predicates_.size() - 1};
    if (is_nonlinear_ && dice_.one_in(3)) last.push_back(dice_.below(predicates_.size()));
    clause(last, std::nullopt);
    return text_ + "(check-sat)\n";
  }

 private:
  using Premises = std::vector<std::size_t>;

  void declare() {
    Words sorts(dice_.between(1, 3), "Int");
    if (has_booleans_ && !dice_.one_in(3)) sorts.emplace_back("Bool");
    text_ += fmt::format("(declare-fun P{} {} Bool)\n", predicates_.size(), list(sorts));
    predicates_.push_back(sorts);
  }

  Premises premises_below(std::size_t limit) {
    Premises premises{dice_.one_in(3) ? dice_.below(limit) : limit - 1};
    if (is_nonlinear_ && dice_.one_in(2)) premises.push_back(dice_.below(limit));
    return premises;
  }

  std::string number() {
    const Integer value = has_large_numbers_ && dice_.one_in(5)
                              ? boundary_number(dice_)
                              : dice_.pick({0, 0, 1, 1, 1, 2, 3, 5, 10, -1, -2, -4});
    return smtlib_number(value);
  }

  std::string term(int depth) {
    if (integers_.empty()) return number();
    if (depth == 0) return dice_.one_in(4) ? number() : dice_.pick(integers_);
    if (has_division_ && dice_.one_in(3)) {
      return list({dice_.pick({"div", "mod"}), term(depth - 1), dice_.pick({"2", "3", "5"})});
    }
    switch (dice_.below(8)) {
      case 0: return list({"*", dice_.pick({"2", "3", "(- 1)"}), dice_.pick(integers_)});
      case 1: return list({"ite", condition(0), term(depth - 1), term(0)});
      case 2: return list({dice_.pick({"+", "-"}), term(depth - 1), term(0)});
      case 3: return term(0);
      default: return list({"+", dice_.pick(integers_), number()});
    }
  }

  std::string condition(int depth) {
    if (!booleans_.empty() && dice_.one_in(4)) return dice_.pick(booleans_);
    if (depth > 0 && dice_.one_in(3)) {
      if (dice_.one_in(3)) return list({"not", condition(depth - 1)});
      return list({dice_.pick({"and", "or", "or", "="}), condition(depth - 1), condition(0)});
    }
    return list({dice_.pick({"<", "<=", "=", "=", ">=", ">"}), term(depth), term(0)});
  }

  std::string variable(const std::string& sort) {
    std::string name = fmt::format("{}{}", sort == "Int" ? "x" : "b", binders_.size());
    binders_.push_back(list({name, sort}));
    return name;
  }

  // A constraint that defines one argument of the head.
  std::string definition(const std::string& name, bool is_boolean, const std::string& previous) {
    if (is_boolean)
      return list({"=", name, integers_.empty() ? dice_.pick({"true", "false"}) : condition(1)});
    if (dice_.one_in(6)) return list({dice_.pick({"<=", ">="}), name, term(1)});
    if (previous.empty() || dice_.one_in(3)) return list({"=", name, term(dice_.between(1, 2))});
    return list({"=", name, dice_.one_in(3) ? previous : list({"+", previous, term(0)})});
  }

  void clause(const Premises& premises, std::optional<std::size_t> head) {
    binders_ = integers_ = booleans_ = {};
    Words body{"and"};
    for (const std::size_t premise : premises) {
      Words atom{fmt::format("P{}", premise)};
      for (const std::string& sort : predicates_[premise]) {
        atom.push_back((sort == "Int" ? integers_ : booleans_).emplace_back(variable(sort)));
      }
      body.push_back(list(atom));
    }
    if (dice_.one_in(5)) integers_.push_back(variable("Int"));
    for (int guards = head ? dice_.below(2) : dice_.between(1, 2); guards > 0 && !integers_.empty();
         --guards) {
      body.push_back(condition(1));
    }
    Words atom{fmt::format("P{}", head.value_or(0))};
    for (const std::string& sort : head ? predicates_[*head] : Words()) {
      const std::size_t place = atom.size() - 1;
      atom.push_back(variable(sort));
      if (!dice_.one_in(12)) {
        body.push_back(definition(atom.back(), sort == "Bool",
                                  place < integers_.size() ? integers_[place] : ""));
      }
    }
    while (body.size() < 3) body.emplace_back("true");
    text_ += fmt::format("(assert (forall {} (=> {} {})))\n", list(binders_), list(body),
                         head ? list(atom) : "false");
  }

  Dice& dice_;
  const bool has_booleans_ = dice_.one_in(3);
  const bool has_division_ = dice_.one_in(4);
  const bool has_large_numbers_ = dice_.one_in(6);
  const bool is_nonlinear_ = dice_.one_in(4);
  std::vector<Words> predicates_;  // Their sorts.
  Words binders_;
  Words integers_;  // The variables that terms may use.
  Words booleans_;
  std::string text_ = "(set-logic HORN)\n";
};

}  // namespace

std::string generate_clauses(Dice& dice) { return Generator(dice).problem(); }

}  // namespace polycert::audit
