// A copy of this process that exchanges messages with it while both run.
#pragma once

#include <optional>
#include <span>

#include "analyzer/system/child.hpp"

namespace polycert {

// The child's end of the conversation.
class ParentLink {
 public:
  ParentLink(const Descriptor& in, const Descriptor& out) : in_(in), out_(out) {}

  // These two allocate nothing, so a signal handler may call them.
  void send(std::string_view message) const;
  // The parent's next message, which has exactly this size.
  void receive_into(std::span<char> message) const;
  std::string receive() const;

 private:
  void read(std::span<char> bytes) const;
  std::size_t read_size() const;

  const Descriptor& in_;
  const Descriptor& out_;
};

class Coprocess {
 public:
  // Throws std::system_error if there is no room for another process.
  Coprocess(const std::function<void(const ParentLink&)>& work, const Deadline& deadline);

  // Messages arrive while Child::attend is given this.
  Child& child() { return *child_; }
  // The next message that has arrived whole.
  std::optional<std::string> receive();
  // Only in answer to a child that is waiting, or this would wait too.
  void send(std::string_view message) const;
  // Once the child has ended.
  IsolatedResult result() { return isolated_result(child_->take_result()); }

 private:
  Descriptor to_child_;
  std::optional<Child> child_;
  std::size_t received_ = 0;  // Bytes of the child's output.
};

}  // namespace polycert
