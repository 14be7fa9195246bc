// The objects of a program and their lives.
//
// Each life of an object has a number of its own, congruent to the object's id, and a pointer holds
// that number. So a pointer that has outlived its object matches nothing. An object that is alive
// once at a time has the number of its current or next life in a variable. The lives of a pooled
// object lie one after another in its arrays, and a table has the start and the size of each.
#pragma once

#include <llvm/IR/IntrinsicInst.h>

#include <deque>

#include "analyzer/frontend/c/lowering/cells.hpp"

namespace polycert::c {

struct Storage {
  ObjectId id = 0;
  const llvm::Value* site = nullptr;
  std::optional<std::uint64_t> size;
  std::uint64_t alignment = 1;
  bool is_read_only = false;
  bool is_pooled = false;
  std::vector<Cells> segments;

  // Variables and arrays of `.w`; each is empty where it is not needed.
  std::string life;      // Its number; of a pool, how many there were.
  std::string is_alive;  // Where the program may try to make it twice.
  std::string bytes;   // Its size; of a pool, for each life 1 more than its size, or 0 if it ended.
  std::string starts;  // Of a pool: the first cell of each life.
  std::string top;     // Of a pool: the first free cell.

  bool is_heap() const { return llvm::isa<llvm::CallInst>(site); }
  bool is_function() const { return llvm::isa<llvm::Function>(site); }
};

// One life of an object.
struct Instance {
  const Storage& storage;
  Number size;
  Number first_cell;
};

class Objects {
 public:
  Objects(Code& code, const Program& program, const Guesses& guesses);

  unsigned pointer_width() const { return program_.layout().getPointerSizeInBits(); }
  const std::deque<Storage>& all() const { return storages_; }
  const Storage& at(const llvm::Value& site) const;
  // By id, with as many as the period of the lives' numbers.
  std::vector<std::string> names() const;

  // Gives the static objects their first contents.
  void start_program() const;

  // Of a global, or of a local that is not pooled.
  Scalar address_of(const Storage& storage) const;
  // Gives the number of the new life.
  Number begin_life(const Storage& storage, const Number& size) const;
  void end_life(const Storage& storage, const Number& life) const;
  // Gives a life the contents that it starts with.
  void reset(const Storage& storage, const Number& life, const Number& size) const;
  Number cells_in(const Instance& instance, const Cells& cells) const;
  Number alignment_of(const Scalar& pointer) const;
  bool is_aligned(const Storage& storage, unsigned alignment) const;

  // Writes `found` for each live object among the `candidates` that the pointer may point into and
  // that is `wanted`, and `otherwise` for when it is null, dead or another candidate. That it is
  // one of these is a guess, which the program checks.
  void dispatch(const Scalar& pointer, const std::vector<ObjectId>& candidates,
                const std::function<bool(const Storage&)>& is_wanted,
                const std::function<void(const Instance&)>& found,
                const std::function<void()>& otherwise) const;

 private:
  void declare(const Object& guess);
  Start start_of(const Storage& storage, Input& input) const;
  Instance sole_instance(const Storage& storage) const;
  Number life_of(const Storage& storage) const;
  Number id_in(const Number& life) const;

  Code& code_;
  const Program& program_;
  const Guesses& guesses_;
  unsigned id_bits_;
  std::deque<Storage> storages_;
  std::map<const llvm::Value*, ObjectId> ids_;
};

// The signed number of a bit pattern.
Integer integer_of(const llvm::APInt& bits);

// The first cells of each segment of a global, by its initialiser. Throws Refusal.
std::vector<std::vector<Scalar>> initial_cells(const Program& program, const Objects& objects,
                                               const Storage& storage);

}  // namespace polycert::c
