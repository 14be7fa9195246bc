#include "analyzer/audit/elements.hpp"

#include "analyzer/audit/numbers.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/ir/evaluate.hpp"

namespace polycert::audit {

namespace {

constexpr std::size_t most_elements = 16;

// Value sets whose elements differ.
class Distinct {
 public:
  explicit Distinct(const State& top) : top_(top) {}

  void add(ValueSet value_set) {
    const State element = abstraction_of(top_, var_a, value_set);
    for (const State& known : elements_) {
      if (known.includes(element) && element.includes(known)) return;
    }
    elements_.push_back(element);
    value_sets.push_back(std::move(value_set));
  }

  Expr formula() const {
    Expr any = Expr::truth(false);
    for (const State& element : elements_) any = any || element.formula();
    return any;
  }

  std::vector<ValueSet> value_sets;

 private:
  const State& top_;
  std::vector<State> elements_;
};

}  // namespace

State abstraction_of(const State& top, Var var, const ValueSet& value_set) {
  State sum = top;
  sum.make_bottom();
  for (const auto& [range, members] : value_set) {
    State part = top;
    part.constrain(confining(LinearForm::variable(var), range, members));
    sum.join(part);
  }
  return sum;
}

std::optional<std::vector<ValueSet>> all_elements(const State& top, Oracle& oracle) {
  Distinct atoms(top);
  Dice dice;
  for (std::int64_t i = -40; i <= 40 && atoms.value_sets.size() <= most_elements; ++i) {
    atoms.add({{Interval::point(i), {}}});
    atoms.add({{Interval::point(boundary_number(dice)), {}}});
  }
  if (atoms.value_sets.size() > most_elements || !oracle.find(!atoms.formula()).is_impossible()) {
    return std::nullopt;
  }
  Distinct elements(top);
  elements.add({});
  for (std::size_t next = 0; next < elements.value_sets.size(); ++next) {
    for (const ValueSet& atom : atoms.value_sets) {
      ValueSet larger = elements.value_sets[next];
      larger.push_back(atom[0]);
      elements.add(std::move(larger));
    }
    if (elements.value_sets.size() > most_elements) return std::nullopt;
  }
  return elements.value_sets;
}

std::vector<ValueSet> boundary_elements(const State& top) {
  Distinct elements(top);
  elements.add({});
  for (const Interval& range :
       {Interval{}, {0, 0}, {2, 2}, {-3, -3}, {0, {}}, {{}, -1}, {-2, 3}, {1, 5}}) {
    elements.add({{range, {}}});
  }
  elements.add({{{}, {0, 2}}});
  elements.add({{{}, {1, 3}}});
  return elements.value_sets;
}

Sampler::Sampler(Dice& dice, const Interval& word) : dice_(dice), word_(word) {
  for (Var var = var_a; var <= var_r; ++var) {
    Integer value = dice.one_in(3) ? boundary_number(dice, word) : dice.between(-9, 9);
    if (var == var_b && dice.one_in(4)) value = centre_[var_a] + dice.between(-2, 2);
    centre_.push_back(word.contains(value) ? value : dice.between(-2, 1));
  }
}

void Sampler::centre_on(const Expr& e) {
  if (const std::optional<Integer> value = Evaluator(centre_).value(e)) centre_[var_r] = *value;
}

Integer Sampler::slack() {
  return dice_.one_in(8) ? abs(boundary_number(dice_, word_)) : dice_.pick({0, 0, 1, 2, 3, 7, 20});
}

LinearForm Sampler::relation() {
  const bool is_octagonal = dice_.one_in(2);
  const Var left_out = is_octagonal ? dice_.below(3) : dice_.below(5);
  LinearForm form;
  for (Var var = var_a; var <= var_r; ++var) {
    if (var == left_out) continue;
    form.add_term(var, is_octagonal ? dice_.pick({1, -1}) : dice_.pick({1, -1, 2, -2, 3, -4}));
  }
  return form;
}

void Sampler::confine(LinearForm form, Facts& facts) {
  form.set_constant(-evaluate<Interval>(form, [&](Var var) {
                       return Interval::point(centre_[var]);
                     }).lower.value());
  if (dice_.one_in(5)) return facts.constraints.push_back({form, true});
  if (dice_.one_in(3)) facts.congruences.push_back({form, dice_.pick({2, 2, 3, 4, 6})});
  if (!dice_.one_in(4)) facts.constraints.push_back({form + slack()});
  if (!dice_.one_in(4)) facts.constraints.push_back({-form + slack()});
}

Facts Sampler::facts() {
  Facts facts;
  for (Var var = var_a; var <= var_r; ++var) {
    if (!dice_.one_in(6)) confine(LinearForm::variable(var), facts);
  }
  for (int count = dice_.pick({0, 0, 1, 1, 2}); count > 0; --count) confine(relation(), facts);
  return facts;
}

State Sampler::state(const State& top) {
  State state = top;
  state.constrain(facts());
  if (!dice_.one_in(5)) return state;
  State other = top;
  for (Integer& value : centre_) value += dice_.between(-4, 4);
  other.constrain(facts());
  state.join(other);
  return state;
}

}  // namespace polycert::audit
