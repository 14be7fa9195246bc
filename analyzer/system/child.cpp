#include "analyzer/system/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "analyzer/system/memory.hpp"

namespace polycert {

namespace {

// A process touches some ten megabytes in this time.
constexpr double seconds_between_weighings = 0.01;
// A child that has closed its pipes is about to exit, though it may run on.
constexpr double seconds_to_exit = 20e-6;

[[noreturn]] void fail() {
  throw std::system_error(errno, std::generic_category(), "cannot start a process");
}

}  // namespace

Child::Child(const std::function<int(const Descriptor&)>& body, const Deadline& deadline)
    : deadline_(deadline), next_weighing_(Deadline::after(seconds_between_weighings)) {
  std::array<Descriptor, 2> writers;
  for (std::size_t i = 0; i < pipes_.size(); ++i) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail();
    pipes_[i] = Descriptor(ends[0]);
    writers[i] = Descriptor(ends[1]);
  }
  std::fflush(nullptr);
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ < 0) fail();
  if (pid_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) raise(SIGKILL);
  dup2(writers[1].number(), STDERR_FILENO);
  _exit(body(writers[0]));
}

void Child::attend(std::span<Child* const> children) {
  std::vector<pollfd> waits;
  double seconds = seconds_between_weighings;
  for (const Child* child : children) {
    for (const Descriptor& pipe : child->pipes_) waits.push_back({pipe.number(), POLLIN, 0});
    seconds = std::clamp(child->deadline_.seconds_left(), 0., seconds);
    if (child->is_silent()) seconds = std::min(seconds, seconds_to_exit);
  }
  const timespec patience{0, static_cast<long>(seconds * 1e9)};
  ppoll(waits.data(), waits.size(), &patience, nullptr);
  for (std::size_t i = 0; i < waits.size(); ++i) {
    if (waits[i].revents != 0) children[i / 2]->read_from(i % 2);
  }
  for (Child* child : children) {
    if (!child->is_silent() || !child->reap(WNOHANG)) child->enforce_limits();
  }
}

void Child::read_from(std::size_t pipe) {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = read(pipes_[pipe].number(), buffer.data(), buffer.size());
  if (count > 0) (pipe == 0 ? result_.out : result_.err).append(buffer.data(), count);
  if (count == 0 || (count < 0 && errno != EINTR)) pipes_[pipe] = Descriptor();
}

void Child::enforce_limits() {
  if (deadline_.has_passed()) return stop(ProcessResult::End::timed_out);
  if (!next_weighing_.has_passed()) return;
  next_weighing_ = Deadline::after(seconds_between_weighings);
  const std::optional<std::uint64_t> limit = memory_limit();
  if (!limit) return;
  last_weight_ = resident_bytes(pid_);
  if (last_weight_ > *limit) stop(ProcessResult::End::out_of_memory);
}

bool Child::reap(int options) {
  int status = 0;
  if (waitpid(pid_, &status, options) == 0) return false;
  pid_ = 0;
  result_.seconds = stopwatch_.seconds();
  if (WIFSIGNALED(status)) result_.end = ProcessResult::End::crashed;
  result_.status = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  return true;
}

void Child::stop(ProcessResult::End why) {
  if (has_ended()) return;
  kill(pid_, SIGKILL);
  reap(0);
  result_.end = why;
}

}  // namespace polycert
