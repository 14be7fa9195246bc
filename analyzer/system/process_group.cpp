#include "analyzer/system/process_group.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

#include "analyzer/system/child.hpp"
#include "analyzer/system/command.hpp"

namespace polycert {

namespace {

[[noreturn]] void fail() {
  throw std::system_error(errno, std::generic_category(), "cannot start a process");
}

// Carries one process id.
class PidPipe {
 public:
  PidPipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail();
    reader_ = Descriptor(ends[0]);
    writer_ = Descriptor(ends[1]);
  }

  void send(pid_t pid) const { writer_.write({reinterpret_cast<const char*>(&pid), sizeof pid}); }
  void close_writer() { writer_ = Descriptor(); }

  // Gives 0 once every process has closed the writing end.
  pid_t receive() const {
    pid_t pid = 0;
    while (read(reader_.number(), &pid, sizeof pid) < 0 && errno == EINTR) continue;
    return pid;
  }

 private:
  Descriptor reader_;
  Descriptor writer_;
};

// A process that kills a group as soon as a pipe from its parent closes. The kernel closes the pipe
// however the parent dies, whereas no signal handler would run on SIGKILL.
class Watchdog {
 public:
  Watchdog() : pid_(fork()) {
    if (pid_ < 0) fail();
    if (pid_ == 0) watch();
    // Out of the terminal's group, it survives Ctrl-C.
    setpgid(pid_, pid_);
  }
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog() {
    kill_group();
    waitpid(pid_, nullptr, 0);
  }

  void guard(pid_t group) const { pipe_.send(group); }
  void kill_group() { pipe_.close_writer(); }

 private:
  [[noreturn]] void watch() {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, nullptr);
    pipe_.close_writer();
    const pid_t group = pipe_.receive();
    pipe_.receive();
    if (group > 0) kill(-group, SIGKILL);
    _exit(0);
  }

  PidPipe pipe_;
  const pid_t pid_;
};

// Leaves the exit status to be collected.
bool has_exited(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

}  // namespace

ProcessResult run_in_process_group(const std::vector<std::string>& command,
                                   const Deadline& deadline) {
  Watchdog watchdog;
  PidPipe from_child;
  Child child(
      [&](const Descriptor& out) {
        setpgid(0, 0);
        watchdog.guard(getpid());
        from_child.send(getpid());
        return execute(command, out);
      },
      deadline);
  from_child.close_writer();
  const pid_t leader = from_child.receive();
  while (!child.has_ended()) {
    // What the program leaves behind would hold its output open until the deadline.
    if (has_exited(leader)) watchdog.kill_group();
    Child::attend(std::array{&child});
  }
  return child.take_result();
}

}  // namespace polycert
