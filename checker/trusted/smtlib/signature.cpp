#include "trusted/smtlib/signature.hpp"

#include <cassert>

namespace certcheck::smtlib {

bool Definition::takes(const std::vector<Term>& args) const {
  if (args.size() != parameters.size()) return false;
  for (size_t k = 0; k < args.size(); ++k) {
    if (args[k]->sort != parameters[k]->sort) return false;
  }
  return true;
}

Expansion Definition::expand(const std::vector<Term>& args, Terms& terms) const {
  assert(takes(args));
  Expansion result;
  Substitution images;
  for (size_t k = 0; k < args.size(); ++k) images[parameters[k]] = args[k];
  for (const Term variable : bound) {
    result.bound.push_back(terms.symbol(variable->text, variable->sort));
    images[variable] = result.bound.back();
  }
  result.term = terms.substitute(body, images);
  return result;
}

}  // namespace certcheck::smtlib
