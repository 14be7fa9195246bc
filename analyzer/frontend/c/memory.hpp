// C's objects: reading, writing and forgetting them, with the checks that this needs.
#pragma once

#include "analyzer/frontend/c/arithmetic.hpp"

namespace polycert::c {

struct Object {
  std::string name;
  Var var = 0;
  Scalar type;                  // Its own, or its cells'.
  Value contents;               // Bounds on whatever it holds.
  std::optional<Value> length;  // Of an array.
  // An array may have uninitialised cells. To check for reads of them with no quantifier, a run
  // watches one cell of its choice: this holds its index, or the length once it is written.
  std::optional<Var> watched;
  Input::Kind unwritten = Input::Kind::uninitialized;  // What its first contents are.
  std::size_t depth = 0;  // How many calls were open when it was made; 0 if it is static.
  bool is_const = false;
  bool is_volatile = false;
  bool is_string = false;  // It is constant, and holds a terminator.
};

// An object and an index, or with no object just a value. A scalar counts as an array of one, whose
// index is left out where it is 0.
struct Operand {
  Object* object = nullptr;
  std::optional<Value> value;
};

struct Access {
  const Object* object;
  bool is_write;
  std::uint32_t call;  // Nonzero inside a call: its accesses all happen together.
};

class Memory {
 public:
  explicit Memory(Code& code) : code_(code) {}

  std::vector<Access> accesses;  // So far in the full expressions being lowered.

  Value load(const Operand& place);
  // Returns the value that the place now has.
  Value store(const Operand& place, const Value& value);
  // Begins the lifetime of an automatic object, with indeterminate contents.
  void forget(const Object& object);
  // Begins the lifetime of an array, with these cells, and 0 in the others.
  void fill(const Object& array, const std::vector<std::pair<Integer, Value>>& cells);
  void declare(const Object& array);

 private:
  void access(const Operand& place, bool is_write);
  Line& access_cell(Line line, const Object& array, const Value& index);
  void set_cell(const Object& array, const Expr& index, const Expr& value);

  Code& code_;
};

}  // namespace polycert::c
