// A C file to a `.w` program. Calls are inlined, so every pointer is known to be one object.
#pragma once

#include <deque>

#include "analyzer/frontend/c/condition.hpp"
#include "analyzer/frontend/c/library.hpp"
#include "analyzer/frontend/c/order.hpp"

namespace polycert::c {

class Lowering {
 public:
  explicit Lowering(const Unit& unit) : unit_(unit), code_(unit.options().left_out) {}

  // Throws Refusal.
  Translation translate();

 private:
  // One inlined call.
  struct Frame {
    Node function;
    Position call_site;  // In the main file.
    std::string end_label;
    Object* result = nullptr;
    // Its variables, and what its pointers point to: no object if that is unknown.
    NodeMap<Operand> bindings;
    NodeMap<std::string> labels;
    NodeMap<std::vector<Node>> scopes_around;  // Those that a jump to each label or case may enter.
    std::vector<Node> open_scopes;
    std::optional<Line> on_break;
    std::optional<Line> on_continue;
  };

  // lowering.cpp
  Node entry_function() const;
  void bind_entry_parameters(const Node& function);
  Operand entry_object(const Node& parameter);
  void refuse_aliases(const std::vector<Node>& parameters) const;
  void add_notes(const Lines& lines);
  void note(const std::string& text);
  // Makes the lines to come belong to this node.
  void locate(const Node& node);
  Scalar scalar_type(const Node& node) const;
  Frame& frame() { return frames_.back(); }

  // declarations.cpp
  void declaration(const Node& node);
  void local_variable(const Node& node);
  Var variable_for(const Node& node, const std::string& suffix = {});
  Object& new_object(const Node& node, const Type& type, std::size_t depth);
  Object& new_local(const Node& node);
  Value variable_length(const Node& node);
  Operand binding(const Node& name);
  Object& static_object(const Node& node);
  Value initial_value(const Object& object, const Node& initializer);
  void initialize(Object& object, const Node& initializer, bool is_final);
  std::vector<std::pair<Integer, Value>> cells_of(const Object& array, const Node& initializer);

  // statements.cpp
  void function_body();
  void find_labels(const Node& node, std::vector<Node>& scopes, std::size_t around_switch);
  void statement(const Node& node);
  void dispatch(const Node& node);
  void body(const Node& node);
  void scope(const Node& node, const std::function<void()>& contents);
  void forget_variables(const Node& scope);
  void loop(const Node& node, const ForParts& parts, bool tests_first);
  void switch_statement(const Node& node);
  const std::string& label_of(const Node& target);
  void jump_to(const Node& target);
  void return_statement(const Node& node);
  Value statement_expression(const Node& node, bool is_used);

  // expressions.cpp
  Value value(const Node& node, bool is_used = true);
  void discard(const Node& node);
  Value value_as(const Node& node, Scalar type);
  Integer constant(const Node& node);
  Condition condition(const Node& node);
  std::optional<bool> pointer_test(const Node& node);
  Value leaf(const Node& node);
  Value unary(const Node& node, bool is_used);
  Value binary(const Node& node, bool is_used);
  Value assignment(const Node& node);
  Value increment(const Node& node, const char* symbol, bool gives_old);
  Value choice(const Node& node, bool is_used);
  Value store(const Node& node, const Operand& place, const Value& value);
  Operand place(const Node& node);
  Operand address(const Node& node);
  Operand cell(const Node& node);
  std::vector<Operand> unordered(const Node& node, const std::vector<Evaluation>& evaluations);
  [[noreturn]] void refuse_expression(const Node& node) const;

  // calls.cpp
  Value call(const Node& node, bool is_used);
  std::vector<Operand> arguments(const Node& call, const std::function<Operand(const Node&)>& each);
  Operand scalar_argument(const Node& call, const Node& argument);
  Value inlined(const Node& call, const Node& function, bool is_used);
  void check_own_assertion(const Node& function);
  void bind_parameter(const Node& parameter, const Node& argument, const Operand& given);
  void merge_accesses(std::size_t start);
  void specification(const Node& call, Meaning meaning);
  Value output(const Node& call, bool is_used);
  Operand output_argument(const Node& argument);
  Value bodiless(const Node& call, Meaning meaning, bool is_used);

  const Unit& unit_;
  Code code_;
  Arithmetic arithmetic_{code_};
  Memory memory_{code_};
  Translation translation_;
  Lines prologue_;  // Initialises the static objects that are used.
  std::deque<Frame> frames_;
  std::deque<Object> objects_;
  NodeMap<Object*> statics_;
  NodeMap<std::map<std::string, Var>> variables_;  // The same in every call, by suffix.
  std::set<std::string> inlined_;
  std::set<std::string> arbitrary_;
  std::uint32_t calls_ = 0;
  std::uint32_t quiet_ends_ = 0;  // Exits and assumptions so far.
};

}  // namespace polycert::c
