#include "analyzer/cli/compiler_flags.hpp"

#include <algorithm>
#include <filesystem>

namespace polycert {

namespace {

namespace fs = std::filesystem;
using Kind = CompilerFlag::Kind;

// By Kind, for those that have a value.
constexpr std::array<std::string_view, 9> spellings{
    "-I", "-iquote", "-isystem", "-idirafter", "-D", "-U", "-include", "-include", "-std="};

constexpr std::array dialects{
    "-fsigned-char", "-funsigned-char",  "-fno-signed-char", "-fno-unsigned-char",
    "-fshort-enums", "-fno-short-enums", "-fwrapv",          "-fno-wrapv",
    "-fcommon",      "-fno-common",      "-fgnu89-inline",   "-fno-gnu89-inline"};

constexpr std::array editions{"89", "90", "99", "9x", "11", "1x", "17", "18", "2x", "23"};
constexpr std::array years{"1990", "199409", "1999", "2011", "2017", "2018"};

bool is_standard(const std::string& name) {
  const auto is_edition = [&](const std::string& e) {
    return name == "c" + e || name == "gnu" + e;
  };
  const auto is_year = [&](const std::string& year) { return name == "iso9899:" + year; };
  return std::ranges::any_of(editions, is_edition) || std::ranges::any_of(years, is_year);
}

// A compiler takes such a word for an option or a response file.
bool is_special(const std::string& word) {
  return word.empty() || word.starts_with('-') || word.starts_with('@');
}

Kind group_of(const CompilerFlag& flag) {
  if (flag.kind == Kind::undefinition) return Kind::macro;
  return flag.kind == Kind::included_header ? Kind::included_file : flag.kind;
}

CompilerFlag located(CompilerFlag flag, const std::string& folder) {
  if (!flag.is_path()) return flag;
  const std::string path = path_from(folder, flag.value);
  std::error_code ignored;
  if (flag.kind == Kind::included_file && !fs::exists(path, ignored)) {
    return {Kind::included_header, flag.value};
  }
  return {flag.kind, path.empty() ? "." : path};
}

}  // namespace

bool CompilerFlag::is_valid() const {
  if (value.find('\0') != std::string::npos) return false;
  switch (kind) {
    case Kind::standard: return is_standard(value);
    case Kind::dialect: return std::ranges::count(dialects, value) > 0;
    case Kind::target: return value == "-m32" || is_triple(value);
    default: return is_path() || !is_special(value);
  }
}

std::optional<CompilerFlag> take_flag(std::span<const std::string>& words,
                                      const std::string& folder) {
  const std::string& word = words.front();
  if (CompilerFlag flag{Kind::dialect, word}; flag.is_valid()) {
    words = words.subspan(1);
    return flag;
  }
  const auto* spelling =
      std::ranges::find_if(spellings, [&](std::string_view s) { return word.starts_with(s); });
  if (spelling == spellings.end()) return std::nullopt;
  CompilerFlag flag{static_cast<Kind>(spelling - spellings.begin()), word.substr(spelling->size())};
  // Other options begin alike: -include-pch, -isystem-after and -I-.
  if (flag.is_path() && flag.value.starts_with('-')) return std::nullopt;
  words = words.subspan(1);
  if (flag.value.empty() && flag.kind != Kind::standard) {
    if (words.empty()) throw BadFlag(word + " needs a value");
    flag.value = words.front();
    words = words.subspan(1);
  }
  flag = located(flag, folder);
  if (flag.is_valid()) return flag;
  throw BadFlag(flag.kind == Kind::standard
                    ? word + " names no standard of C, such as c99 or gnu17"
                    : std::string(*spelling) + " cannot take '" + flag.value + "'");
}

void normalize(CompilerFlags& flags) { std::ranges::stable_sort(flags, {}, group_of); }

std::vector<std::string> words_of(const CompilerFlags& flags) {
  std::vector<std::string> words;
  for (const CompilerFlag& flag : flags) {
    if (flag.kind == Kind::dialect) words.push_back(flag.value);
    if (flag.kind >= Kind::dialect) continue;
    const std::string spelling(spellings[static_cast<std::size_t>(flag.kind)]);
    const std::string value = (flag.is_path() && is_special(flag.value) ? "./" : "") + flag.value;
    if (spelling.starts_with("-i")) {
      words.insert(words.end(), {spelling, value});
    } else {
      words.push_back(spelling + value);
    }
  }
  return words;
}

bool is_triple(const std::string& text) {
  return !is_special(text) && std::ranges::all_of(text, [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.';
  });
}

std::string path_from(const std::string& folder, const std::string& path) {
  if (folder.empty()) return path;
  std::error_code ignored;
  const fs::path joined = fs::path(folder) / path;
  const fs::path plain = joined.lexically_normal();
  const fs::path below = plain.lexically_relative(fs::current_path(ignored));
  const fs::path& shortest = below.empty() || *below.begin() == ".." ? plain : below;
  // After a link, ".." leads elsewhere.
  return !fs::exists(joined, ignored) || fs::equivalent(shortest, joined, ignored) ? shortest
                                                                                   : joined;
}

}  // namespace polycert
