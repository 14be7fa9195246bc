// Removing a `forall` in positive position keeps the meaning: the formula is monotone in that part,
// so it holds with the quantifier exactly if it holds for all values of the freed variables.
#include "trusted/horn/clause.hpp"

#include <fmt/core.h>

#include <map>

namespace certcheck::horn {

namespace {

// How the truth of the whole formula depends on that of a part.
enum class Polarity { Positive, Negative, Mixed };

Polarity opposite(Polarity polarity) {
  if (polarity == Polarity::Positive) return Polarity::Negative;
  if (polarity == Polarity::Negative) return Polarity::Positive;
  return Polarity::Mixed;
}

Polarity polarity_of_argument(Op op, size_t position, Polarity polarity) {
  switch (op) {
    case Op::Not: return opposite(polarity);
    case Op::And:
    case Op::Or: return polarity;
    case Op::Ite: return position == 0 ? Polarity::Mixed : polarity;
    default: return Polarity::Mixed;
  }
}

class Shaper {
 public:
  Shaper(const Source& source, Position at, Terms& terms)
      : source_(source), at_(at), terms_(terms) {}

  Term head() const { return head_; }

  // A term that is used twice gets a copy for each polarity, so a premise is never the head.
  Term shape(Term term, Polarity polarity) {
    if (term->args.empty()) return term;
    Substitution& copies = copies_[polarity];
    const auto known = copies.find(term);
    if (known != copies.end()) return known->second;
    const Term result = copy(term, polarity);
    copies[term] = result;
    return result;
  }

 private:
  Term copy(Term term, Polarity polarity) {
    if (term->op == Op::Forall && polarity == Polarity::Positive) {
      return shape(term->args.back(), polarity);
    }
    std::vector<Term> args;
    args.reserve(term->args.size());
    for (size_t k = 0; k < term->args.size(); ++k) {
      args.push_back(shape(term->args[k], polarity_of_argument(term->op, k, polarity)));
    }
    const Term result = terms_.make(term->op, std::move(args));
    if (term->op == Op::Apply && polarity != Polarity::Negative) set_head(result, polarity);
    return result;
  }

  void set_head(Term application, Polarity polarity) {
    if (polarity == Polarity::Mixed || head_ != nullptr) {
      source_.refuse(at_,
                     fmt::format("not a Horn clause: '{}' is neither a premise nor the only head",
                                 application->args[0]->text));
    }
    head_ = application;
  }

  const Source& source_;
  Position at_;
  Terms& terms_;
  std::map<Polarity, Substitution> copies_;
  Term head_ = nullptr;
};

}  // namespace

Clause to_horn_clause(const Clause& written, const Source& source, Terms& terms) {
  Shaper shaper(source, written.at, terms);
  const Term formula = shaper.shape(written.formula, Polarity::Positive);
  return {written.at, written.variables, formula, shaper.head()};
}

}  // namespace certcheck::horn
