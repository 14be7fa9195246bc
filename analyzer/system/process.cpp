#include "analyzer/system/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <system_error>

namespace polycert {

namespace {

constexpr int status_out_of_time = 124;
constexpr int status_out_of_memory = 125;
constexpr int status_exception = 126;

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category());
    reader = Descriptor(ends[0]);
    writer = Descriptor(ends[1]);
  }
  Descriptor reader;
  Descriptor writer;
};

// Reads both pipes to their ends; false if the deadline came first.
bool collect(const Pipe& out, const Pipe& err, const Deadline& deadline, ProcessResult& result) {
  std::array<pollfd, 2> waits{{{out.reader.number(), POLLIN, 0}, {err.reader.number(), POLLIN, 0}}};
  std::array<char, 1 << 16> buffer;
  while (waits[0].fd >= 0 || waits[1].fd >= 0) {
    if (deadline.has_passed()) return false;
    const int milliseconds = static_cast<int>(std::clamp(deadline.seconds_left(), 0., 60.) * 1000);
    if (poll(waits.data(), waits.size(), milliseconds + 1) <= 0) continue;
    for (pollfd& wait : waits) {
      if (wait.revents == 0) continue;
      const ssize_t count = read(wait.fd, buffer.data(), buffer.size());
      if (count > 0) (&wait == &waits[0] ? result.out : result.err).append(buffer.data(), count);
      if (count == 0 || (count < 0 && errno != EINTR)) wait.fd = -1;
    }
  }
  return true;
}

// `child` gets the pipe for its results, and returns its exit status.
ProcessResult run_child(const std::function<int(const Descriptor&)>& child,
                        const Deadline& deadline) {
  Pipe out;
  Pipe err;
  std::fflush(nullptr);
  const pid_t parent = getpid();
  const pid_t pid = fork();
  if (pid < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (pid == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(status_exception);
    dup2(err.writer.number(), STDERR_FILENO);
    _exit(child(out.writer));
  }
  out.writer = Descriptor();
  err.writer = Descriptor();
  ProcessResult result;
  bool in_time = collect(out, err, deadline, result);
  int status = 0;
  // A program may close its output and run on.
  while (in_time && waitpid(pid, &status, WNOHANG) == 0) {
    usleep(20);
    in_time = !deadline.has_passed();
  }
  if (!in_time) {
    kill(pid, SIGKILL);
    waitpid(pid, &status, 0);
    result.end = ProcessResult::End::timed_out;
  } else if (WIFSIGNALED(status)) {
    result.end = ProcessResult::End::crashed;
    result.status = WTERMSIG(status);
  } else {
    result.status = WEXITSTATUS(status);
  }
  return result;
}

int serve(const std::function<void(const Send&)>& work, const Descriptor& out) {
  try {
    work([&](const std::string& message) {
      const std::size_t size = message.size();
      out.write({reinterpret_cast<const char*>(&size), sizeof size});
      out.write(message);
    });
    return 0;
  } catch (const OutOfTime&) {
    return status_out_of_time;
  } catch (const std::bad_alloc&) {
    return status_out_of_memory;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return status_exception;
  }
}

IsolatedResult::End end_of(const ProcessResult& process) {
  using End = IsolatedResult::End;
  if (process.end == ProcessResult::End::timed_out) return End::timed_out;
  if (process.end == ProcessResult::End::exited) {
    if (process.status == 0) return End::finished;
    if (process.status == status_out_of_time) return End::timed_out;
    if (process.status == status_out_of_memory) return End::out_of_memory;
  }
  // GMP and Z3 say so themselves.
  return process.err.find("memory") != std::string::npos ? End::out_of_memory : End::crashed;
}

}  // namespace

ProcessResult run_program(const std::vector<std::string>& command, const Deadline& deadline) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  return run_child(
      [&](const Descriptor& out) {
        dup2(out.number(), STDOUT_FILENO);
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        execvp(arguments[0], arguments.data());
        std::fprintf(stderr, "cannot run %s: %s", arguments[0], std::strerror(errno));
        return could_not_start;
      },
      deadline);
}

IsolatedResult run_isolated(const std::function<void(const Send&)>& work,
                            const Deadline& deadline) {
  const ProcessResult process =
      run_child([&](const Descriptor& out) { return serve(work, out); }, deadline);
  IsolatedResult result{end_of(process), {}, process.err};
  std::string_view rest = process.out;
  for (std::size_t size = 0; rest.size() >= sizeof size; rest.remove_prefix(size)) {
    std::memcpy(&size, rest.data(), sizeof size);
    rest.remove_prefix(sizeof size);
    if (rest.size() < size) break;
    result.messages.emplace_back(rest.substr(0, size));
  }
  return result;
}

void enlarge_stack() {
  // Linux leaves 128 MiB free below the stack, whatever the limit was at the start.
  constexpr rlim_t wanted = rlim_t{120} << 20;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= wanted) return;
  limit.rlim_cur = std::min(wanted, limit.rlim_max);
  setrlimit(RLIMIT_STACK, &limit);
}

}  // namespace polycert
