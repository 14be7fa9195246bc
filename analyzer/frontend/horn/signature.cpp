#include "analyzer/frontend/horn/signature.hpp"

#include "analyzer/frontend/horn/builtins.hpp"

namespace polycert::horn {

void Signature::add(const Sexpr& name, Function function) {
  if (!name.is_symbol()) throw InputError(name.at, "expected a name");
  if (name.is_reserved_word()) {
    throw InputError(name.at, quoted(name.text) + " is a reserved word; as a name, write |" +
                                  std::string(name.text) + "|");
  }
  // Not every solver has `abs`, so people define their own.
  if ((is_builtin(name.text) && name.text != "abs") || name.text == "true" ||
      name.text == "false") {
    throw InputError(name.at, quoted(name.text) + " is built in");
  }
  if (!functions.add(name.text, std::move(function))) {
    throw InputError(name.at, quoted(name.text) + " is declared twice");
  }
}

Signature::Mark Signature::mark() const {
  return {sorts.size(), functions.size(), named_terms.size(), repeated_names.size()};
}

void Signature::restore(const Mark& mark) {
  sorts.truncate(mark.sorts);
  functions.truncate(mark.functions);
  named_terms.truncate(mark.named_terms);
  repeated_names.truncate(mark.repeated_names);
}

}  // namespace polycert::horn
