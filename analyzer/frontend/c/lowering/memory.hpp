// Loads, stores and the other uses of a pointer, with the checks `pointer` and `bounds`.
#pragma once

#include "analyzer/frontend/c/lowering/objects.hpp"

namespace polycert::c {

// Where a pointer points.
struct Place {
  const llvm::Value& operand;  // What the guesses know the pointer by.
  Scalar pointer;
  std::uint64_t offset = 0;  // A further one.
  unsigned alignment = 1;
  bool is_volatile = false;
};

class Memory {
 public:
  Memory(Code& code, const Guesses& guesses, const Objects& objects)
      : code_(code), guesses_(guesses), objects_(objects) {}

  // Only a raw load may give bits that were never written.
  Scalar load(const Place& place, unsigned bytes, bool is_raw) const;
  void store(const Place& place, unsigned bytes, const Scalar& value) const;
  // `source` is missing for a fill, which has `byte` in its place.
  void copy(const llvm::MemIntrinsic& call, const Place& target, const std::optional<Place>& source,
            const Number& byte, const Number& length) const;
  Number overlap(const Scalar& a, const Number& a_length, const Scalar& b,
                 const Number& b_length) const;

  // `b`, or a copy of `a` where the two may be equal by the chance of where objects lie.
  Scalar as_compared_with(const Place& a, const Place& b) const;
  // For a use of a pointer that points into no live object that suits it.
  void fail_pointer_check(const Scalar& pointer, const Number& is_allowed = 0) const;
  void require_in_object(const Place& place, const Number& bytes) const;
  // The pointer must be the start of a live heap object. Gives its size.
  Number heap_object(const Place& place, bool releases) const;
  // Makes arbitrary all that can be reached from the pointer and may be written.
  void havoc(const Scalar& pointer, const std::vector<ObjectId>& candidates, const Input& input,
             unsigned depth = 0) const;

 private:
  using Use = std::function<void(const Cells&, const Number& index)>;

  void access(const Place& place, unsigned bytes, bool writes, const Use& use) const;
  void access(const Instance& instance, const Place& place, const Number& offset, unsigned bytes,
              const Use& use) const;
  void repeat(const Number& count, const std::function<void(const Number&)>& round) const;

  Code& code_;
  const Guesses& guesses_;
  const Objects& objects_;
};

}  // namespace polycert::c
