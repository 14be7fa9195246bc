#include "analyzer/audit/domains.hpp"

#include <fmt/format.h>

#include "analyzer/audit/operators.hpp"
#include "analyzer/audit/precision.hpp"
#include "analyzer/domains/catalog.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/portfolio/settings.hpp"

namespace polycert::audit {

namespace {

const std::vector<Var> variables{var_a, var_b, var_r};
const std::vector<std::string> names{"a", "b", "r"};

std::string name_of(Var var) { return names[var]; }
std::string shown(const State& state) { return "{ " + state.describe({name_of, variables}) + " }"; }

// One operator under all integer models.
struct Row {
  std::vector<std::pair<const IntegerModel*, Operator>> versions;
  std::size_t cases = 0;
  bool is_complete = true;
  std::string fault;
  std::string undecided;
  std::string loss;
  const IntegerModel* loss_model = nullptr;
  std::size_t open_precision = 0;

  const Operator& op() const { return versions[0].second; }
};

std::vector<Row> rows_for(const std::vector<IntegerModel>& models) {
  std::vector<Row> rows;
  for (const IntegerModel& model : models) {
    for (Operator& op : operators_under(model)) {
      auto row = std::ranges::find(rows, op.name, [](const Row& r) { return r.op().name; });
      if (row == rows.end()) row = rows.emplace(row);
      row->versions.emplace_back(&model, std::move(op));
    }
  }
  std::ranges::stable_sort(rows, {}, [](const Row& row) {
    return std::string_view("forward backward test lattice").find(row.op().group);
  });
  return rows;
}

// Audits one operator under one integer model, on all its operands.
class OperatorAudit {
 public:
  OperatorAudit(Oracle& oracle, const AuditedDomain& domain, const IntegerModel& model,
                const Operator& op, Dice& dice, Row& row)
      : oracle_(oracle),
        model_(model),
        op_(op),
        dice_(dice),
        row_(row),
        top_(domain.top(model.word)),
        in_word_(top_) {
    for (const Var var : variables) {
      in_word_.constrain({confining(LinearForm::variable(var), model.word), {}});
      universe_ = universe_ && model.in_word(Expr::variable(var));
    }
  }

  // Every choice of a value set for each of the first `arity` variables, or for each of two values.
  void enumerate(const std::vector<ValueSet>& value_sets, int arity) {
    Sampler sampler(dice_, model_.word);
    std::vector<State> states{in_word_};
    for (Var var = 0; var < static_cast<Var>(std::abs(arity)); ++var) {
      std::vector<State> refined;
      for (const ValueSet& value_set : value_sets) {
        const State element = abstraction_of(top_, var, value_set);
        for (const State& state : states) refined.emplace_back(state).meet(element);
      }
      states = std::move(refined);
    }
    for (const State& first : states) {
      if (arity != Operator::two_values) {
        judge({first, first, sampler, dice_});
        continue;
      }
      for (const State& second : states) judge({first, second, sampler, dice_});
    }
  }

  void sample(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      Sampler sampler(dice_, model_.word);
      if (op_.relation) sampler.centre_on(*op_.relation);
      const State first = sampler.state(in_word_);
      judge({first, sampler.state(in_word_), sampler, dice_});
    }
  }

 private:
  std::string account(const OperatorInstance& use) const {
    std::string text = fmt::format("\n      {}, under {}", use.text, model_.name());
    for (const State& operand : use.operands) text += "\n      given   " + shown(operand);
    return text + "\n      gives   " +
           (use.result ? shown(*use.result) : to_infix(use.claim, name_of));
  }

  void judge(const Operands& operands) {
    if (!row_.fault.empty()) return;
    ++row_.cases;
    OperatorInstance use = op_.use(operands);
    use.step.possible = use.step.possible && universe_;
    std::vector<Expr> wanted = as_expressions(variables);
    if (use.step.target) wanted.push_back(use.step.value);
    const Witness escape = oracle_.find(use.step.escapes(use.claim), wanted);
    if (escape.exists()) {
      row_.fault = account(use) + "\n      misses  " + describe_values(names, escape.values);
      if (use.step.target) {
        row_.fault +=
            ", which becomes " + name_of(*use.step.target) + " = " + escape.values[3].str();
      }
    } else if (!escape.is_impossible()) {
      row_.undecided = account(use);
    } else if (row_.loss.empty() && op_.best != Operator::Best::undefined) {
      op_.best == Operator::Best::by_order ? judge_order(use) : judge_value(use);
      row_.loss_model = &model_;
    }
  }

  void judge_order(const OperatorInstance& use) {
    const auto& [larger, smaller] = std::tie(use.operands[0], use.operands[1]);
    if (larger.includes(smaller)) return;
    const Witness outside = oracle_.find(smaller.formula() && !larger.formula(), {}, Effort::brief);
    row_.open_precision += outside.answer == Answer::unknown;
    if (outside.is_impossible())
      row_.loss =
          "\n      " + shown(larger) + " includes " + shown(smaller) + ", but does not say so";
  }

  void judge_value(const OperatorInstance& use) {
    PrecisionQuestion question{use.step, in_word_, *use.result, variables, universe_};
    if (op_.best == Operator::Best::by_form) question.universe.reset();
    if (use.step.target)
      question.step.possible = use.step.possible && model_.in_word(use.step.value);
    const Precision precision = find_better_value(oracle_, question);
    row_.open_precision += !precision.is_decided;
    if (precision.better) row_.loss = account(use) + "\n      better  " + shown(*precision.better);
  }

  Oracle& oracle_;
  const IntegerModel& model_;
  const Operator& op_;
  Dice& dice_;
  Row& row_;
  const State top_;
  State in_word_;
  Expr universe_;
};

std::string precision_of(const Row& row) {
  if (row.op().best == Operator::Best::undefined) return "";
  if (!row.loss.empty()) {
    const bool was_best = row.loss_model != row.versions[0].first && row.open_precision == 0;
    return was_best ? ", best under " + row.versions[0].first->name() + " but not everywhere"
                    : ", not the best";
  }
  if (row.open_precision == 0) return ", best";
  return fmt::format(", best but for {} left open", counted(row.open_precision, "case"));
}

void report(const AuditedDomain& domain, const Row& row, Log& log) {
  const std::string head =
      fmt::format("  {:9}{:29}{:>6} {:8} ", row.op().group, row.op().name, row.cases,
                  row.is_complete && row.fault.empty() ? "(all)" : "sampled");
  if (!row.fault.empty()) {
    log.add(Grade::unsound, head + "UNSOUND in " + domain.name + row.fault);
  } else if (!row.undecided.empty()) {
    log.add(Grade::undecided, head + "Z3 gave no answer" + row.undecided);
  } else {
    log.add(row.loss.empty() ? Grade::sound : Grade::imprecise,
            head + "sound" + precision_of(row) + row.loss);
  }
}

void audit_domain(const AuditedDomain& domain, const DomainAudit& audit, const Deadline& deadline,
                  Log& log) {
  Oracle oracle(deadline);
  const State top = domain.top({});
  const auto lattice = domain.is_combination ? std::nullopt : all_elements(top, oracle);
  log.say(domain.name + (lattice ? fmt::format(": a finite lattice of {} elements, covered "
                                               "completely; a row marked (all) is a proof",
                                               lattice->size())
                                 : ": sampled on boundary and random elements, which is no proof"));
  const std::vector<ValueSet> boundary = boundary_elements(top);
  std::uint64_t stream = 0;
  for (Row& row : rows_for(audit.models)) {
    Dice dice(audit.seed, stream++);
    if (row.op().name.find(audit.only) == std::string::npos) continue;
    row.is_complete = lattice && row.op().arity != Operator::sampled;
    for (const auto& [model, op] : row.versions) {
      OperatorAudit examination(oracle, domain, *model, op, dice, row);
      if (row.is_complete) {
        examination.enumerate(*lattice, op.arity);
        continue;
      }
      if (model == row.versions[0].first) {
        examination.enumerate(boundary, op.arity == Operator::sampled ? 1 : std::min(op.arity, 2));
      }
      examination.sample(audit.samples);
    }
    report(domain, row, log);
  }
}

}  // namespace

AuditedDomain product_of(const std::vector<std::string>& factors) {
  const Settings settings{factors};
  return {settings.first_stage_name(), [=](const Interval& word) { return settings.top(word); },
          factors.size() > 1};
}

std::vector<AuditedDomain> all_domains() {
  std::vector<AuditedDomain> domains;
  for (const std::string& name : domain_names()) domains.push_back(product_of({name}));
  domains.push_back({"polyhedra,intervals,congruences", default_domain, true});
  return domains;
}

std::vector<IntegerModel> all_integer_models() {
  std::vector<IntegerModel> models;
  for (const char* options :
       {"", "option strict", "option bits 2", "option bits 8", "option bits 32", "option bits 64",
        "option bits 128", "option bits 31; option strict"}) {
    models.emplace_back(options);
  }
  return models;
}

void audit_domains(const DomainAudit& audit, const Deadline& deadline, Log& log) {
  std::vector<std::string> models;
  for (const IntegerModel& model : audit.models) models.push_back(model.name());
  log.say(fmt::format("Integer models: {}.", fmt::join(models, " | ")));
  for (const AuditedDomain& domain : audit.domains) {
    log.isolate(domain.name, deadline,
                [&](Log& inner) { audit_domain(domain, audit, deadline, inner); });
  }
  if (log.count(Grade::sound) + log.count(Grade::imprecise) == 0 &&
      log.outcome() == Outcome::clean) {
    log.add(Grade::undecided, "No operator has such a name.");
  }
  log.conclude(
      fmt::format("{} of {} sound, {} refuted, {} undecided; {} could be more precise",
                  counted(log.count(Grade::sound) + log.count(Grade::imprecise), "operator"),
                  counted(audit.domains.size(), "domain"), log.count(Grade::unsound),
                  log.count(Grade::undecided), log.count(Grade::imprecise)));
}

}  // namespace polycert::audit
