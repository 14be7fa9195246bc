// A counted pointer with copy on write. Unlike std::shared_ptr it is one word and is not atomic.
#pragma once

#include <cassert>
#include <cstdint>
#include <utility>

namespace polycert::polyhedra {

template <class T>
class Shared {
 public:
  Shared() = default;
  template <class... Arguments>
  static Shared make(Arguments&&... arguments) {
    Shared result;
    result.box_ = new Box(std::forward<Arguments>(arguments)...);
    return result;
  }
  Shared(const Shared& other) : box_(other.box_) {
    if (box_) ++box_->owners;
  }
  Shared(Shared&& other) noexcept : box_(std::exchange(other.box_, nullptr)) {}
  Shared& operator=(Shared other) noexcept {
    std::swap(box_, other.box_);
    return *this;
  }
  ~Shared() {
    if (box_ && --box_->owners == 0) destroy(box_);
  }

  explicit operator bool() const { return box_ != nullptr; }
  const T* get() const { return box_ ? &box_->value : nullptr; }
  const T& operator*() const {
    assert(box_);
    return box_->value;
  }
  const T* operator->() const {
    assert(box_);
    return &box_->value;
  }
  // The value, copied first if it has another owner.
  T& edit() {
    assert(box_);
    if (box_->owners > 1) *this = make(std::as_const(box_->value));
    return box_->value;
  }

 private:
  struct Box {
    template <class... Arguments>
    explicit Box(Arguments&&... arguments) : value(std::forward<Arguments>(arguments)...) {}
    T value;
    std::uint32_t owners = 1;
  };

  [[gnu::noinline]] static void destroy(Box* box) { delete box; }

  Box* box_ = nullptr;
};

}  // namespace polycert::polyhedra
