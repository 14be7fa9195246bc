#include "analyzer/system/process.hpp"

#include <cstdio>
#include <cstring>
#include <map>
#include <system_error>

#include "analyzer/system/child.hpp"
#include "analyzer/system/command.hpp"

namespace polycert {

namespace {

constexpr int status_out_of_time = 124;
constexpr int status_out_of_memory = 125;
constexpr int status_exception = 126;

ProcessResult run_child(const std::function<int(const Descriptor&)>& body,
                        const Deadline& deadline) {
  Child child(body, deadline);
  while (!child.has_ended()) Child::attend(std::array{&child});
  return child.take_result();
}

int serve(const std::function<void(const Send&)>& work, const Descriptor& out) {
  return exit_status_of([&] {
    work([&](const std::string& message) {
      const std::size_t size = message.size();
      out.write({reinterpret_cast<const char*>(&size), sizeof size});
      out.write(message);
    });
  });
}

IsolatedResult::End end_of(const ProcessResult& process) {
  using End = IsolatedResult::End;
  if (process.end == ProcessResult::End::timed_out) return End::timed_out;
  if (process.end == ProcessResult::End::out_of_memory) return End::out_of_memory;
  if (process.end == ProcessResult::End::exited) {
    if (process.status == 0) return End::finished;
    if (process.status == status_out_of_time) return End::timed_out;
    if (process.status == status_out_of_memory) return End::out_of_memory;
  }
  // GMP and Z3 say so themselves.
  const bool lacks_memory = process.err.find("allocate memory") != std::string::npos ||
                            process.err.find("out of memory") != std::string::npos;
  return lacks_memory ? End::out_of_memory : End::crashed;
}

}  // namespace

int exit_status_of(const std::function<void()>& work) {
  try {
    work();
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

IsolatedResult isolated_result(const ProcessResult& process) {
  IsolatedResult result{end_of(process), {}, process.err, process.seconds};
  if (result.end == IsolatedResult::End::crashed && process.err.empty()) {
    result.diagnostics = strsignal(process.status);
  }
  std::string_view rest = process.out;
  for (std::size_t size = 0; rest.size() >= sizeof size; rest.remove_prefix(size)) {
    std::memcpy(&size, rest.data(), sizeof size);
    rest.remove_prefix(sizeof size);
    if (rest.size() < size) break;
    result.messages.emplace_back(rest.substr(0, size));
  }
  return result;
}

ProcessResult run_program(const std::vector<std::string>& command, const Deadline& deadline) {
  return run_child([&](const Descriptor& out) { return execute(command, out); }, deadline);
}

IsolatedResult run_isolated(const std::function<void(const Send&)>& work,
                            const Deadline& deadline) {
  return isolated_result(
      run_child([&](const Descriptor& out) { return serve(work, out); }, deadline));
}

void run_pool(const Pool& pool) {
  std::map<std::size_t, Child> running;
  const auto deliver = [&](std::size_t task, IsolatedResult result) {
    const Stopwatch stopwatch;
    pool.done(task, std::move(result));
    for (auto& [other, child] : running) child.postpone(stopwatch.seconds());
  };
  for (std::size_t next = 0; next < pool.tasks || !running.empty();) {
    for (; next < pool.tasks && running.size() < pool.width; ++next) {
      const auto body = [&](const Descriptor& out) {
        return serve([&](const Send& send) { pool.work(next, send); }, out);
      };
      try {
        running.try_emplace(next, body, Deadline::after(pool.seconds));
      } catch (const std::system_error& error) {
        if (!running.empty()) break;  // There may be room once another has ended.
        deliver(next, {IsolatedResult::End::crashed, {}, error.what()});
      }
    }
    std::vector<Child*> children;
    children.reserve(running.size());
    for (auto& [task, child] : running) children.push_back(&child);
    Child::attend(children);
    for (auto entry = running.begin(); entry != running.end();) {
      const auto current = entry++;
      if (!current->second.has_ended()) continue;
      deliver(current->first, isolated_result(current->second.take_result()));
      running.erase(current);
    }
    pool.tick();
  }
}

}  // namespace polycert
