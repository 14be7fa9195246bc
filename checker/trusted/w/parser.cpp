#include "trusted/w/parser.hpp"

#include <fmt/core.h>

#include "trusted/base/text.hpp"
#include "trusted/w/expressions.hpp"

namespace certcheck::w {

namespace {

constexpr int kFewestBits = 2;
constexpr int kMostBits = 128;

class Parser {
 public:
  Parser(const Source& source, Terms& terms)
      : terms_(terms), builder_(source, terms), tokens_(source, builder_) {}

  Program program() {
    while (tokens_.sees(TokenKind::Semicolon) || tokens_.sees(TokenKind::Option)) {
      const Token token = tokens_.take();
      if (token.kind == TokenKind::Option) option();
    }
    // As the first statement, { B } is a precondition.
    if (tokens_.sees(TokenKind::OpenBrace)) {
      tokens_.take();
      builder_.assume(expression_before(TokenKind::CloseBrace));
    }
    statements(0);
    tokens_.expect(TokenKind::EndOfFile, "a statement");
    return builder_.finish();
  }

 private:
  void option() {
    const Token name = tokens_.expect(TokenKind::Name, "'bits' or 'strict'");
    const std::string word = lowercase(name.text);
    if (word == "strict" && !builder_.is_strict()) {
      builder_.set_strict();
    } else if (word == "bits" && !builder_.has_bits()) {
      const Token number = tokens_.peek();
      const Integer bits = tokens_.number();
      if (bits < kFewestBits || Integer(kMostBits) < bits) {
        tokens_.refuse(number, fmt::format("the number of bits must be from {} to {}", kFewestBits,
                                           kMostBits));
      }
      builder_.set_bits(bits.to_size());
    } else {
      tokens_.refuse(name, "this option is unknown or repeated");
    }
  }

  Term expression() { return parse_expression(tokens_, builder_, terms_); }

  Term expression_before(TokenKind closing) {
    const Term term = expression();
    tokens_.expect(closing);
    return term;
  }

  Term subscript() {
    tokens_.expect(TokenKind::OpenBracket);
    return builder_.as_int(expression_before(TokenKind::CloseBracket));
  }

  bool sees_end_of_block() const {
    return tokens_.sees(TokenKind::EndOfFile) || tokens_.sees(TokenKind::Else) ||
           tokens_.sees(TokenKind::Fi) || tokens_.sees(TokenKind::Od);
  }

  void statements(unsigned depth) {
    tokens_.require_nesting_within_limit(depth);
    while (!sees_end_of_block()) {
      if (tokens_.sees(TokenKind::Semicolon) || tokens_.sees(TokenKind::Skip)) {
        tokens_.take();
      } else {
        builder_.begin_step();
        statement(depth);
      }
    }
  }

  // Each function that this one calls begins by taking the statement's first token.
  void statement(unsigned depth) {
    switch (tokens_.peek().kind) {
      case TokenKind::Name: named_statement(depth); break;
      case TokenKind::Number: define_label(tokens_.take()); break;
      case TokenKind::Input: input(); break;
      case TokenKind::Array: allocation(); break;
      case TokenKind::Print: print(); break;
      case TokenKind::Assume: assumption(); break;
      case TokenKind::Assert:
      case TokenKind::OpenBrace: assertion(); break;
      case TokenKind::If: conditional(depth); break;
      case TokenKind::While: loop(depth); break;
      case TokenKind::Break: leave_loop(); break;
      case TokenKind::End: end(); break;
      case TokenKind::Goto: builder_.jump(goto_target()); break;
      default: tokens_.refuse_instead_of("a statement");
    }
  }

  // These four words are not reserved. They count only where no assignment or label can be meant.
  void named_statement(unsigned depth) {
    const Token first = tokens_.take();
    const std::string word = lowercase(first.text);
    const bool name_follows = tokens_.sees(TokenKind::Name);
    if (word == "procedure" && name_follows) {
      definition(first, depth);
    } else if (word == "call" && name_follows) {
      call(first);
    } else if (word == "forget" && name_follows) {
      forget(first);
    } else if (word == "return" && !sees_rest_of_assignment_or_label()) {
      leave_procedure(first);
    } else {
      assignment_or_label(first);
    }
  }

  bool sees_rest_of_assignment_or_label() const {
    return tokens_.sees(TokenKind::Becomes) || tokens_.sees(TokenKind::Colon) ||
           tokens_.sees(TokenKind::OpenBracket) || tokens_.sees(TokenKind::Plus) ||
           tokens_.sees(TokenKind::Minus);
  }

  void assignment_or_label(const Token& name) {
    if (tokens_.sees(TokenKind::Colon)) {
      define_label(name);
    } else if (tokens_.sees(TokenKind::Plus) || tokens_.sees(TokenKind::Minus)) {
      const Token op = tokens_.take();
      tokens_.expect(op.kind);
      builder_.write(name, builder_.binary(op, builder_.read(name), terms_.one()));
    } else if (tokens_.sees(TokenKind::OpenBracket)) {
      const Term index = subscript();
      builder_.store(name, index, assigned_value());
    } else {
      builder_.write(name, assigned_value());
    }
  }

  Term assigned_value() {
    tokens_.expect(TokenKind::Becomes);
    return builder_.as_int(expression());
  }

  void input() {
    tokens_.take();
    const Token name = tokens_.expect(TokenKind::Name, "a name");
    builder_.write(name, builder_.input(name.at));
  }

  void allocation() {
    tokens_.take();
    const Token name = tokens_.expect(TokenKind::Name, "a name");
    const Term length = subscript();
    if (!tokens_.sees(TokenKind::Becomes)) {
      builder_.allocate(name, length);
      return;
    }
    builder_.require_no_options(tokens_.take());
    tokens_.expect(TokenKind::OpenBracket);
    std::vector<Integer> cells;
    tokens_.list(TokenKind::CloseBracket, [&] { cells.push_back(tokens_.signed_number()); });
    builder_.allocate_table(name, length, std::move(cells));
  }

  void forget(const Token& keyword) {
    builder_.require_no_options(keyword);
    const Token name = tokens_.take();
    if (!tokens_.sees_word("in")) tokens_.refuse_instead_of("'in'");
    tokens_.take();
    builder_.forget(name, tokens_.range());
  }

  // Only the checks and inputs of the expression matter.
  void print() {
    tokens_.take();
    expression();
  }

  void assumption() {
    tokens_.take();
    builder_.assume(expression());
  }

  void assertion() {
    const Token first = tokens_.take();
    const Term condition = expression();
    if (first.kind == TokenKind::OpenBrace) tokens_.expect(TokenKind::CloseBrace);
    builder_.check(CheckKind::Assert, first.at, condition);
  }

  void conditional(unsigned depth) {
    tokens_.take();
    const Term condition = expression();
    if (tokens_.sees(TokenKind::Goto)) {
      builder_.jump_if(condition, goto_target());
      return;
    }
    tokens_.expect(TokenKind::Then, "'then' or 'goto'");
    ++conditionals_;
    const unsigned otherwise = builder_.new_place();
    const unsigned join = builder_.new_place(fmt::format("join_{}", conditionals_));

    builder_.jump_if(builder_.negation(condition), otherwise);
    statements(depth + 1);
    builder_.jump(join);
    builder_.arrive(otherwise);
    if (tokens_.sees(TokenKind::Else)) {
      tokens_.take();
      statements(depth + 1);
    }
    builder_.place(join).at = tokens_.expect(TokenKind::Fi).at;
    builder_.arrive(join);
  }

  void loop(unsigned depth) {
    const Token keyword = tokens_.take();
    ++loops_;
    const unsigned head = builder_.new_place(fmt::format("loop_{}", loops_), keyword.at);
    const unsigned exit = builder_.new_place();

    builder_.arrive(head);
    builder_.jump_if(builder_.negation(expression_before(TokenKind::Do)), exit);
    loop_exits_.push_back(exit);
    statements(depth + 1);
    loop_exits_.pop_back();
    tokens_.expect(TokenKind::Od);
    builder_.jump(head);
    builder_.arrive(exit);
  }

  void leave_loop() {
    const Token keyword = tokens_.take();
    if (loop_exits_.empty()) tokens_.refuse(keyword, "'break' is outside a loop");
    builder_.jump(loop_exits_.back());
  }

  void end() {
    tokens_.take();
    builder_.jump(kExit);
  }

  // Procedures.

  void definition(const Token& keyword, unsigned depth) {
    builder_.require_no_options(keyword);
    if (depth > 0) tokens_.refuse(keyword, "a procedure must stand at the top level");
    Heading heading{.name = tokens_.take()};
    heading.parameters = names();
    heading.results = names_after("returns");
    heading.locals = names_after("local");
    tokens_.expect(TokenKind::Do);

    builder_.begin_procedure(heading);
    procedure_exit_ = builder_.new_place();
    statements(depth + 1);
    tokens_.expect(TokenKind::Od);
    builder_.arrive(*procedure_exit_);
    procedure_exit_.reset();
    builder_.end_procedure();
  }

  std::vector<Token> names() {
    std::vector<Token> names;
    tokens_.expect(TokenKind::OpenParenthesis);
    tokens_.list(TokenKind::CloseParenthesis,
                 [&] { names.push_back(tokens_.expect(TokenKind::Name, "a name")); });
    return names;
  }

  std::vector<Token> names_after(std::string_view word) {
    if (!tokens_.sees_word(word)) return {};
    tokens_.take();
    return names();
  }

  void call(const Token& keyword) {
    builder_.require_no_options(keyword);
    Token callee = tokens_.take();
    std::vector<Token> targets;
    if (!tokens_.sees(TokenKind::OpenParenthesis)) {
      targets.push_back(callee);
      while (tokens_.sees(TokenKind::Comma)) {
        tokens_.take();
        targets.push_back(tokens_.expect(TokenKind::Name, "a name"));
      }
      tokens_.expect(TokenKind::Becomes);
      callee = tokens_.expect(TokenKind::Name, "a procedure");
    }
    std::vector<Term> arguments;
    tokens_.expect(TokenKind::OpenParenthesis);
    tokens_.list(TokenKind::CloseParenthesis,
                 [&] { arguments.push_back(builder_.as_int(expression())); });
    builder_.call(callee, std::move(arguments), targets);
    ++calls_;
    builder_.arrive(builder_.new_place(fmt::format("after_{}", calls_), keyword.at));
  }

  void leave_procedure(const Token& keyword) {
    if (!procedure_exit_) tokens_.refuse(keyword, "'return' is outside a procedure");
    builder_.jump(*procedure_exit_);
  }

  // Labels. They compare by spelling, so 7 and 07 differ.

  unsigned goto_target() {
    tokens_.take();
    if (tokens_.sees(TokenKind::Number)) return place_of(tokens_.take());
    return place_of(tokens_.expect(TokenKind::Name, "a label"));
  }

  void define_label(const Token& label) {
    tokens_.expect(TokenKind::Colon);
    const unsigned place = place_of(label);
    if (builder_.place(place).is_defined) tokens_.refuse(label, "this label is defined twice");
    builder_.place(place).at = label.at;
    builder_.arrive(place);
  }

  unsigned place_of(const Token& label) {
    if (!labels_.contains(label.text)) {
      labels_[label.text] = builder_.new_place(fmt::format("label_{}", label.text), label.at);
    }
    const unsigned place = labels_.at(label.text);
    if (builder_.place(place).procedure != builder_.current_procedure()) {
      tokens_.refuse(label, "this label is also named across a procedure's border");
    }
    return place;
  }

  Terms& terms_;
  Builder builder_;
  Tokens tokens_;
  std::unordered_map<std::string_view, unsigned> labels_;
  std::vector<unsigned> loop_exits_;        // Of the enclosing loops, the innermost last.
  std::optional<unsigned> procedure_exit_;  // Where `return` goes.
  unsigned calls_ = 0;
  unsigned loops_ = 0;
  unsigned conditionals_ = 0;
};

}  // namespace

Program parse_program(const Source& source, Terms& terms) {
  return Parser(source, terms).program();
}

}  // namespace certcheck::w
