// `verify audit random`: property-based testing, after Claessen and Hughes, "QuickCheck: A
// Lightweight Tool for Random Testing of Haskell Programs" (2000). It generates many files and
// tests the properties on each in a process of its own. The first file with each kind of fault is
// shrunk and saved.
#pragma once

#include <map>
#include <optional>

#include "analyzer/audit/recorder.hpp"
#include "analyzer/ir/verdict.hpp"

namespace polycert::audit {

using Properties = std::function<void(const std::string& source, Recorder&)>;

struct Campaign {
  Language language = Language::w;
  Properties properties;
  std::uint64_t seed = 1;
  std::uint64_t first = 0;  // A file depends on the seed and its own number only.
  std::uint64_t count = 200;
  std::optional<std::string> given;  // One file to try, in place of generated ones.
  bool is_thorough = false;          // Every property on every file.
  std::size_t jobs = 1;
  double seconds = 120;  // For all the properties of a file.
  std::string folder = ".";
  std::string command = "verify audit random";  // With the options that choose the properties.
};

// Gives the tallies, and leaves the last line to the caller. Throws FileError.
using Tallies = std::map<std::string, std::uint64_t>;
Tallies run_campaign(const Campaign& campaign, Log& log);

// The last line.
void conclude_campaign(const Campaign& campaign, Log& log);

}  // namespace polycert::audit
