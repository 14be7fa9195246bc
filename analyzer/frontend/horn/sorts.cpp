#include "analyzer/frontend/horn/sorts.hpp"

#include "analyzer/frontend/text/counted.hpp"

namespace polycert::horn {

namespace {

void require_sort_name(const Sexpr& name) {
  if (!name.is_symbol()) throw InputError(name.at, "expected a name");
  const bool is_built_in = name.text == "Int" || name.text == "Bool" || name.text == "Array";
  if (is_built_in || name.is_reserved_word()) {
    throw InputError(name.at, quoted(name.text) + " is built in");
  }
}

}  // namespace

void SortTable::define(const Sexpr& name, const Sexpr& parameters, const Sexpr& body) {
  require_sort_name(name);
  if (!parameters.is_list()) throw InputError(parameters.at, "expected a list of names");
  Parameters indices;
  for (const Sexpr& parameter : parameters.items) {
    require_sort_name(parameter);
    if (!indices.emplace(parameter.text, indices.size()).second) {
      throw InputError(parameter.at, quoted(parameter.text) + " is bound twice");
    }
  }
  if (!aliases_.add(name.text, {indices.size(), resolve(body, indices)})) {
    throw InputError(name.at, "the sort " + quoted(name.text) + " is defined twice");
  }
}

ExprType SortTable::read(const Sexpr& sort) const { return std::get<ExprType>(resolve(sort, {})); }

SortTable::Resolved SortTable::resolve(const Sexpr& sort, const Parameters& parameters) const {
  const bool is_applied = sort.items.size() > 1;
  const Sexpr& name = is_applied ? sort.items[0] : sort;
  if (!name.is_symbol() || name.is_reserved_word()) refuse_sort(sort, sort.at);
  if (const auto parameter = parameters.find(name.text); parameter != parameters.end()) {
    if (is_applied) throw InputError(sort.at, quoted(name.text) + " takes no argument");
    return parameter->second;
  }
  if (!is_applied && name.text == "Int") return Sort::integer;
  if (!is_applied && name.text == "Bool") return Sort::boolean;
  const Alias* alias = aliases_.find(name.text);
  if (alias == nullptr) refuse_sort(sort, sort.at);
  std::vector<Resolved> arguments;
  for (std::size_t i = 1; i < sort.items.size(); ++i) {
    arguments.push_back(resolve(sort.items[i], parameters));
  }
  if (arguments.size() != alias->arity) {
    throw InputError(sort.at, "the sort " + quoted(name.text) + " takes " +
                                  counted(alias->arity, "argument") + ", not " +
                                  std::to_string(arguments.size()));
  }
  const std::size_t* index = std::get_if<std::size_t>(&alias->body);
  return index != nullptr ? arguments[*index] : alias->body;
}

void refuse_sort(const Sexpr& sort, Position at) {
  throw InputError(at,
                   "the sort " + quoted(sort.text) + " is not supported: only Int and Bool are");
}

}  // namespace polycert::horn
