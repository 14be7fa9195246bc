// The names that the commands of a problem have introduced. A certificate's terms are read with an
// empty signature, so they can mention neither each other nor anything of the problem.
#pragma once

#include "trusted/base/term.hpp"
#include "trusted/smtlib/lexer.hpp"

namespace certcheck::smtlib {

// A macro's body for some arguments. Its quantifiers have new variables, so they capture nothing.
struct Expansion {
  Term term = nullptr;
  std::vector<Term> bound;
};

// A macro. Its body mentions no free symbol but its parameters.
struct Definition {
  Token name;
  std::vector<Term> parameters = {};
  Term body = nullptr;
  std::vector<Term> bound = {};  // The variables of the body's quantifiers, in the text's order.

  bool takes(const std::vector<Term>& args) const;
  Expansion expand(const std::vector<Term>& args, Terms& terms) const;
};

enum class FunctionKind {
  Macro,      // From define-fun.
  Predicate,  // From declare-fun, declare-const or declare-rel. Its body is an Apply.
  Variable,   // From declare-var. Its body is a symbol.
};

struct Function {
  FunctionKind kind;
  Definition definition;
};

// What a sort's text stands for: a sort or, inside define-sort, one of the parameters.
struct SortPattern {
  Sort sort = Sort::Int;
  std::optional<size_t> parameter = {};
};

struct SortAlias {
  size_t arity;
  SortPattern body;
};

// Names with their meanings. The newest can be taken back, for `pop`.
template <class Meaning>
class NameTable {
 public:
  void add(std::string_view name, Meaning meaning) {
    meanings_.emplace(name, std::move(meaning));
    names_.push_back(name);
  }

  // Null if the name is unknown.
  const Meaning* find(std::string_view name) const {
    const auto found = meanings_.find(name);
    return found == meanings_.end() ? nullptr : &found->second;
  }

  // The oldest first.
  const std::vector<std::string_view>& names() const { return names_; }
  size_t size() const { return names_.size(); }

  void shrink_to(size_t size) {
    while (names_.size() > size) {
      meanings_.erase(names_.back());
      names_.pop_back();
    }
  }

 private:
  std::unordered_map<std::string_view, Meaning> meanings_;
  std::vector<std::string_view> names_;
};

struct Signature {
  NameTable<SortAlias> sorts;
  NameTable<Function> functions;
  // A :named name stands for its term, unless that is not closed; then the body is null.
  NameTable<Definition> named_terms;
  // The :named names that were given twice. They stand for nothing.
  NameTable<Position> repeated_names;
};

}  // namespace certcheck::smtlib
