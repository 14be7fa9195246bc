#include "analyzer/audit/rules.hpp"

#include <fmt/format.h>

#include <map>

#include "analyzer/audit/oracle.hpp"
#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/ir/instances.hpp"

namespace polycert::audit {

namespace {

void refuse_undefined_elements(const RuleFile& file, const Deadline& deadline) {
  for (const Element& element : file.elements) {
    const Expr defined = definedness_of({{Sort::integer}, {}, element.condition});
    if (defined.is_true()) continue;
    const Witness zero = Oracle(deadline).find(!defined, {Expr::variable(0)});
    if (!zero.exists()) continue;
    throw InputError({}, fmt::format("in element '{}': the condition divides by zero at v = {}",
                                     element.name, zero.values[0].str()));
  }
}

class Table {
 public:
  Table(const RuleFile& file, const Deadline& deadline) : file_(file), oracle_(deadline) {}

  void judge(const Rule& rule, Log& log) {
    const Transition step = semantics(rule.application);
    const Witness escape = escape_from(step, rule.result);
    if (escape.answer == Answer::unknown) {
      return log.add(Grade::undecided, "undecided  " + rule.text + ": Z3 gave no answer");
    }
    const Best best = best_for(step, escape.exists() ? std::nullopt : std::optional(rule.result));
    if (escape.exists()) {
      log.add(Grade::unsound, fmt::format("UNSOUND    {}: {} is not in {}; {}", rule.text,
                                          calculation(rule.application, escape.values),
                                          name(rule.result), advice(best)));
    } else if (best.minimal.empty()) {
      log.add(Grade::sound, (best.is_certain ? "best       " : "sound      ") + rule.text);
    } else {
      log.add(Grade::imprecise, "imprecise  " + rule.text + ": " + advice(best));
    }
  }

  void derive(Log& log) {
    std::vector<std::string> rules;
    std::vector<std::string> uncovered;
    std::vector<std::string> undecided;
    for (const Application& application : all_applications()) {
      const std::string text = (application.left ? name(*application.left) + " " : "") +
                               application.op + " " + name(application.right);
      const Best best = best_for(semantics(application), std::nullopt);
      for (const std::size_t result : best.minimal) rules.push_back(text + " = " + name(result));
      if (!best.is_certain) undecided.push_back(text);
      if (best.is_certain && best.minimal.empty()) uncovered.push_back(text);
    }
    std::vector<Section> sections{{"rules", rules}};
    if (!uncovered.empty()) sections.emplace_back("no element holds every result of", uncovered);
    if (!undecided.empty()) sections.emplace_back("Z3 could not find the best for", undecided);
    log.add(undecided.empty() ? Grade::sound : Grade::undecided, write_rule_file(file_, sections));
  }

 private:
  struct Best {
    std::vector<std::size_t> minimal;  // Of the elements that hold every result.
    bool is_certain = true;
  };

  const std::string& name(std::size_t element) const { return file_.elements[element].name; }

  std::vector<Application> all_applications() const {
    using Operator = std::pair<std::string, bool>;  // And whether it is binary.
    std::vector<Operator> operators{{"+", true}, {"-", true},   {"*", true},
                                    {"/", true}, {"mod", true}, {"-", false}};
    for (const Rule& rule : file_.rules) {
      const Operator used{rule.application.op, rule.application.left.has_value()};
      if (std::ranges::count(operators, used) == 0) operators.push_back(used);
    }
    std::vector<Application> applications;
    const std::size_t count = file_.elements.size();
    for (const auto& [op, is_binary] : operators) {
      for (std::size_t i = 0; i < (is_binary ? count * count : count); ++i) {
        applications.push_back(
            {is_binary ? std::optional(i / count) : std::nullopt, op, i % count});
      }
    }
    return applications;
  }

  Transition semantics(const Application& application) const {
    Transition step =
        file_.model.assignment((application.left ? "a " : "") + application.op + " b");
    step.possible = step.possible && file_.elements[application.right].contains(b_);
    if (application.left) {
      step.possible = file_.elements[*application.left].contains(a_) && step.possible;
    }
    return step;
  }

  Witness escape_from(const Transition& step, std::size_t element) {
    return oracle_.find(step.escapes(file_.elements[element].contains(r_)), {a_, b_, step.value});
  }

  // Results lie in the word, so elements are compared there.
  bool includes(std::size_t larger, std::size_t smaller) {
    const auto [known, is_new] = inclusions_.try_emplace({larger, smaller}, true);
    if (is_new && larger != smaller) {
      const Expr outside = file_.model.in_word(a_) && file_.elements[smaller].contains(a_) &&
                           !file_.elements[larger].contains(a_);
      known->second = oracle_.find(outside).is_impossible();
    }
    return known->second;
  }
  bool is_below(std::size_t smaller, std::size_t larger) {
    return includes(larger, smaller) && !includes(smaller, larger);
  }

  // Among the elements strictly below `ceiling`, or all.
  Best best_for(const Transition& step, std::optional<std::size_t> ceiling) {
    Best best;
    for (std::size_t element = 0; element < file_.elements.size(); ++element) {
      if (ceiling && !is_below(element, *ceiling)) continue;
      const auto is_as_good = [&](std::size_t other) { return includes(element, other); };
      if (std::ranges::any_of(best.minimal, is_as_good)) continue;
      const Witness escape = escape_from(step, element);
      best.is_certain &= escape.answer != Answer::unknown;
      if (!escape.is_impossible()) continue;
      std::erase_if(best.minimal, [&](std::size_t other) { return includes(other, element); });
      best.minimal.push_back(element);
    }
    return best;
  }

  std::string advice(const Best& best) const {
    if (best.minimal.empty()) {
      return best.is_certain ? "no element holds every result" : "Z3 found no sound element";
    }
    std::string text = best.is_certain ? "the best is " : "a better one is ";
    for (const std::size_t element : best.minimal) {
      text += (element == best.minimal[0] ? "" : " or ") + name(element);
    }
    return text;
  }

  static std::string calculation(const Application& application, const std::vector<Integer>& abr) {
    if (!application.left) {
      return fmt::format("{}({}) = {}", application.op, abr[1].str(), abr[2].str());
    }
    return fmt::format("{} {} {} = {}", abr[0].str(), application.op, abr[1].str(), abr[2].str());
  }

  const Expr a_ = Expr::variable(var_a);
  const Expr b_ = Expr::variable(var_b);
  const Expr r_ = Expr::variable(var_r);
  const RuleFile& file_;
  Oracle oracle_;
  std::map<std::pair<std::size_t, std::size_t>, bool> inclusions_;
};

}  // namespace

void audit_rules(const RuleFile& file, const Deadline& deadline, Log& log) {
  refuse_undefined_elements(file, deadline);
  log.isolate("the remaining rules", deadline, [&](Log& inner) {
    Table table(file, deadline);
    for (const Rule& rule : file.rules) table.judge(rule, inner);
  });
  const std::size_t sound = log.count(Grade::sound) + log.count(Grade::imprecise);
  log.conclude(fmt::format("{} of {} proved sound, {} refuted; {} could be more precise", sound,
                           counted(file.rules.size(), "rule"), log.count(Grade::unsound),
                           log.count(Grade::imprecise)));
}

void derive_rules(const RuleFile& file, const Deadline& deadline, Log& log) {
  refuse_undefined_elements(file, deadline);
  log.isolate("the table", deadline, [&](Log& inner) { Table(file, deadline).derive(inner); });
}

}  // namespace polycert::audit
