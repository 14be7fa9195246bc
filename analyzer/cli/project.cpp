#include "analyzer/cli/project.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "analyzer/cli/compile_command.hpp"
#include "analyzer/cli/inputs.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/command.hpp"

namespace polycert {

namespace {

using nlohmann::json;

// A database is a list of objects that hold lists.
constexpr int deepest_nesting = 16;

Position position_of(std::string_view text, std::size_t offset) {
  Cursor cursor(text);
  while (cursor.offset() < offset && cursor.peek() != Cursor::end) cursor.advance();
  return cursor.position();
}

json parsed(const std::string& text) {
  const auto is_shallow = [](int depth, json::parse_event_t, json&) {
    return depth <= deepest_nesting;
  };
  try {
    return json::parse(text, is_shallow);
  } catch (const json::parse_error& error) {
    const std::string message = error.what();
    throw InputError(position_of(text, error.byte - 1),
                     "this is not JSON" + message.substr(message.find(": ")));
  } catch (const json::exception& error) {
    throw FileError(error.what());
  }
}

std::string text_at(const json& entry, const char* key) {
  const auto value = entry.find(key);
  if (value != entry.end() && value->is_string()) return *value;
  throw BadFlag(fmt::format("it has no string \"{}\"", key));
}

std::vector<std::string> words_in(const json& entry) {
  std::optional<std::vector<std::string>> words;
  if (const auto list = entry.find("arguments"); list == entry.end()) {
    words = split_command(text_at(entry, "command"));
    if (!words) throw BadFlag("its command leaves a quotation open");
  } else if (list->is_array() &&
             std::all_of(list->begin(), list->end(), [](const json& w) { return w.is_string(); })) {
    words = list->get<std::vector<std::string>>();
  } else {
    throw BadFlag("its \"arguments\" are no list of strings");
  }
  if (words->empty()) throw BadFlag("its command is empty");
  return *words;
}

class Reader {
 public:
  explicit Reader(Project& project) : project_(project) {}

  void add(CUnit unit) {
    const auto [known, is_new] = numbers_.emplace(link_target(unit.path), project_.units.size());
    if (is_new) {
      project_.units.push_back(std::move(unit));
    } else if (project_.units[known->second].flags != unit.flags) {
      repeated_.insert(unit.path);
    }
  }

  void add_database(const std::string& path) {
    const json entries = parsed(read_source(path));
    if (!entries.is_array()) throw FileError("a compilation database is a list of commands");
    const std::string home = std::filesystem::path(path).parent_path();
    bool has_c = false;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      try {
        has_c |= add_entry(entries[i], home.empty() || is_stream(path) ? "." : home);
      } catch (const BadFlag& error) {
        throw FileError(fmt::format("entry {}: {}", i + 1, error.what()));
      }
    }
    if (!has_c) throw FileError("this compilation database has no C file");
    project_.databases.push_back(path);
  }

  void add_notes() const {
    const auto note = [&](const char* text, const std::set<std::string>& items) {
      if (items.empty()) return;
      project_.notes.push_back(fmt::format("{}: {}", text, fmt::join(items, ", ")));
    };
    note(
        "options of the compilation database that are passed over, and may change what the C means",
        passed_over_);
    note("files that are listed again with other options, and read with their first", repeated_);
    note("files that are not C, and are left out", foreign_);
  }

 private:
  // Whether it is C.
  bool add_entry(const json& entry, const std::string& home) {
    const std::string folder =
        entry.contains("directory") ? path_from(home, text_at(entry, "directory")) : home;
    const std::string file = path_from(folder, text_at(entry, "file"));
    CompileCommand command = read_compile_command(words_in(entry), file, folder);
    if (!command.is_c) {
      foreign_.insert(file);
      return false;
    }
    passed_over_.insert(command.passed_over.begin(), command.passed_over.end());
    add({file == "-" ? "./-" : file, std::move(command.flags)});
    return true;
  }

  Project& project_;
  std::map<std::string, std::size_t> numbers_;  // Of the units, by their real paths.
  std::set<std::string> passed_over_;
  std::set<std::string> repeated_;
  std::set<std::string> foreign_;
};

}  // namespace

bool is_database(const std::string& path) { return lower_case(path).ends_with(".json"); }

Project read_project(const std::vector<std::string>& paths) {
  Project project;
  Reader reader(project);
  for (const std::string& path : paths) {
    try {
      is_database(path) ? reader.add_database(path) : reader.add({path});
    } catch (const InputError& error) {
      return {.name = path, .refusal = Message{error.at, error.what()}};
    } catch (const FileError& error) {
      return {.name = path, .refusal = Message{{}, error.what()}};
    }
  }
  reader.add_notes();
  project.name = project.units.front().path;
  return project;
}

}  // namespace polycert
