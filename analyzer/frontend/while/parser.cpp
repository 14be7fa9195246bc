#include "analyzer/frontend/while/parser.hpp"

#include "analyzer/frontend/while/advice.hpp"
#include "analyzer/frontend/while/line_ends.hpp"
#include "analyzer/frontend/while/procedure_parser.hpp"

namespace polycert::w {

namespace {

using Kind = Statement::Kind;

class StatementParser {
 public:
  explicit StatementParser(Program& program)
      : program_(program),
        statements_(program.statements),
        in_(program),
        procedures_(program, in_) {}

  void parse() {
    while (skip_semicolons() && in_.accept("option")) option();
    while (skip_semicolons()) {
      current_ = {.at = in_.peek().at, .depth = static_cast<std::uint32_t>(open_.size())};
      current_.begin = in_.peek().offset;
      current_.kind = statement();
      current_.end = in_.consumed();
      statements_.push_back(current_);
    }
    if (!open_.empty()) expect_closer();
    for (const auto& [jump, label] : jumps_) {
      const auto found = labels_.find(label.word);
      if (found == labels_.end()) {
        throw InputError(label.at, "label '" + std::string(label.word) + "' is never defined");
      }
      if (procedures_.holding(jump) != procedures_.holding(found->second)) {
        throw InputError(label.at, "a goto cannot cross the border of a procedure");
      }
      statements_[jump].target = found->second;
    }
    procedures_.resolve_calls();
  }

 private:
  struct Block {
    std::uint32_t opener;
    std::uint32_t last_part;  // The opener, or the `else`.
    std::optional<std::uint32_t> innermost_loop;
  };

  std::uint32_t here() const { return statements_.size(); }

  // Whether anything follows them.
  bool skip_semicolons() {
    while (in_.accept(";")) continue;
    return in_.peek().kind != Token::Kind::end;
  }

  void option() {
    const Position at = in_.peek().at;
    const std::string name = lower_case(in_.peek().word);
    if (name != "bits" && name != "strict") in_.expected("the option 'bits' or 'strict'");
    if (name == "bits" ? program_.has_word_size() : program_.is_strict) {
      throw InputError(at, "option '" + name + "' is repeated");
    }
    in_.take();
    if (name == "strict") {
      program_.is_strict = true;
      return;
    }
    const bool is_number = in_.peek().kind == Token::Kind::number;
    const Integer bits = is_number ? Integer::parse(in_.peek().word) : 0;
    if (bits < 2 || bits > 128) in_.expected("a number of bits from 2 to 128");
    in_.take();
    const Integer half = Integer::power_of_two(bits.small() - 1);
    program_.word = {-half, half - 1};
  }

  Kind statement() {
    if (in_.peek().kind != Token::Kind::fixed) return named(in_.take());
    if (in_.accept("skip")) return Kind::skip;
    if (in_.accept("end")) return Kind::end;
    if (in_.accept("print")) return with_value(Kind::print);
    if (in_.accept("assume")) return with_value(Kind::assume);
    if (in_.accept("assert")) return with_value(Kind::assertion);
    if (in_.accept("{")) return with_value(here() == 0 ? Kind::assume : Kind::assertion, "}");
    if (in_.accept("goto")) return jump(Kind::jump);
    if (in_.accept("input")) {
      variable(false);
      current_.value = in_.add({.kind = Term::Kind::input, .at = current_.at});
      return Kind::assign;
    }
    if (in_.accept("array")) {
      variable(true);
      in_.expect("[");
      with_value(Kind::declare, "]");
      if (in_.peek().is(":=")) table();
      return Kind::declare;
    }
    if (in_.peek().is("option")) throw InputError(current_.at, "options come before statements");
    return control();
  }

  void table() {
    in_.refuse_under_options(in_.take());
    current_.table = program_.tables.size();
    std::vector<Integer>& cells = program_.tables.emplace_back();
    in_.expect("[");
    if (in_.accept("]")) return;
    do {
      cells.push_back(in_.literal());
    } while (in_.accept(","));
    in_.expect("]");
  }

  Kind control() {
    if (in_.accept("while")) return open(with_value(Kind::while_do, "do"), ++loops_);
    if (in_.accept("if")) {
      current_.value = in_.expression();
      if (in_.accept("goto")) return jump(Kind::if_jump);
      if (!in_.accept("then")) in_.expected("'then' or 'goto'");
      return open(Kind::if_then, ++branches_);
    }
    if (in_.accept("break")) {
      if (!innermost_loop()) throw InputError(current_.at, "'break' outside a loop");
      current_.target = *innermost_loop();
      return Kind::break_jump;
    }
    if (open_.empty() || (!in_.peek().is("od") && !in_.peek().is("fi") && !in_.peek().is("else"))) {
      in_.expected("a statement");
    }
    return close();
  }

  std::optional<std::uint32_t> innermost_loop() const {
    return open_.empty() ? std::nullopt : open_.back().innermost_loop;
  }

  Kind open(Kind kind, std::uint32_t ordinal) {
    if (open_.size() == limits::program_nesting) {
      throw InputError(current_.at, "nesting is deeper than the limit of " +
                                        std::to_string(limits::program_nesting));
    }
    current_.ordinal = ordinal;
    open_.push_back({here(), here(), kind == Kind::while_do ? here() : innermost_loop()});
    return kind;
  }

  Kind close() {
    Block& block = open_.back();
    Statement& part = statements_[block.last_part];
    --current_.depth;
    if (part.kind == Kind::if_then && in_.accept("else")) {
      part.target = here() + 1;
      block.last_part = here();
      return Kind::else_jump;
    }
    const bool is_loop = part.kind == Kind::while_do;
    const bool is_procedure = part.kind == Kind::procedure;
    if (!in_.accept(is_loop || is_procedure ? "od" : "fi")) expect_closer();
    part.target = here() + 1;
    current_.target = block.opener;
    open_.pop_back();
    if (is_procedure) {
      in_.forget_locals();
      return Kind::procedure_end;
    }
    return is_loop ? Kind::od : Kind::fi;
  }

  [[noreturn]] void expect_closer() const {
    const Statement& opener = statements_[open_.back().opener];
    const char* closer = "'fi' to close the 'if'";
    if (opener.kind == Kind::while_do) closer = "'od' to close the 'while'";
    if (opener.kind == Kind::procedure) closer = "'od' to close the procedure";
    in_.expected(closer + (" of line " + std::to_string(opener.at.line)));
  }

  Kind with_value(Kind kind, std::string_view closer = {}) {
    current_.value = in_.expression();
    if (!closer.empty()) in_.expect(closer);
    return kind;
  }

  void variable(bool is_array) {
    if (in_.peek().kind != Token::Kind::name) in_.expected("a name");
    current_.name_at = in_.peek().at;
    current_.name = in_.name(in_.take(), is_array);
  }

  Kind jump(Kind kind) {
    if (in_.peek().kind != Token::Kind::name && in_.peek().kind != Token::Kind::number) {
      in_.expected("a label");
    }
    jumps_.emplace_back(here(), in_.take());
    return kind;
  }

  // A statement that starts with a name or a number.
  Kind named(const Token& first) {
    if (in_.accept(":")) {
      if (!labels_.emplace(first.word, here()).second) {
        throw InputError(first.at, "label '" + std::string(first.word) + "' is defined twice");
      }
      return Kind::label;
    }
    if (first.kind == Token::Kind::number) in_.expected("':' after a label");
    if (const std::optional<Kind> kind = contextual(first)) return *kind;
    const bool is_cell = in_.accept("[");
    current_.name_at = first.at;
    current_.name = in_.name(first, is_cell);
    if (is_cell) {
      current_.index = in_.expression();
      in_.expect("]");
    } else if (in_.peek().is("+") || in_.peek().is("-")) {
      return increment();
    }
    if (in_.peek().is("=")) throw InputError(in_.peek().at, "'=' compares; to assign, write ':='");
    if (!in_.accept(":="))
      in_.expected(is_cell ? "':='" : "':=' after " + quoted(first.written), advice_on(first.word));
    return with_value(is_cell ? Kind::store : Kind::assign);
  }

  // The statements whose first word is a keyword only where it cannot be a name.
  std::optional<Kind> contextual(const Token& first) {
    const Token& next = in_.peek();
    if (next.is(":=") || next.is("[") || next.is("+") || next.is("-")) return std::nullopt;
    const std::string word = lower_case(first.word);
    if (word == "return") return return_jump();
    if (next.kind != Token::Kind::name) return std::nullopt;
    if (word != "procedure" && word != "call" && word != "forget") return std::nullopt;
    in_.refuse_under_options(first);
    if (word == "forget") return forget();
    if (word == "call") {
      current_.ordinal = procedures_.call();
      return Kind::call;
    }
    if (!open_.empty()) throw InputError(first.at, "a procedure is defined only at the top level");
    return open(Kind::procedure, procedures_.heading());
  }

  Kind return_jump() {
    if (open_.empty() || statements_[open_.front().opener].kind != Kind::procedure) {
      throw InputError(current_.at, "'return' outside a procedure; 'end' ends the run");
    }
    current_.target = open_.front().opener;
    return Kind::return_jump;
  }

  Kind forget() {
    variable(false);
    if (lower_case(in_.peek().word) != "in") in_.expected("'in'");
    in_.take();
    current_.value = in_.ranged_input(current_.at);
    return Kind::forget;
  }

  Kind increment() {
    const Token sign = in_.take();
    if (!in_.accept(sign.word)) throw InputError(sign.at, "expected ':=', '++' or '--'");
    const TermId old =
        in_.add({.kind = Term::Kind::scalar, .at = current_.at, .name = current_.name});
    // `true` is 1, and is no literal that could overflow.
    const TermId one = in_.add({.kind = Term::Kind::truth, .at = sign.at, .value = 1});
    current_.value = in_.add({.kind = Term::Kind::arithmetic,
                              .op = sign.is("+") ? Op::add : Op::subtract,
                              .at = sign.at,
                              .left = old,
                              .right = one});
    return Kind::assign;
  }

  Program& program_;
  std::vector<Statement>& statements_;
  TermParser in_;
  ProcedureParser procedures_;
  Statement current_;
  std::vector<Block> open_;
  std::uint32_t loops_ = 0;
  std::uint32_t branches_ = 0;
  std::unordered_map<std::string_view, std::uint32_t> labels_;
  std::vector<std::pair<std::uint32_t, Token>> jumps_;
};

}  // namespace

std::string Program::text_of(const Statement& statement) const {
  return on_one_line(
      std::string_view(text).substr(statement.begin, statement.end - statement.begin));
}

Program parse(std::string_view text) {
  Program program{.text = with_plain_line_ends(text)};
  StatementParser(program).parse();
  return program;
}

Program parse_conditions(std::string_view text) {
  Program program{.text = with_plain_line_ends(text)};
  TermParser in(program);
  while (in.peek().kind != Token::Kind::end) {
    if (in.accept(";")) continue;
    const Token first = in.peek();
    const TermId value = in.expression();
    program.statements.push_back({.kind = Kind::assume,
                                  .at = first.at,
                                  .value = value,
                                  .begin = first.offset,
                                  .end = in.consumed()});
    if (in.peek().kind != Token::Kind::end) in.expect(";");
  }
  for (const Term& term : program.terms) {
    if (term.kind != Term::Kind::function) continue;
    throw InputError(term.at, "a condition may hold no function here");
  }
  return program;
}

}  // namespace polycert::w
