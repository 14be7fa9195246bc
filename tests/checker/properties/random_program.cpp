#include "tests/checker/properties/random_program.hpp"

namespace polycert::test {
namespace {

using std::string;
using End = ConcreteRun::End;

constexpr int kSections = 3;
struct Stop {};
struct Break {};
struct Goto {
  int section;
};

string name_of(int variable) { return string(1, "xyz"[variable]); }

}  // namespace

struct RandomProgram::Machine {
  const RandomProgram& program;
  const std::vector<long>& inputs;
  ConcreteRun run = {};
  Scalars scalars = {};
  std::map<long, long> cells = {};
  long length = 0;

  void stop_if(bool condition, End end) {
    if (!condition) return;
    run.end = end;
    throw Stop{};
  }
  void check(bool holds, const string& kind, int line) {
    if (!holds) std::tie(run.failed_kind, run.failed_line) = std::tie(kind, line);
    stop_if(!holds, End::Failed);
  }
  bool fits(long value) const {
    const long half = (1L << program.bits_) / 2;
    return program.bits_ == 0 || (-half <= value && value < half);
  }
  long result(long value, int line) {
    check(fits(value), "overflow", line);
    stop_if(std::abs(value) > 1'000'000'000, End::GaveUp);
    return value;
  }
  long input() {
    stop_if(run.inputs_used == inputs.size() || !fits(inputs[run.inputs_used]), End::BadInput);
    return inputs[run.inputs_used++];
  }
  long read(int variable, int line) {
    check(!program.strict_ || scalars[variable], "uninitialized", line);
    std::optional<long>& scalar = scalars[variable];
    return scalar ? *scalar : scalar.emplace(input());
  }
  void visit(const string& place) {
    run.visits.emplace_back(place, scalars);
    stop_if(run.visits.size() > 200, End::GaveUp);
  }
};

RandomProgram::RandomProgram(std::mt19937& random, int bits, bool strict, bool has_loops)
    : random_(random), bits_(bits), strict_(strict), has_loops_(has_loops) {
  if (bits != 0) token("option bits " + std::to_string(bits));
  if (strict) token("option strict");
  token("array a[1]; x := 0; input y;");
  for (int section = 0; section < kSections; ++section) {
    token(std::to_string(section) + ":");
    sections_.push_back(block(2, false));
  }
  token(std::to_string(kSections) + ":");
}

ConcreteRun RandomProgram::run(const std::vector<long>& inputs) const {
  Machine machine{*this, inputs};
  for (int section = -1; section <= kSections;) {
    try {
      if (section < 0) machine.length = 1, machine.scalars = {0, machine.input()};
      if (section >= 0) machine.visit("label_" + std::to_string(section));
      if (section >= 0 && section < kSections) sections_[section](machine);
      ++section;
    } catch (const Goto& jump) {
      section = jump.section;
    } catch (const Stop&) {
      break;
    }
  }
  return machine.run;
}

int RandomProgram::token(const string& word) {
  text_ += word + "\n";
  return ++lines_;
}

RandomProgram::Expression RandomProgram::expression(int depth) {
  const int choice = depth == 0 ? pick(7) : pick(16);
  if (choice < 3) {
    const int value = pick(6) - 2, line = token(std::to_string(value));
    return [=](Machine& m) { return m.result(value, line); };
  }
  if (choice < 6) {
    const int variable = pick(5) / 2, line = token(name_of(variable));
    return [=](Machine& m) { return m.read(variable, line); };
  }
  if (choice == 6) return token("?"), [](Machine& m) { return m.input(); };
  if (choice > 9) return binary(depth);
  const int line = token(choice == 7 ? "-(" : choice == 8 ? "!(" : "a[");
  const Expression inner = expression(depth - 1);
  token(choice == 9 ? "]" : ")");
  return [=](Machine& m) -> long {
    const long value = inner(m);
    if (choice != 9) return choice == 7 ? m.result(-value, line) : !value;
    m.check(0 <= value && value < m.length, "bounds", line);
    return m.cells.contains(value) ? m.cells[value] : m.cells[value] = m.input();
  };
}

RandomProgram::Expression RandomProgram::binary(int depth) {
  const std::vector<string> operators = {"+",  "-",  "*", "/", "mod", "<",  "<=", "=",
                                         "<>", ">=", ">", "&", "|",   "&&", "||", "nand"};
  const string& op = operators[pick(operators.size())];
  token("(");
  const Expression left = expression(depth - 1);
  const int line = token(op);
  const Expression right = expression(depth - 1);
  token(")");
  return [=](Machine& m) -> long {
    const long a = left(m);
    if (op == "&&" || op == "||") return op == "&&" ? a && right(m) : a || right(m);
    const long b = right(m);
    if (op == "/" || op == "mod") {
      m.check(m.program.strict_ ? a >= 0 && b > 0 : b != 0, "division", line);
      return op == "/" ? m.result(a / b, line) : a % b;
    }
    if (op == "+" || op == "-" || op == "*")
      return m.result(op == "+" ? a + b : op == "-" ? a - b : a * b, line);
    if (op == "&" || op == "|" || op == "nand") return op == "|" ? a || b : (a && b) == (op == "&");
    return op.find(a < b ? '<' : a == b ? '=' : '>') != string::npos;
  };
}

RandomProgram::Statement RandomProgram::block(int depth, bool in_loop) {
  std::vector<Statement> statements;
  for (int count = 1 + pick(2); count > 0; --count) {
    statements.push_back(statement(depth, in_loop));
    token(";");
  }
  return [=](Machine& m) {
    for (const Statement& next : statements) next(m);
  };
}

RandomProgram::Statement RandomProgram::statement(int depth, bool in_loop) {
  const int choice = pick(depth == 0 ? 9 : 14), variable = pick(3);
  if (choice > 8) return choice > 10 && has_loops_ ? loop(depth) : conditional(depth, in_loop);
  if (choice == 8) return array_statement();
  if (choice == 7 && in_loop) return token("break"), [](Machine&) { throw Break{}; };
  if (choice > 5) {
    const int read_line = token(name_of(variable)), line = token("++");
    return
        [=](Machine& m) { m.scalars[variable] = m.result(m.read(variable, read_line) + 1, line); };
  }
  const int line = token(choice < 3 ? name_of(variable) + " :="
                                    : std::array{"assert", "assume", "if"}[choice - 3]);
  const Expression operand = expression(2);
  const int target =
      has_loops_ ? pick(kSections + 1) : sections_.size() + 1 + pick(kSections - sections_.size());
  if (choice == 5) token("goto " + std::to_string(target));
  return [=](Machine& m) {
    const long value = operand(m);
    if (choice < 3) m.scalars[variable] = value;
    if (choice == 3) m.check(value, "assert", line);
    if (choice == 4) m.stop_if(!value, End::Finished);
    if (choice == 5 && value) throw Goto{target};
  };
}

RandomProgram::Statement RandomProgram::array_statement() {
  const bool declares = pick(2) == 0;
  if (declares) token("array");
  const int line = token("a[");
  const Expression inner = expression(0);
  token(declares ? "]" : "] :=");
  const Expression stored = declares ? nullptr : expression(1);
  return [=](Machine& m) {
    const long index = inner(m), value = declares ? 0 : stored(m);
    m.check(0 <= index && (declares || index < m.length), "bounds", line);
    if (!declares) return void(m.cells[index] = value);
    m.length = index;
    m.cells.clear();
  };
}

RandomProgram::Statement RandomProgram::conditional(int depth, bool in_loop) {
  const string place = "join_" + std::to_string(++ifs_);
  token("if");
  const Expression test = expression(2);
  token("then");
  const Statement yes = block(depth - 1, in_loop);
  token("else");
  const Statement no = block(depth - 1, in_loop);
  token("fi");
  return [=](Machine& m) {
    test(m) ? yes(m) : no(m);
    m.visit(place);
  };
}

RandomProgram::Statement RandomProgram::loop(int depth) {
  const string place = "loop_" + std::to_string(++loops_);
  token("while");
  const Expression test = expression(2);
  token("do");
  const Statement body = block(depth - 1, true);
  token("od");
  return [=](Machine& m) {
    try {
      for (m.visit(place); test(m); m.visit(place)) body(m);
    } catch (const Break&) {
    }
  };
}

}  // namespace polycert::test
