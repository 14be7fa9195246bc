// Verifying a small C program and replaying its harness, as a user does.
#pragma once

#include <catch2/catch.hpp>

#include "tests/support/shell.hpp"

namespace polycert::test {

constexpr const char* declarations =
    "void assert(int); void assume(int); int any(void); unsigned any_unsigned(void);\n";

// The program starts on line 2 of p.c.
inline Outcome verify(const Scratch& scratch, const std::string& program,
                      const std::string& flags = "") {
  scratch.write("p.c", declarations + program + "\n");
  return scratch.run("verify p.c " + flags);
}

// The statements are line 3.
inline std::string in_main(const std::string& statements, const std::string& before = "") {
  return before + " int main(void) {\n" + statements + "\n}";
}

inline void expect(const std::string& program, ExitStatus status, const std::string& text = "",
                   const std::string& flags = "") {
  const Outcome outcome = verify(Scratch(), program, flags);
  INFO(program << "\n" << outcome.out << outcome.err);
  CHECK(outcome.status == status);
  CHECK((outcome.out + outcome.err).find(text) != std::string::npos);
}

// Builds h.c with the command that `verify` printed, and runs it.
inline Outcome replay(const Scratch& scratch, const Outcome& verdict,
                      const std::string& compiler = "") {
  const std::string lead = "build the harness with: ";
  const std::size_t start = verdict.out.find(lead);
  INFO(verdict.out << verdict.err);
  REQUIRE(start != std::string::npos);
  std::string command = verdict.out.substr(start + lead.size());
  command.resize(command.find('\n'));
  if (!compiler.empty()) command.replace(0, command.find(' '), compiler);
  const Outcome built = scratch.run(command);
  INFO(built.err << scratch.read("h.c"));
  REQUIRE(built.status == 0);
  return scratch.run("./a.out; exit $?");
}

}  // namespace polycert::test
