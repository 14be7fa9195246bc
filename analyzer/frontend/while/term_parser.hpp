// The token stream of a program, and its expressions, which are parsed by precedence climbing.
#pragma once

#include <unordered_map>

#include "analyzer/frontend/while/functions.hpp"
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
  // A number, with or without a minus sign.
  Integer literal();
  // `LO, HI`, as an input with that range.
  TermId ranged_input(Position at);
  // Throws under an option, since `what` has no meaning there.
  void refuse_under_options(const Token& what) const;

  // From now on this name means a new variable of the procedure.
  Var declare_local(const Token& token, const std::string& procedure);
  void forget_locals() { locals_ = {}; }

 private:
  TermId operators_from(int level);
  void warn_of_prefix_increment(const Token& sign);
  TermId operand(int level);
  TermId primary(const Token& token);
  TermId application(const Token& token);
  std::uint16_t width(const FunctionInfo& info);
  TermId nested(const Token& opener, int level);

  Program& program_;
  Lexer lexer_;
  Token next_;
  Token previous_;
  std::size_t depth_ = 0;
  std::vector<std::uint32_t> heights_;
  std::unordered_map<std::string_view, Var> names_;
  std::unordered_map<std::string_view, Var> locals_;
};

}  // namespace polycert::w
