#include "analyzer/cli/record.hpp"

#include <fmt/format.h>
#include <sha2.h>

#include <algorithm>
#include <charconv>

#include "analyzer/ir/check.hpp"

namespace polycert {

namespace {

constexpr std::string_view seal_opening = "// SHA-256 of the lines below: ";
constexpr std::string_view omission_opening = "// checks left out: ";
constexpr std::string_view repetition_line = "// the entries repeat\n";
constexpr std::string_view allocation_line = "// allocation never fails\n";
constexpr std::size_t hash_length = SHA256_DIGEST_STRING_LENGTH - 1;

// In printable ASCII, so that no byte can end the comment. An editor may drop a final space.
std::string escaped(std::string_view value) {
  std::string text;
  for (std::size_t i = 0; i < value.size(); ++i) {
    const unsigned char c = value[i];
    const bool is_plain = (c > ' ' && c <= '~' && c != '\\') || (c == ' ' && i + 1 < value.size());
    text += is_plain ? std::string(1, value[i]) : fmt::format("\\x{:02X}", c);
  }
  return text;
}

std::optional<unsigned> number_in(std::string_view digits, int base) {
  unsigned number = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, number, base);
  return error == std::errc() && end == last ? std::optional(number) : std::nullopt;
}

std::optional<std::string> unescaped(std::string_view text) {
  std::string value;
  while (!text.empty()) {
    const bool is_escape = text.starts_with("\\x") && text.size() >= 4;
    const unsigned byte = is_escape ? number_in(text.substr(2, 2), 16).value_or(0) : text[0];
    if (byte == 0) return std::nullopt;
    value += static_cast<char>(byte);
    text.remove_prefix(is_escape ? 4 : 1);
  }
  return value;
}

// Removes the first line if it has this opening, and gives the rest of that line.
std::optional<std::string_view> take_line(std::string_view& text, std::string_view opening) {
  if (!text.starts_with(opening)) return std::nullopt;
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line.substr(opening.size());
}

bool take(std::string_view& text, std::string_view line) {
  if (!text.starts_with(line)) return false;
  text.remove_prefix(line.size());
  return true;
}

// As `take_line`, for a value. A line whose value is malformed stays.
std::optional<std::string> take_value(std::string_view& text, std::string_view key) {
  std::string_view rest = text;
  const auto line = take_line(rest, fmt::format("// {}: ", key));
  std::optional<std::string> value = line ? unescaped(*line) : std::nullopt;
  if (value) text = rest;
  return value;
}

std::optional<Record::File> take_file(std::string_view& text, std::string_view key) {
  std::string_view rest = text;
  const std::optional<std::string> value = take_value(rest, key);
  if (!value || value->find(' ') != hash_length) return std::nullopt;
  text = rest;
  return Record::File{value->substr(hash_length + 1), value->substr(0, hash_length)};
}

CompilerFlags take_flags(std::string_view& text) {
  CompilerFlags flags;
  for (std::size_t kind = 0; kind < compiler_flag_names.size();) {
    std::string_view rest = text;
    const std::optional<std::string> value = take_value(rest, compiler_flag_names[kind]);
    const CompilerFlag flag{static_cast<CompilerFlag::Kind>(kind++), value.value_or("")};
    if (!value || !flag.is_valid()) continue;
    flags.push_back(flag);
    text = rest;
    kind = 0;
  }
  return flags;
}

std::vector<std::string> names_in(const std::string& list) {
  std::vector<std::string> names(1);
  for (const char c : list) {
    if (c == ',') {
      names.emplace_back();
    } else {
      names.back() += c;
    }
  }
  return names;
}

std::string listed_kinds(const std::vector<std::string>& kinds) {
  return kinds.empty() ? "none" : fmt::format("{}", fmt::join(kinds, ", "));
}

std::vector<std::string> kinds_in(std::string_view text, std::string_view before = "",
                                  std::string_view after = "") {
  std::vector<std::string> kinds;
  for (const char* kind : check_kind_names) {
    const std::string mention = fmt::format("{}{}{}", before, kind, after);
    if (text.find(mention) != std::string_view::npos) kinds.emplace_back(kind);
  }
  return kinds;
}

}  // namespace

std::string with_record(const Record& record, std::string_view program) {
  const COptions& options = record.options;
  std::string text = fmt::format("{}{}\n", omission_opening, listed_kinds(options.omitted_kinds()));
  const auto add = [&](std::string_view key, const std::string& value) {
    text += fmt::format("// {}: {}\n", key, escaped(value));
  };
  const auto add_flags = [&](const CompilerFlags& flags) {
    for (const auto& [kind, value] : flags) add(compiler_flag_names[static_cast<int>(kind)], value);
  };
  add("entry", fmt::format("{}", fmt::join(options.entries, ",")));
  add("data model", options.data_model);
  if (!options.target.empty()) add("target", options.target);
  if (options.repeats) text += repetition_line;
  if (options.allocation_never_fails) text += allocation_line;
  add_flags(options.flags);
  for (const Record::File& file : record.sources) {
    add("source", file.sha256 + " " + file.path);
    add_flags(file.flags);
  }
  for (const Record::File& file : record.headers) add("header", file.sha256 + " " + file.path);
  text.append("//\n").append(program);
  return fmt::format("{}{}\n{}{}\n{}", record_opening, record.version, seal_opening,
                     sha256_of(text), text);
}

std::optional<Record> read_record(std::string_view text) {
  const auto version = number_in(take_line(text, record_opening).value_or(""), 10);
  const auto seal = take_line(text, seal_opening);
  const auto omission = take_line(text, omission_opening);
  const auto entry = take_value(text, "entry");
  const auto data_model = take_value(text, "data model");
  if (!version || !seal || !omission || !entry || !data_model) return std::nullopt;
  if (*data_model != "lp64" && *data_model != "ilp32") return std::nullopt;
  const std::vector<std::string> omitted = kinds_in(*omission);
  if (listed_kinds(omitted) != *omission) return std::nullopt;

  Record record{*version, {.entries = names_in(*entry), .data_model = *data_model}};
  COptions& options = record.options;
  for (const char* kind : check_kind_names) {
    if (!omitted.empty() && std::ranges::count(omitted, kind) == 0)
      options.checks.emplace_back(kind);
  }
  options.target = take_value(text, "target").value_or("");
  options.repeats = take(text, repetition_line);
  options.allocation_never_fails = take(text, allocation_line);
  if (!options.target.empty() && !is_triple(options.target)) return std::nullopt;
  if (options.entries.size() > 1 && !options.repeats) return std::nullopt;
  options.flags = take_flags(text);
  while (const auto source = take_file(text, "source")) {
    record.sources.emplace_back(*source).flags = take_flags(text);
  }
  while (const auto header = take_file(text, "header")) record.headers.push_back(*header);
  if (record.sources.empty() || !text.starts_with("//\n")) return std::nullopt;
  return record;
}

bool is_unedited(std::string_view text) {
  take_line(text, record_opening);
  const std::optional<std::string_view> seal = take_line(text, seal_opening);
  return seal == sha256_of(text);
}

std::vector<std::string> omitted_kinds_in(std::string_view text) {
  // A program that was lowered before there were records marks what it assumes in their place.
  if (text.starts_with("// Lowered from C, ")) return kinds_in(text, "  // no ", " failure\n");
  do {
    if (const auto kinds = take_line(text, omission_opening)) return kinds_in(*kinds);
  } while (take_line(text, "//"));
  return {};
}

std::string sha256_of(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                    digest.data());
}

}  // namespace polycert
