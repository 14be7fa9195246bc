// What an audit says as it goes, and what that adds up to.
#pragma once

#include <array>
#include <functional>
#include <string>

#include "analyzer/system/deadline.hpp"

namespace polycert::audit {

enum class Grade : std::uint8_t { remark, sound, imprecise, undecided, unsound };

// In the order of the exit statuses.
enum class Outcome : std::uint8_t { clean, unsound, undecided };

class Log {
 public:
  // Gets one entry, which may have several lines and has no line end.
  using Sink = std::function<void(Grade, const std::string&)>;

  explicit Log(Sink sink) : sink_(std::move(sink)) {}

  void add(Grade grade, const std::string& text);
  void say(const std::string& text) { add(Grade::remark, text); }
  // Runs `work` in a child process, since Z3 and the code under audit may hang or crash. Unless it
  // ends by itself, `subject` is undecided.
  void isolate(const std::string& subject, const Deadline& deadline,
               const std::function<void(Log&)>& work);
  // The last line: the outcome's name, then `summary`.
  void conclude(const std::string& summary);

  std::size_t count(Grade grade) const { return counts_[static_cast<int>(grade)]; }
  Outcome outcome() const;

 private:
  Sink sink_;
  std::array<std::size_t, 5> counts_{};
};

}  // namespace polycert::audit
