// A parsed `.w` program. It is flat: `else`, `fi` and `od` are statements that know where control
// goes, so statement i is also program point i.
#pragma once

#include <string>
#include <vector>

#include "analyzer/ir/check.hpp"
#include "analyzer/ir/expr.hpp"
#include "analyzer/numeric/interval.hpp"

namespace polycert::w {

using TermId = std::uint32_t;

using StatementId = std::uint32_t;
constexpr StatementId no_statement = UINT32_MAX;

// The built-in functions, but for `any`, which is an input.
enum class Function : std::uint8_t {
  to_unsigned,
  to_signed,
  bit_and,
  bit_or,
  bit_xor,
  shift_left,
  shift_right,
  float_add,
  float_subtract,
  float_multiply,
  float_divide,
  float_remainder,
  float_sqrt,
  float_compare,
  float_from_integer,
  float_to_integer,
  float_resize,
};

// Operands come before their operator.
struct Term {
  enum class Kind : std::uint8_t {
    number,
    truth,
    scalar,
    cell,   // name[left]
    input,  // `?` or `any`
    plus,
    minus,
    negation,
    arithmetic,  // left op right
    function,    // function(left, right); with one operand, `right` is the literal width.
    less,
    less_equal,
    equal,
    not_equal,
    greater_equal,
    greater,
    both,
    nand,
    either,
    and_then,
    or_else,
  };
  Kind kind = Kind::number;
  Op op = Op::add;
  Position at;
  Integer value;
  Var name = 0;
  TermId left = 0;
  TermId right = 0;
  Function function = Function::to_unsigned;
  bool is_choice = false;  // An input that an expansion made up.
  std::uint16_t width = 0;
  std::uint16_t result_width = 0;      // Differs only in `float_resize`.
  std::optional<std::uint32_t> range;  // Of an input, in Program::ranges.

  bool has_left() const { return kind >= Kind::cell && kind != Kind::input; }
  bool has_right() const { return kind >= Kind::arithmetic; }
};

struct Statement {
  enum class Kind : std::uint8_t {
    skip,
    end,
    assign,   // name := value; also `input` and `++`
    store,    // name[index] := value
    declare,  // array name[value], with a `table` or without
    print,
    assume,
    assertion,
    if_then,     // To `target` when `value` is false.
    else_jump,   // To `target`, just after its `fi`.
    fi,          // `target` is its `if`.
    while_do,    // To `target` when `value` is false.
    od,          // To `target`, its `while`.
    break_jump,  // Out of the `while` at `target`.
    label,
    jump,           // goto `target`
    if_jump,        // To `target` when `value` is true.
    forget,         // `name` is unwritten again; `value` is an input with its range.
    procedure,      // A heading. To `target`, just after its `od`.
    procedure_end,  // Its `od`. `target` is the heading.
    return_jump,    // `target` is the heading.
    call,           // Program::calls[ordinal - 1]
    // Only an expansion has the rest.
    entry,    // Where a procedure has its parameters.
    exit,     // Where its `return`s meet.
    after,    // Where call `ordinal` has assigned its targets.
    clobber,  // The array `name` gets any cells, and any length if `value` is an input.
  };
  Kind kind = Kind::skip;
  Position at;
  Position name_at;
  Var name = 0;
  TermId index = 0;
  TermId value = 0;
  std::uint32_t target = 0;
  std::uint32_t ordinal = 0;  // Which `while`, `if … then`, call or procedure, from 1.
  std::uint32_t depth = 0;    // How many blocks hold it.
  std::size_t begin = 0;      // Its bytes in the text.
  std::size_t end = 0;
  std::optional<std::uint32_t> table;  // In Program::tables.
  // In an expansion: its place in Program::chains, and the source's statement that begins here.
  std::uint32_t chain = 0;
  StatementId origin = no_statement;

  bool only_closes_a_block() const {
    return kind == Kind::fi || kind == Kind::od || kind == Kind::else_jump ||
           kind == Kind::procedure || kind == Kind::procedure_end || is_label();
  }
  bool is_label() const {
    return kind == Kind::label || kind == Kind::entry || kind == Kind::exit || kind == Kind::after;
  }
  bool is_goto() const { return kind == Kind::jump || kind == Kind::if_jump; }
};

struct Name {
  std::string text;  // The local x of the procedure f is `f.x`.
  bool is_array = false;
  bool is_local = false;
  bool is_temporary = false;  // An expansion made it up.
};

struct Procedure {
  std::string name;
  StatementId heading = 0;
  // Its variables are consecutive: the parameters, the results, then the other locals.
  Var first = 0;
  std::uint32_t variables = 0;
  std::uint32_t parameters = 0;
  std::vector<TermId> results;  // A read of each.
};

struct Call {
  std::uint32_t procedure = 0;  // In Program::procedures.
  std::vector<TermId> arguments;
  std::vector<Var> targets;  // None, or one for each result.
};

// The calls that lead to a part of an expansion: those of `outer`, then the one with this ordinal.
struct Chain {
  std::uint32_t outer = 0;
  std::uint32_t call = 0;
};

struct Program {
  std::string text;
  Interval word;  // Bounded under `option bits`.
  bool is_strict = false;
  std::vector<Name> names;  // By Var.
  std::vector<Term> terms;
  std::vector<Statement> statements;
  std::vector<Message> warnings;
  std::vector<Interval> ranges;  // Each has both bounds.
  std::vector<std::vector<Integer>> tables;
  std::vector<Procedure> procedures;
  std::vector<Call> calls;
  std::vector<Chain> chains;  // Only of an expansion. The first is empty.

  bool is_expansion() const { return !chains.empty(); }
  // These two are of a `call`.
  const Call& call_of(const Statement& statement) const { return calls[statement.ordinal - 1]; }
  const Procedure& callee_of(const Statement& statement) const {
    return procedures[call_of(statement).procedure];
  }
  // Of an input; null if it has none.
  const Interval* range_of(TermId input) const {
    return terms[input].range ? &ranges[*terms[input].range] : nullptr;
  }
  bool has_word_size() const { return word.upper.has_value(); }
  // A statement as written, on one line.
  std::string text_of(const Statement& statement) const;
};

// The terms that a statement evaluates, in their order.
std::vector<TermId> terms_of(const Program& program, const Statement& statement);

// Each check once, sorted.
std::vector<Check> checks_of(const Program& program);

// The statement whose text holds this position. The program must not be an expansion.
StatementId statement_holding(const Program& program, Position at);

}  // namespace polycert::w
