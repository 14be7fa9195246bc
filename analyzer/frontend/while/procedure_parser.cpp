#include "analyzer/frontend/while/procedure_parser.hpp"

#include <algorithm>

#include "analyzer/frontend/text/counted.hpp"

namespace polycert::w {

Token ProcedureParser::name() {
  if (in_.peek().kind != Token::Kind::name) in_.expected("a name");
  return in_.take();
}

bool ProcedureParser::accept_word(std::string_view word) {
  if (lower_case(in_.peek().word) != word) return false;
  in_.take();
  return true;
}

std::vector<Token> ProcedureParser::locals(const std::string& procedure) {
  std::vector<Token> names;
  in_.expect("(");
  if (in_.accept(")")) return names;
  do {
    in_.declare_local(names.emplace_back(name()), procedure);
  } while (in_.accept(","));
  in_.expect(")");
  return names;
}

std::uint32_t ProcedureParser::heading() {
  const Token token = name();
  if (!defined_.emplace(token.word, program_.procedures.size()).second) {
    throw InputError(token.at, "procedure " + quoted(token.written) + " is defined twice");
  }
  Procedure procedure{std::string(token.word)};
  procedure.heading = program_.statements.size();
  procedure.first = program_.names.size();
  procedure.parameters = locals(procedure.name).size();
  if (accept_word("returns")) {
    Var var = program_.names.size();
    for (const Token& result : locals(procedure.name)) {
      const Term read{.kind = Term::Kind::scalar, .at = result.at, .name = var++};
      procedure.results.push_back(in_.add(read));
    }
  }
  if (accept_word("local")) locals(procedure.name);
  in_.expect("do");
  procedure.variables = program_.names.size() - procedure.first;
  program_.procedures.push_back(std::move(procedure));
  return program_.procedures.size();
}

std::uint32_t ProcedureParser::call() {
  Call call;
  Token callee = name();
  if (in_.peek().is(",") || in_.peek().is(":=")) {
    call.targets.push_back(in_.name(callee, false));
    while (in_.accept(",")) call.targets.push_back(in_.name(name(), false));
    in_.expect(":=");
    callee = name();
  }
  in_.expect("(");
  if (!in_.accept(")")) {
    do {
      call.arguments.push_back(in_.expression());
    } while (in_.accept(","));
    in_.expect(")");
  }
  callees_.push_back(callee);
  program_.calls.push_back(std::move(call));
  return program_.calls.size();
}

void ProcedureParser::resolve_calls() {
  for (std::size_t i = 0; i < callees_.size(); ++i) {
    const auto refuse = [&](const std::string& what) {
      throw InputError(callees_[i].at, "procedure " + quoted(callees_[i].written) + " " + what);
    };
    const auto found = defined_.find(callees_[i].word);
    if (found == defined_.end()) refuse("is never defined");
    Call& call = program_.calls[i];
    call.procedure = found->second;
    const Procedure& callee = program_.procedures[call.procedure];
    if (call.arguments.size() != callee.parameters) {
      refuse("takes " + counted(callee.parameters, "argument") + ", not " +
             std::to_string(call.arguments.size()));
    }
    if (!call.targets.empty() && call.targets.size() != callee.results.size()) {
      refuse("has " + counted(callee.results.size(), "result") + ", not " +
             std::to_string(call.targets.size()));
    }
  }
}

const Procedure* ProcedureParser::holding(StatementId statement) const {
  const std::vector<Procedure>& procedures = program_.procedures;
  const auto after = std::ranges::upper_bound(procedures, statement, {}, &Procedure::heading);
  if (after == procedures.begin()) return nullptr;
  const Procedure& last = *std::prev(after);
  return statement < program_.statements[last.heading].target ? &last : nullptr;
}

}  // namespace polycert::w
