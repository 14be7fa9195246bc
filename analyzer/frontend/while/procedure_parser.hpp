// The headings of procedures, and the calls, which are matched with them at the end.
#pragma once

#include "analyzer/frontend/while/term_parser.hpp"

namespace polycert::w {

class ProcedureParser {
 public:
  ProcedureParser(Program& program, TermParser& in) : program_(program), in_(in) {}

  // These two read what follows the keyword, and give the statement's ordinal.
  std::uint32_t heading();
  std::uint32_t call();

  // These two are for when the whole text has been read.
  void resolve_calls();
  // The procedure whose body holds the statement; null if none does.
  const Procedure* holding(StatementId statement) const;

 private:
  Token name();
  bool accept_word(std::string_view word);
  // `(a, b)`, as new locals.
  std::vector<Token> locals(const std::string& procedure);

  Program& program_;
  TermParser& in_;
  std::unordered_map<std::string_view, std::uint32_t> defined_;
  std::vector<Token> callees_;  // By call.
};

}  // namespace polycert::w
