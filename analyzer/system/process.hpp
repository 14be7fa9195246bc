// Child processes that end by a deadline, and never outlive their parent.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analyzer/system/deadline.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

struct ProcessResult {
  enum class End { exited, crashed, timed_out, out_of_memory };
  End end = End::exited;
  int status = 0;  // The exit status, or the signal of a crash.
  std::string out;
  std::string err;
  double seconds = 0;
};

// Exit status of a child whose program could not be started.
constexpr int could_not_start = 127;

// Runs command[0], looked up on PATH, with no shell and no standard input.
ProcessResult run_program(const std::vector<std::string>& command, const Deadline& deadline);

using Send = std::function<void(const std::string&)>;

struct IsolatedResult {
  enum class End { finished, timed_out, out_of_memory, crashed };
  End end = End::finished;
  std::vector<std::string> messages;  // Those that arrived whole, however the work ended.
  std::string diagnostics;            // What the work wrote to standard error.
  double seconds = 0;
};

// For a child: does the work, and gives an exit status that says how it ended.
int exit_status_of(const std::function<void()>& work);
// For its parent: reads that status, and the messages.
IsolatedResult isolated_result(const ProcessResult& process);

// Runs `work` in a copy of this process, so that it may hang or crash.
IsolatedResult run_isolated(const std::function<void(const Send&)>& work, const Deadline& deadline);

// Tasks that each run as by `run_isolated`, several at a time.
struct Pool {
  std::size_t tasks = 0;
  std::size_t width = 1;
  double seconds = 0;  // For each task.
  std::function<void(std::size_t, const Send&)> work;
  std::function<void(std::size_t, IsolatedResult)> done;
  std::function<void()> tick;  // Called many times a second.
};
void run_pool(const Pool& pool);

// From now on, a descendant that holds more memory than this is killed.
void limit_memory_of_children(std::uint64_t bytes);

}  // namespace polycert
