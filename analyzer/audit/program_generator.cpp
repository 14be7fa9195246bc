#include "analyzer/audit/program_generator.hpp"

#include <fmt/format.h>

#include <vector>

#include "analyzer/audit/assertions.hpp"
#include "analyzer/audit/numbers.hpp"

namespace polycert::audit {

namespace {

// How tightly an expression binds.
enum Level { disjunction, conjunction, negation, comparison, sum, product, unary, atom };

struct Text {
  std::string text;
  Level level = atom;
};

// Operands are drawn in statements of their own, since C++ fixes no order for arguments.
class Generator {
 public:
  explicit Generator(Dice& dice) : dice_(dice) {}

  std::string program() {
    options();
    names_.resize(dice_.between(2, 4));
    if (is_exotic_ && dice_.one_in(3)) names_.back() = dice_.pick({"é", "_1", "div", "bits", "X"});
    if (!is_strict_ && dice_.one_in(5)) line("{ " + condition(0).text + " }");
    for (const std::string& name : names_) {
      if (dice_.one_in(is_strict_ ? 12 : 4)) continue;
      line(dice_.one_in(3) ? "input " + name : name + " := " + number());
    }
    if (has_arrays_) declaration();
    block(dice_.between(3, 6));
    while (!pending_labels_.empty()) place_label();
    line(placeholder);
    // Keeps the variables alive, and so in the invariants.
    if (dice_.one_in(2)) line(fmt::format("x := ({})", fmt::join(names_, ") | (")));
    return std::move(text_);
  }

 private:
  static constexpr int deepest = 3;

  void line(const std::string& statement) {
    text_ += std::string(2 * depth_, ' ') + statement;
    if (is_exotic_) text_ += dice_.pick({"", "", "", "", ";", ";;", " // fi", " # od", " /* ; */"});
    text_ += "\n";
  }

  // The first spelling, or any of them in an exotic program.
  const char* spelled(std::initializer_list<const char*> spellings) {
    return is_exotic_ ? dice_.pick(spellings) : *spellings.begin();
  }

  void options() {
    if (dice_.one_in(4)) {
      const int bits = dice_.pick({2, 4, 5, 8, 8, 16, 31, 32, 32, 63, 64, 64, 65, 128, 128});
      word_ = {-Integer::power_of_two(bits - 1), Integer::power_of_two(bits - 1) - 1};
      line("option bits " + std::to_string(bits));
    }
    if (is_strict_) line("option strict");
  }

  std::string name() { return dice_.pick(names_); }

  std::string number() {
    if (has_large_numbers_ && dice_.one_in(4)) {
      return (boundary_number(dice_, word_) + (dice_.one_in(16) ? 1 : 0)).str();
    }
    const Integer value = dice_.pick({0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 7, 10, -1, -1, -2, -3, -7});
    return (word_.contains(value) ? value : Integer(1)).str();
  }

  std::string within(const Text& operand, Level level) {
    const bool is_bare = operand.level >= level && !(is_exotic_ && dice_.one_in(8));
    return is_bare ? operand.text : "(" + operand.text + ")";
  }
  Text binary(const Text& left, const char* op, const Text& right, Level level) {
    const std::string first = within(left, level == comparison ? sum : level);
    return {first + " " + op + " " + within(right, static_cast<Level>(level + 1)), level};
  }

  std::string cell() {
    const std::string array = dice_.one_in(8) ? "b" : "a";
    if (dice_.one_in(2)) return array + "[" + std::to_string(dice_.below(2)) + "]";
    return array + "[" + (dice_.one_in(4) ? expression(1).text : name()) + "]";
  }

  Text leaf() {
    if (has_arrays_ && dice_.one_in(5)) return {cell()};
    if (dice_.one_in(14)) return {"?"};
    if (is_exotic_ && dice_.one_in(12)) return {dice_.pick({"true", "false", "TRUE"})};
    return dice_.one_in(3) ? Text{number(), unary} : Text{name()};
  }

  Text division(const Text& dividend, int depth) {
    const char* op = dice_.one_in(2) ? "/" : spelled({"mod", "%", "MOD"});
    if (is_nonlinear_ && dice_.one_in(2))
      return binary(dividend, op, expression(depth - 1), product);
    return binary(dividend, op, {dice_.pick({"2", "2", "3", "4", "-1", "-2", "-3"}), unary},
                  product);
  }

  Text expression(int depth) {
    if (depth <= 0 || dice_.one_in(5)) return leaf();
    if (is_exotic_ && dice_.one_in(6)) return condition(depth - 1);
    const Text left = expression(depth - 1);
    if (has_division_ && dice_.one_in(3)) return division(left, depth);
    switch (dice_.below(8)) {
      case 0: {
        const std::string op = spelled({"-", "−", "+"});
        return {op + within(left, unary), unary};
      }
      case 1:
      case 2: {
        const Text right = is_nonlinear_ ? expression(depth - 1) : Text{number(), unary};
        return binary(right, spelled({"*", "×"}), left, product);
      }
      default: {
        const char* op = dice_.one_in(2) ? "+" : spelled({"-", "−"});
        return binary(left, op, expression(depth - 1), sum);
      }
    }
  }

  const char* relation() {
    switch (dice_.below(6)) {
      case 0: return "<";
      case 1: return ">";
      case 2: return spelled({"<=", "≤"});
      case 3: return spelled({">=", "≥"});
      case 4: return spelled({"=", "=="});
      default: return spelled({"<>", "!=", "≠"});
    }
  }

  Text condition(int depth) {
    if (dice_.one_in(7)) return is_exotic_ ? expression(depth) : Text{"?"};
    if (depth <= 0 || dice_.one_in(2)) {
      const Text left = dice_.one_in(2) ? Text{name()} : expression(1);
      const char* op = relation();
      return binary(left, op, expression(dice_.one_in(4) ? 1 : 0), comparison);
    }
    const Text left = condition(depth - 1);
    if (dice_.one_in(10)) return {"!" + within(left, unary), unary};
    if (dice_.one_in(8)) {
      const std::string op = spelled({"not ", "¬"});
      return {op + within(left, negation), negation};
    }
    const Text right = condition(depth - 1);
    switch (dice_.below(5)) {
      case 0: return binary(left, spelled({"&", "∧", "nand"}), right, conjunction);
      case 1: return binary(left, spelled({"|", "∨"}), right, disjunction);
      case 2: return binary(left, spelled({"||", "or"}), right, disjunction);
      default: return binary(left, spelled({"&&", "and"}), right, conjunction);
    }
  }

  void block(int statements) {
    while (statements-- > 0) statement();
  }
  void nested(const std::string& opener, const std::string& last = "") {
    line(opener);
    ++depth_;
    block(dice_.between(1, depth_ == 1 ? 3 : 2));
    if (!last.empty()) line(last);
    --depth_;
  }

  void branch() {
    nested("if " + condition(1).text + " then");
    if (dice_.one_in(2)) nested("else");
    line(spelled({"fi", "FI"}));
  }

  void loop() {
    ++loops_;
    if (dice_.one_in(3)) {
      nested("while " + condition(1).text + " do");
    } else {
      const std::string counter = name();
      const bool rises = !dice_.one_in(3);
      const std::string op = dice_.one_in(6) ? " <> " : rises ? " < " : " > ";
      const std::string limit = dice_.one_in(2) ? name() : rises ? number() : "0";
      std::string step = counter + (rises ? "++" : "--");
      if (dice_.one_in(3))
        step = fmt::format("{0} := {0} {1} {2}", counter, rises ? '+' : '-', dice_.between(1, 3));
      nested("while " + counter + op + limit + " do", step);
    }
    --loops_;
    line("od");
  }

  // A label may stand anywhere, so a jump can enter a branch or a loop from outside.
  void jump() {
    if (placed_labels_.empty() || dice_.one_in(2)) {
      const std::size_t count = placed_labels_.size() + pending_labels_.size();
      pending_labels_.push_back((count % 2 == 0 ? "L" : "") + std::to_string(count));
      if (dice_.one_in(2)) return place_label();
    }
    const bool is_forward = !pending_labels_.empty() && (placed_labels_.empty() || dice_.one_in(2));
    const std::string target = "goto " + dice_.pick(is_forward ? pending_labels_ : placed_labels_);
    line(dice_.one_in(5) ? target : "if " + condition(1).text + " " + target);
  }
  void place_label() {
    line(pending_labels_.back() + ":");
    placed_labels_.push_back(pending_labels_.back());
    pending_labels_.pop_back();
  }

  void declaration() {
    const std::string length =
        dice_.one_in(3) ? expression(0).text : dice_.pick({"1", "2", "3", "5", "100"});
    line(fmt::format("array {}[{}]", depth_ > 0 && dice_.one_in(2) ? "b" : "a", length));
  }

  void store() {
    const std::string target = cell();
    line(target + " := " + expression(1).text);
  }

  // Exercises the analysis of array contents.
  void filling() {
    const std::string i = name();
    const std::string n = dice_.one_in(2) ? name() : dice_.pick({"2", "3", "20"});
    const std::string value = dice_.one_in(2) ? number() : expression(1).text;
    text_ += fmt::format("array a[{1}]\n{0} := 0\nwhile {0} < {1} do\n", i, n);
    text_ += fmt::format("  a[{0}] := {1}\n  {0}++\nod\n", i, value);
    text_ += fmt::format("input {0}\nassume 0 <= {0} & {0} < {1}\n", i, n);
    line(name() + " := a[" + i + "]");
  }

  void assignment() {
    const std::string target = name();
    if (has_division_ && dice_.one_in(3)) {
      // The ways to round differ on negative dividends only.
      const Text dividend = binary({name()}, "-", {"11"}, sum);
      return line(target + " := " + division(dividend, 1).text);
    }
    if (dice_.one_in(2)) return line(target + " := " + expression(2).text);
    const char* op = dice_.one_in(3) ? "-" : "+";
    line(target + " := " + binary({target}, op, expression(dice_.below(2)), sum).text);
  }

  void rare_statement() {
    switch (dice_.below(7)) {
      case 0: return line("print " + expression(2).text);
      case 1: return line("assert " + condition(2).text);
      case 2: return line("{ " + condition(1).text + " }");
      case 3: return line(depth_ > 0 ? "end" : "skip");
      case 4: return line("input " + name());
      default: return line("assume " + condition(1).text);
    }
  }

  void statement() {
    if (!pending_labels_.empty() && dice_.one_in(3)) place_label();
    if (has_jumps_ && dice_.one_in(4)) return jump();
    if (has_arrays_ && dice_.one_in(4)) {
      return dice_.one_in(6) ? declaration() : depth_ == 0 && dice_.one_in(3) ? filling() : store();
    }
    if (depth_ < deepest && compounds_ > 0 && dice_.one_in(2 + depth_)) {
      --compounds_;
      return dice_.one_in(depth_ == 0 ? 3 : 1) && !dice_.one_in(4) ? branch() : loop();
    }
    if (loops_ > 0 && depth_ > 1 && dice_.one_in(6)) return line("break");
    if (dice_.one_in(8)) return line(placeholder);
    dice_.one_in(5) ? rare_statement() : assignment();
  }

  Dice& dice_;
  const bool is_strict_ = dice_.one_in(6);
  const bool is_exotic_ = dice_.one_in(4);
  const bool is_nonlinear_ = dice_.one_in(5);
  const bool has_division_ = dice_.one_in(3);
  const bool has_large_numbers_ = dice_.one_in(3);
  const bool has_arrays_ = dice_.one_in(4);
  const bool has_jumps_ = dice_.one_in(4);
  int compounds_ = dice_.between(1, 4);
  Interval word_;
  std::vector<std::string> names_{"x", "y", "z", "n"};
  std::vector<std::string> placed_labels_;
  std::vector<std::string> pending_labels_;
  int depth_ = 0;
  int loops_ = 0;
  std::string text_;
};

}  // namespace

std::string generate_program(Dice& dice) {
  const std::string draft = Generator(dice).program();
  return with_fitted_assertions(draft, dice);
}

}  // namespace polycert::audit
