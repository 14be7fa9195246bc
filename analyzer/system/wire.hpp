// Values as bytes, between two processes of the same program.
//
// A struct takes part by having `void fields(auto& wire) { wire(a, b, c); }`; a type that cannot
// be changed, by an overload of `transmit(Wire&, T&)`.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace polycert {

class Wire {
 public:
  template <class T>
  static std::string encode(const T& value) {
    Wire wire;
    wire(const_cast<T&>(value));  // Only read: one function serves both directions.
    return std::move(wire.written_);
  }
  template <class T>
  static T decode(std::string_view bytes) {
    Wire wire;
    wire.unread_ = bytes;
    T value{};
    wire(value);
    return value;
  }

  bool is_reading() const { return unread_.has_value(); }
  template <class... T>
  void operator()(T&... values) {
    (one(values), ...);
  }

 private:
  void bytes(void* data, std::size_t size) {
    if (size == 0) return;
    if (unread_) {
      std::memcpy(data, unread_->data(), size);
      unread_->remove_prefix(size);
    } else {
      written_.append(static_cast<const char*>(data), size);
    }
  }
  template <class T>
  void one(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      bytes(&value, sizeof value);
    } else if constexpr (requires { value.resize(0); }) {
      std::size_t size = value.size();
      one(size);
      if (is_reading()) value.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        bytes(value.data(), size * sizeof(typename T::value_type));
      } else {
        for (auto& element : value) one(element);
      }
    } else if constexpr (requires { value.has_value(); }) {
      bool present = value.has_value();
      one(present);
      if (present) one(is_reading() ? value.emplace() : *value);
    } else if constexpr (requires { value.fields(*this); }) {
      value.fields(*this);
    } else {
      transmit(*this, value);
    }
  }

  std::string written_;
  std::optional<std::string_view> unread_;
};

}  // namespace polycert
