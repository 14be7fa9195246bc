// A symbol table whose entries can be withdrawn, newest first, as `pop` needs.
#pragma once

#include <cassert>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace polycert::horn {

template <class Value>
class ScopedTable {
 public:
  // False if the name is taken.
  bool add(std::string_view name, Value value) {
    if (!entries_.try_emplace(name, Entry{size(), std::move(value)}).second) return false;
    names_.push_back(name);
    return true;
  }

  // Looks only among the first `visible` entries.
  const Value* find(std::string_view name, std::size_t visible = SIZE_MAX) const {
    const auto found = entries_.find(name);
    if (found == entries_.end() || found->second.index >= visible) return nullptr;
    return &found->second.value;
  }

  std::size_t size() const { return names_.size(); }

  void truncate(std::size_t count) {
    assert(count <= size());
    for (; size() > count; names_.pop_back()) entries_.erase(names_.back());
  }

 private:
  struct Entry {
    std::size_t index;
    Value value;
  };

  std::unordered_map<std::string_view, Entry> entries_;
  std::vector<std::string_view> names_;
};

}  // namespace polycert::horn
