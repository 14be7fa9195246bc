#include "smt/queries.hpp"

#include "smt/library.hpp"

namespace polycert::smt {

namespace {

constexpr int most_squarings = 8;

Term computed(Context& context, Op op, Term a, Term b) {
  return Z3_simplify(context.native(), context.make(op, {a, b}));
}

// On `sat`, `reached` becomes the larger value.
Answer exceeds(Session& session, Term term, Term bound, Term& reached) {
  const Scope scope(session);
  session.add(session.context().make(Op::less, {bound, term}));
  const Answer answer = session.check();
  if (answer == Answer::sat) reached = session.value(term);
  return answer;
}

}  // namespace

std::optional<std::vector<std::vector<bool>>> all_sat(Session& session, std::span<const Term> atoms,
                                                      std::size_t limit) {
  Context& context = session.context();
  const Scope scope(session);
  std::vector<std::vector<bool>> valuations;
  for (Answer answer = session.check(); answer != Answer::unsat; answer = session.check()) {
    if (answer == Answer::unknown || valuations.size() == limit) return std::nullopt;
    std::vector<bool>& valuation = valuations.emplace_back();
    std::vector<Term> differs;
    for (Term atom : atoms) {
      valuation.push_back(context.small_value(session.value(atom)) == 1);
      differs.push_back(valuation.back() ? context.make(Op::negation, {atom}) : atom);
    }
    session.add(context.make(Op::disjunction, differs));
  }
  return valuations;
}

std::optional<Term> upper_bound(Session& session, Term term) {
  Context& context = session.context();
  if (session.check() != Answer::sat) return std::nullopt;
  Term reached = session.value(term);
  Term bound = reached;
  Term stride = context.number(2);
  for (int squarings = 0;; ++squarings) {
    const Answer answer = exceeds(session, term, bound, reached);
    if (answer == Answer::unsat) break;
    if (answer == Answer::unknown || squarings > most_squarings) return std::nullopt;
    bound = computed(context, Op::add, reached, stride);
    stride = computed(context, Op::multiply, stride, stride);
  }
  while (reached != bound) {
    Term middle =
        computed(context, Op::div, context.make(Op::add, {reached, bound}), context.number(2));
    const Answer answer = exceeds(session, term, middle, reached);
    if (answer == Answer::unknown) break;
    if (answer == Answer::unsat) bound = middle;
  }
  return bound;
}

}  // namespace polycert::smt
