#include "trusted/smtlib/sorts.hpp"

#include <fmt/core.h>

#include "trusted/base/limits.hpp"

namespace certcheck::smtlib {

namespace {

Token read_new_name(Lexer& lexer) {
  const Token name = lexer.symbol();
  const bool is_built_in = name.text == "Int" || name.text == "Bool" || name.text == "Array";
  if (is_built_in || name.is_reserved_word()) {
    lexer.source().refuse(name.at, fmt::format("'{}' is built in", name.text));
  }
  return name;
}

class SortReader {
 public:
  SortReader(Lexer& lexer, const Signature& signature, FileKind file)
      : lexer_(lexer), signature_(signature), file_(file) {}

  size_t read_parameters() {
    lexer_.open();
    while (!lexer_.sees_close()) {
      const Token name = read_new_name(lexer_);
      if (parameters_.find(name.text) != nullptr) {
        lexer_.source().refuse(name.at, fmt::format("'{}' is repeated", name.text));
      }
      parameters_.add(name.text, parameters_.size());
    }
    lexer_.close();
    return parameters_.size();
  }

  SortPattern read(unsigned depth) {
    if (!lexer_.sees(TokenKind::Open)) return simple(lexer_.symbol());
    if (depth >= limits::kTermNesting) {
      lexer_.source().refuse(lexer_.peek().at, fmt::format("the nesting is past the limit of {}",
                                                           limits::kTermNesting));
    }
    lexer_.open();
    const Token head = lexer_.symbol();
    // An indexed sort, such as (_ BitVec 8), is known by its second word.
    if (head.is_word("_")) refuse(lexer_.symbol());
    const bool is_array = file_ == FileKind::Certificate && head.text == "Array";
    const bool is_hidden = parameters_.find(head.text) != nullptr;
    if (is_hidden || (!is_array && signature_.sorts.find(head.text) == nullptr)) refuse(head);

    std::vector<SortPattern> args;
    do {
      args.push_back(read(depth + 1));
    } while (!lexer_.sees_close());
    lexer_.close();
    return is_array ? array(head, args) : expand_alias(head, args);
  }

 private:
  SortPattern simple(const Token& name) const {
    const size_t* parameter = parameters_.find(name.text);
    if (parameter != nullptr) return {.parameter = *parameter};
    if (name.text == "Int") return {Sort::Int};
    if (name.text == "Bool") return {Sort::Bool};
    return expand_alias(name, {});
  }

  SortPattern array(const Token& head, const std::vector<SortPattern>& args) const {
    if (args.size() != 2 || args[0].sort != Sort::Int || args[1].sort != Sort::Int) refuse(head);
    return {Sort::Array};
  }

  SortPattern expand_alias(const Token& name, const std::vector<SortPattern>& args) const {
    const SortAlias* alias = signature_.sorts.find(name.text);
    if (alias == nullptr) refuse(name);
    if (alias->arity != args.size()) {
      lexer_.source().refuse(name.at,
                             fmt::format("the sort {} takes another number of sorts", name.text));
    }
    return alias->body.parameter ? args[*alias->body.parameter] : alias->body;
  }

  [[noreturn]] void refuse(const Token& name) const {
    lexer_.source().refuse(name.at, fmt::format("the sort {} is not supported", name.text));
  }

  Lexer& lexer_;
  const Signature& signature_;
  FileKind file_;
  NameTable<size_t> parameters_;  // Of the alias that is being defined, with their positions.
};

}  // namespace

Sort read_sort(Lexer& lexer, const Signature& signature, FileKind file) {
  return SortReader(lexer, signature, file).read(0).sort;
}

void read_sort_definition(Lexer& lexer, Signature& signature) {
  const Token name = read_new_name(lexer);
  if (signature.sorts.find(name.text) != nullptr) {
    lexer.source().refuse(name.at, fmt::format("the sort {} is declared twice", name.text));
  }
  SortReader reader(lexer, signature, FileKind::Problem);
  const size_t arity = reader.read_parameters();
  const SortPattern body = reader.read(0);
  lexer.close();
  signature.sorts.add(name.text, {arity, body});
}

}  // namespace certcheck::smtlib
