// The manual's terminal transcripts are what the programs print.
#include <catch2/catch.hpp>
#include <sstream>

#include "tests/support/shell.hpp"

using namespace polycert::test;

namespace {

struct Exchange {
  std::string command;
  std::string output;
};

// The lines of `console` blocks: a command after "$ ", then its output.
std::vector<Exchange> transcript_of(const std::string& page) {
  std::vector<Exchange> exchanges;
  std::istringstream lines(page);
  bool is_inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      is_inside = line == "```console";
    } else if (is_inside && line.starts_with("$ ")) {
      exchanges.push_back({line.substr(2)});
    } else if (is_inside) {
      exchanges.back().output += line + "\n";
    }
  }
  return exchanges;
}

// "…" in the pattern stands for any text.
bool matches(std::string_view pattern, std::string_view text) {
  constexpr std::string_view gap = "…";
  const std::size_t fixed = pattern.find(gap);
  if (fixed == std::string_view::npos) return pattern == text;
  if (!text.starts_with(pattern.substr(0, fixed))) return false;
  for (std::size_t end = fixed; end <= text.size(); ++end) {
    if (matches(pattern.substr(fixed + gap.size()), text.substr(end))) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the commands that the manual shows print what it shows") {
  const std::string page = GENERATE("README.md", "docs/tutorial.md");
  if (page != "README.md") {
    if (!has_program("z3") || !has_program("dot")) return;
    if (!std::filesystem::exists(bin_dir() / "polycert-lower-c")) {
      return skip("the C front end is not built");
    }
  }
  const Scratch scratch;
  std::filesystem::copy(source_dir() / "examples", scratch.path() / "examples",
                        std::filesystem::copy_options::recursive);
  const std::vector<Exchange> exchanges = transcript_of(read_file(source_dir() / page));
  REQUIRE(!exchanges.empty());
  for (const auto& [command, expected] : exchanges) {
    const std::string actual = scratch.run("exec 2>&1; " + command).out;
    INFO(page << ": $ " << command << "\n" << actual << "instead of\n" << expected);
    CHECK(matches(expected, actual));
  }
}

TEST_CASE("the reference and the man page have every option that --help has") {
  std::string man_page = read_file(source_dir() / "docs/man/verify.1");
  std::erase(man_page, '\\');
  const std::string reference = read_file(source_dir() / "docs/command-line.md");
  std::istringstream options(Scratch().run("verify --help | grep -oE -- '--[a-z-]+'").out);
  int count = 0;
  for (std::string option; options >> option; ++count) {
    CAPTURE(option);
    CHECK(reference.find(option) != std::string::npos);
    CHECK(man_page.find(option) != std::string::npos);
  }
  CHECK(count > 20);
}
