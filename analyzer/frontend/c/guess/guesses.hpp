// What the lowering is told about pointers and memory. None of it is trusted: the lowering either
// checks a guess itself, or has the `.w` program check it, or is right whatever the guess is.
#pragma once

#include <memory>

#include "analyzer/frontend/c/module/program.hpp"

namespace polycert::c {

using ObjectId = std::uint32_t;  // From 1.

// Which integer stands for a bit pattern. An offset is any integer that is congruent to it.
enum class View : std::uint8_t { as_signed, as_unsigned, as_offset };

// How to keep a scalar in variables.
struct Shape {
  View view = View::as_signed;
  bool may_point = false;  // It needs a variable for its object too.
  unsigned unit = 1;       // Of an offset: a power of two that divides it.
};

// A range of an object's bytes, cut into equal cells. One of a single cell is a variable.
struct Segment {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;  // Unused where the object's size is not known.
  unsigned cell = 1;      // In bytes; a power of two.
  Shape shape;
  std::string name;
  Variable::Form form = Variable::Form::integer;
  bool is_shown = true;  // Not so the library's and the compiler's own.
};

// All that one global, `alloca` or allocating call stands for. A function is an object too.
struct Object {
  const llvm::Value* site = nullptr;
  std::string name;
  std::optional<std::uint64_t> size;
  bool is_pooled = false;   // Several may be alive at once.
  bool has_shadow = false;  // Bits that were never written are copied into it or out of it.
  std::vector<Segment> segments;
};

// How to carry out a copy or a fill: in these pieces, or else in a loop by this unit.
struct CopyPlan {
  std::vector<unsigned> pieces;
  unsigned unit = 1;
};

class Guesses {
 public:
  explicit Guesses(const Program& program);
  ~Guesses();

  // Object `id` is at `id - 1`.
  const std::vector<Object>& objects() const;
  std::vector<ObjectId> targets_of(const llvm::Value& pointer) const;
  // Where the pointers inside an object may point.
  std::vector<ObjectId> targets_inside(ObjectId object) const;
  // The segment that an access `offset` bytes past the pointer falls in.
  std::optional<std::size_t> segment_of(ObjectId object, const llvm::Value& pointer,
                                        std::uint64_t offset) const;
  // Of a variable, a parameter, a phi, or a function's result.
  Shape shape_of(const llvm::Value& value) const;
  CopyPlan plan_of(const llvm::CallInst& copy) const;
  // What the C calls a variable; empty for the compiler's own.
  std::string name_of(const llvm::Value& variable) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace polycert::c
