// One running child process: its output, its deadline and its memory.
#pragma once

#include <sys/types.h>

#include <array>
#include <span>

#include "analyzer/system/process.hpp"

namespace polycert {

class Child {
 public:
  // `body` runs in a copy of this process. It gets the pipe for its results, and returns its exit
  // status.
  Child(const std::function<int(const Descriptor&)>& body, const Deadline& deadline);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { stop(ProcessResult::End::timed_out); }

  // Waits for news from any of them, for a few milliseconds at most, and takes it in.
  static void attend(std::span<Child* const> children);

  bool has_ended() const { return pid_ == 0; }
  pid_t id() const { return pid_; }
  // Its resident size, in bytes, when it was last attended to.
  std::uint64_t last_weight() const { return last_weight_; }
  // Its results so far, from which the caller may take.
  std::string& output() { return result_.out; }
  // For time in which nobody attended to it.
  void postpone(double seconds) { deadline_ = deadline_.shifted(seconds); }
  ProcessResult take_result() { return std::move(result_); }

 private:
  bool is_silent() const { return pipes_[0].number() < 0 && pipes_[1].number() < 0; }
  void read_from(std::size_t pipe);
  void enforce_limits();
  bool reap(int options);
  void stop(ProcessResult::End why);

  pid_t pid_ = 0;
  std::array<Descriptor, 2> pipes_;  // Its results, and its standard error.
  const Stopwatch stopwatch_;
  Deadline deadline_;
  Deadline next_weighing_;
  std::uint64_t last_weight_ = 0;
  ProcessResult result_;
};

}  // namespace polycert
