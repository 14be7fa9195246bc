// A vector of plain values that holds its first few in place: most polyhedra are tiny, and
// allocation would otherwise cost more than their arithmetic.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <type_traits>

namespace polycert::polyhedra {

template <class T, std::size_t InPlace>
class Buffer {
  static_assert(std::is_trivial_v<T>);

 public:
  Buffer() {}  // Not defaulted: value-initialisation would clear the storage.
  Buffer(std::size_t size, T value) { resize(size, value); }
  explicit Buffer(std::span<const T> values) { append(values); }
  Buffer(const Buffer& other) { copy(other); }
  Buffer(Buffer&& other) noexcept { steal(other); }
  Buffer& operator=(const Buffer& other) {
    if (this != &other) copy(other);
    return *this;
  }
  Buffer& operator=(Buffer&& other) noexcept {
    if (this != &other) {
      release();
      steal(other);
    }
    return *this;
  }
  ~Buffer() { release(); }

  std::size_t size() const { return end_ - begin_; }
  bool empty() const { return end_ == begin_; }
  T* data() { return begin_; }
  const T* data() const { return begin_; }
  T* begin() { return begin_; }
  T* end() { return end_; }
  const T* begin() const { return begin_; }
  const T* end() const { return end_; }
  T& operator[](std::size_t i) {
    assert(i < size());
    return begin_[i];
  }
  const T& operator[](std::size_t i) const {
    assert(i < size());
    return begin_[i];
  }
  const T& back() const {
    assert(!empty());
    return end_[-1];
  }

  void clear() { end_ = begin_; }
  void truncate(std::size_t size) {
    assert(size <= this->size());
    end_ = begin_ + size;
  }
  void reserve(std::size_t size) {
    if (size > static_cast<std::size_t>(limit_ - begin_)) grow(size);
  }
  // New elements are left unset.
  void resize(std::size_t size) {
    reserve(size);
    end_ = begin_ + size;
  }
  void resize(std::size_t size, T value) {
    const std::size_t old = this->size();
    resize(size);
    if (size > old) std::fill(begin_ + old, end_, value);
  }
  // Returns the first of `count` new elements, which are left unset.
  T* extend(std::size_t count) {
    if (count > static_cast<std::size_t>(limit_ - end_)) grow(size() + count);
    end_ += count;
    return end_ - count;
  }
  void push_back(T value) { *extend(1) = value; }
  // `values` lie outside this buffer.
  void append(std::span<const T> values) {
    std::copy(values.begin(), values.end(), extend(values.size()));
  }
  void sort_unique() {
    if (size() < 2) return;
    std::sort(begin_, end_);
    end_ = std::unique(begin_, end_);
  }

 private:
  void release() {
    if (begin_ != in_place_) std::allocator<T>().deallocate(begin_, limit_ - begin_);
  }
  // Copying all of the storage takes a few moves and no call.
  void copy(const Buffer& other) {
    clear();
    resize(other.size());
    if (other.size() <= InPlace) {
      std::memcpy(begin_, other.begin_, sizeof in_place_);
    } else {
      std::copy(other.begin(), other.end(), begin_);
    }
  }
  void steal(Buffer& other) {
    if (other.begin_ == other.in_place_) {
      std::memcpy(in_place_, other.in_place_, sizeof in_place_);
      point_at(in_place_, other.size(), InPlace);
    } else {
      point_at(other.begin_, other.size(), other.limit_ - other.begin_);
    }
    other.point_at(other.in_place_, 0, InPlace);
  }
  [[gnu::noinline]] void grow(std::size_t needed) {
    const std::size_t capacity = std::bit_ceil(std::max(needed, 4 * InPlace));
    const std::size_t used = size();
    T* larger = std::allocator<T>().allocate(capacity);
    std::copy(begin_, end_, larger);
    release();
    point_at(larger, used, capacity);
  }
  void point_at(T* storage, std::size_t size, std::size_t capacity) {
    begin_ = storage;
    end_ = storage + size;
    limit_ = storage + capacity;
  }

  T* begin_ = in_place_;
  T* end_ = in_place_;
  T* limit_ = in_place_ + InPlace;
  T in_place_[InPlace];
};

using Index = std::uint32_t;
using Indices = Buffer<Index, 64>;

}  // namespace polycert::polyhedra
