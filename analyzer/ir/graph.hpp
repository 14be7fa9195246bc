// A program as a graph whose edges carry commands.
#pragma once

#include <span>
#include <string>

#include "analyzer/ir/check.hpp"
#include "analyzer/ir/digraph.hpp"
#include "analyzer/ir/expr.hpp"
#include "analyzer/numeric/interval.hpp"

namespace polycert {

struct Variable {
  enum class Role : std::uint8_t { scalar, array, length, written_flag, temporary };
  std::string name;  // As a certificate spells it: x, a, a.len, x.set.
  Sort sort = Sort::integer;
  Role role = Role::scalar;
  // An array's length; under `option strict`, a scalar's written flag.
  std::optional<Var> companion;
};

struct Command {
  enum class Kind : std::uint8_t {
    assign,  // target := value
    havoc,   // target := an input, or a value with a definition
    assume,  // Runs go on only where `value` holds.
    check,   // The same, and the other runs fail check `index`.
  };
  // Which way control went, for analyses that partition by it.
  enum class Step : std::uint8_t {
    none,
    then_branch,
    else_branch,
    loop_entry,
    loop_repeat,
    loop_exit
  };

  Kind kind = Kind::assume;
  Expr target;
  Expr value;
  // Of a check, its id; of a havoc or a read of a cell, its site; of a step, the branch or loop.
  std::uint32_t index = 0;
  Step step = Step::none;
  std::uint32_t statement = 0;  // The statement that it came from.

  bool writes() const { return kind == Kind::assign || kind == Kind::havoc; }
  // A havoc whose target equals `value`. The definition is so costly that most analyses ignore it,
  // and make do with the facts that the next edges assume.
  bool has_definition() const { return kind == Kind::havoc && value.sort() == Sort::integer; }
  bool takes_input() const {
    return kind == Kind::havoc || (kind == Kind::assign && value.op() == Op::select);
  }
};

// A place where a certificate states an invariant. Every cycle passes through one.
struct Cut {
  std::string name;
  Node node = 0;
  std::vector<Var> live;
};

struct Graph {
  Digraph shape;
  std::vector<Command> commands;  // By edge.
  std::vector<Variable> variables;
  std::vector<Check> checks;
  std::vector<Cut> cuts;
  Cut start;
  Node finish = 0;  // Reached by the runs that get to the program's end.
  Interval word;    // The range of every value.

  Expr variable(Var var) const { return Expr::variable(var, variables[var].sort); }
  bool checks_overflow(const Command& command) const {
    return command.kind == Command::Kind::check &&
           checks[command.index].kind == CheckKind::overflow;
  }
  // What the checker grants of these variables at the start and at a cut.
  Facts granted(std::span<const Var> vars) const;
};

}  // namespace polycert
