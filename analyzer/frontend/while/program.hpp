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

struct Term {
  enum class Kind : std::uint8_t {
    number,
    truth,
    scalar,
    cell,  // name[left]
    input,
    plus,
    minus,
    negation,
    arithmetic,  // left op right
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
};

struct Statement {
  enum class Kind : std::uint8_t {
    skip,
    end,
    assign,   // name := value; also `input` and `++`
    store,    // name[index] := value
    declare,  // array name[value]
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
    jump,     // goto `target`
    if_jump,  // To `target` when `value` is true.
  };
  Kind kind = Kind::skip;
  Position at;
  Position name_at;
  Var name = 0;
  TermId index = 0;
  TermId value = 0;
  std::uint32_t target = 0;
  std::uint32_t ordinal = 0;  // Which `while`, or which `if … then`, from 1.
  std::uint32_t depth = 0;    // How many blocks hold it.
  std::size_t begin = 0;      // Its bytes in the text.
  std::size_t end = 0;

  bool only_closes_a_block() const {
    return kind == Kind::fi || kind == Kind::od || kind == Kind::else_jump || kind == Kind::label;
  }
};

struct Name {
  std::string text;
  bool is_array = false;
};

struct Program {
  std::string text;
  Interval word;  // Bounded under `option bits`.
  bool is_strict = false;
  std::vector<Name> names;  // By Var.
  std::vector<Term> terms;
  std::vector<Statement> statements;
  std::vector<Message> warnings;

  bool has_word_size() const { return word.upper.has_value(); }
  // A statement as written, on one line.
  std::string text_of(const Statement& statement) const;
};

}  // namespace polycert::w
