// What each part of the checker may depend on, so that the list of trusted files is true.
#include <catch2/catch.hpp>
#include <map>
#include <sstream>

#include "tests/support/shell.hpp"

namespace polycert::test {
namespace {

using std::string;

struct Line {
  string file;  // Below checker/.
  string text;

  bool is_in(const string& folder) const { return file.starts_with(folder); }
  bool has(const string& word) const { return text.find(word) != string::npos; }
};

std::vector<Line> lines_of_the_checker() {
  const std::filesystem::path root = source_dir() / "checker";
  std::vector<Line> lines;
  for (const string extension : {".hpp", ".cpp"}) {
    for (const auto& path : files_under(root, extension)) {
      const string file = path.lexically_relative(root).string();
      if (file.starts_with("build/")) continue;
      std::istringstream text(read_file(path));
      for (string line; std::getline(text, line);) lines.push_back({file, line});
    }
  }
  REQUIRE(!lines.empty());
  return lines;
}

TEST_CASE("each folder of the checker includes only the folders that it rests on") {
  const std::map<string, std::vector<string>> rests_on = {
      {"trusted/base", {}},
      {"trusted/proof", {"trusted/base/"}},
      {"trusted/smtlib", {"trusted/base/", "trusted/proof/"}},
      {"trusted/w", {"trusted/base/", "trusted/proof/", "trusted/smtlib/"}},
      {"trusted/horn", {"trusted/base/", "trusted/proof/", "trusted/smtlib/"}},
      {"trusted/z3", {"trusted/base/", "trusted/proof/"}},
      {"search", {"trusted/base/", "trusted/z3/prover.hpp"}},
      {"trusted/cli", {"trusted/", "search/strategy.hpp"}}};
  for (const Line& line : lines_of_the_checker()) {
    if (!line.text.starts_with("#include \"")) continue;
    const string folder = std::filesystem::path(line.file).parent_path().string();
    bool is_allowed = line.has('"' + folder + '/');
    for (const string& other : rests_on.at(folder)) is_allowed |= line.has('"' + other);
    INFO(line.file << ": " << line.text);
    CHECK((is_allowed && !line.has("..")));
  }
}

TEST_CASE("the checker uses no code of the analyzer, and no parser of Z3") {
  for (const Line& line : lines_of_the_checker()) {
    for (const string banned : {"analyzer/", "smt/", "parse_string", "parse_file", "from_string",
                                "from_file", "smtlib2_"}) {
      if (line.has(banned)) FAIL(line.file << ": " << line.text);
    }
  }
}

TEST_CASE("only one folder speaks to Z3, and the search cannot reach the verdict") {
  for (const Line& line : lines_of_the_checker()) {
    const bool uses_z3 = line.has("<z3") || line.has("z3::") || line.has("Z3_");
    if (uses_z3 && !line.is_in("trusted/z3/")) FAIL(line.file << ": " << line.text);
    if (!line.is_in("search/")) continue;
    for (const string banned : {"Ledger", "Report", "const_cast", "reinterpret_cast"}) {
      if (line.has(banned)) FAIL(line.file << ": " << line.text);
    }
  }
}

}  // namespace
}  // namespace polycert::test
