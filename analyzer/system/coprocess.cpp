#include "analyzer/system/coprocess.hpp"

#include <sys/socket.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <system_error>

namespace polycert {

namespace {

// A message is its size, then its bytes.
using Header = std::array<char, sizeof(std::size_t)>;

Header header_of(std::string_view message) { return std::bit_cast<Header>(message.size()); }

// A child that has died must not raise SIGPIPE; its end is noticed elsewhere.
void send_all(const Descriptor& socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::send(socket.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return;
    if (count > 0) bytes.remove_prefix(count);
  }
}

}  // namespace

void ParentLink::send(std::string_view message) const {
  const Header header = header_of(message);
  out_.write({header.data(), header.size()});
  out_.write(message);
}

void ParentLink::read(std::span<char> bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::read(in_.number(), bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    // The parent has no more use for this process.
    if (count <= 0) _exit(0);
    bytes = bytes.subspan(count);
  }
}

std::size_t ParentLink::read_size() const {
  Header header{};
  read(header);
  return std::bit_cast<std::size_t>(header);
}

void ParentLink::receive_into(std::span<char> message) const {
  if (read_size() != message.size()) std::abort();
  read(message);
}

std::string ParentLink::receive() const {
  std::string message(read_size(), '\0');
  read(message);
  return message;
}

Coprocess::Coprocess(const std::function<void(const ParentLink&)>& work, const Deadline& deadline) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start a process");
  }
  to_child_ = Descriptor(ends[0]);
  const Descriptor from_parent(ends[1]);
  child_.emplace(
      [&](const Descriptor& out) { return exit_status_of([&] {
                                     work({from_parent, out});
                                   }); },
      deadline);
}

std::optional<std::string> Coprocess::receive() {
  std::string& output = child_->output();
  const std::string_view rest = std::string_view(output).substr(received_);
  std::size_t size = 0;
  if (rest.size() < sizeof size) return std::nullopt;
  std::memcpy(&size, rest.data(), sizeof size);
  if (rest.size() - sizeof size < size) return std::nullopt;
  std::string message(rest.substr(sizeof size, size));
  received_ += sizeof size + size;
  if (received_ == output.size()) {
    std::string().swap(output);
    received_ = 0;
  }
  return message;
}

void Coprocess::send(std::string_view message) const {
  const Header header = header_of(message);
  send_all(to_child_, std::string(header.begin(), header.end()).append(message));
}

}  // namespace polycert
