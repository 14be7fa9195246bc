// The trusted code stays small enough to read.
#include <algorithm>
#include <catch2/catch.hpp>
#include <sstream>

#include "tests/support/shell.hpp"

namespace polycert::test {

using std::string;

TEST_CASE("the checker is short and stands alone") {
  int count = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(source_dir() / "checker")) {
    if (entry.path().extension() != ".cpp" && entry.path().extension() != ".hpp") continue;
    std::istringstream text(read_file(entry.path()));
    for (string line; std::getline(text, line);) {
      INFO(entry.path() << ": " << line);
      const size_t indent = line.find_first_not_of(' ');
      count += indent != string::npos && line.compare(indent, 2, "//") != 0;
      if (std::ranges::count_if(line, [](char c) { return (c & 0xC0) != 0x80; }) > 100)
        FAIL("too long");
      if (line.starts_with("#include \"")) CHECK(line.find('/') == string::npos);
      for (const char* banned : {"analyzer/", "smt/", "parse_string", "parse_file", "from_string",
                                 "from_file", "smtlib2_"}) {
        if (line.find(banned) != string::npos) FAIL(banned);
      }
    }
  }
  CHECK(count > 1000);
  CHECK(count <= 1800);
}

}  // namespace polycert::test
