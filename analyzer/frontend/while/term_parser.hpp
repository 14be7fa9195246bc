// The token stream of a program, and its expressions, which are parsed by precedence climbing.
#pragma once

#include <unordered_map>

#include "analyzer/frontend/while/lexer.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

class TermParser {
 public:
  explicit TermParser(Program& program);

  const Token& peek() const { return next_; }
  Token take();
  bool accept(std::string_view word);
  void expect(std::string_view word);
  [[noreturn]] void expected(const std::string& what, const std::string& advice = {}) const;
  // The offset just after the last token taken.
  std::size_t consumed() const { return previous_.offset + previous_.written.size(); }

  TermId expression();
  TermId add(Term term);
  Var name(const Token& token, bool is_array);

 private:
  TermId operators_from(int level);
  void warn_of_prefix_increment(const Token& sign);
  TermId operand(int level);
  TermId primary(const Token& token);
  TermId nested(const Token& opener, int level);

  Program& program_;
  Lexer lexer_;
  Token next_;
  Token previous_;
  std::size_t depth_ = 0;
  std::vector<std::uint32_t> heights_;
  std::unordered_map<std::string_view, Var> names_;
};

}  // namespace polycert::w
