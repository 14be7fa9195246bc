// Input files, in the forms in which people save them, and errors that point into them.
#pragma once

#include <cstring>
#include <filesystem>

#include "text.hpp"

namespace certcheck {

// Bad input or usage: exit status 3.
struct Refusal {
  vector<string> lines;
};

struct Source {
  string name, text;

  string locate(Position at, string_view message) const {
    return format("{}:{}:{}: {}", name, at.line, at.column, message);
  }

  void require(bool holds, Position at, string_view message, const auto&... details) const {
    if (!holds) refuse(at, format(message, details...));
  }

  // With the line, as far as it is near, and a caret.
  [[noreturn]] void refuse(Position at, string_view message) const {
    const unsigned reach = std::min(at.offset, 100U);
    const string before = text.substr(at.offset - reach, reach), after = text.substr(at.offset, 80);
    const string left = printable(before.substr(before.find_last_of("\r\n") + 1));
    const string line = left + after.substr(0, after.find_first_of("\r\n"));
    const auto width = std::ranges::count_if(left, [](char c) { return (c & 0xC0) != 0x80; });
    throw Refusal{{locate(at, "error: " + abridged(message)), line, string(width, ' ') + "^"}};
  }
};

inline string from_utf16(string_view bytes, bool big_endian) {
  const auto unit = [&](size_t at) -> unsigned {
    if (at + 1 >= bytes.size()) return 0xD800;  // Half a unit ends up as stray bytes.
    return uint8_t(bytes[at + !big_endian]) << 8 | uint8_t(bytes[at + big_endian]);
  };
  string text;
  for (size_t at = 0; at < bytes.size(); at += 2) {
    const unsigned high = unit(at) - 0xD800, low = unit(at + 2) - 0xDC00;
    const bool pair = high < 0x400 && low < 0x400;
    text += utf8(pair ? 0x10000 + (high << 10) + low : unit(at));
    if (pair) at += 2;
  }
  return text;
}

inline Source decode(const string& name, string bytes) {
  const Source unread{name, ""};
  const string_view advice = "this is a gzip file; pipe it in: gzip -dc FILE | certcheck - CERT";
  unread.require(!bytes.starts_with("\x1F\x8B"), {}, advice);
  // Without a byte-order mark, UTF-16 shows in characters whose other half is zero: two blanks, or
  // half of all. A stray zero in a comment does not.
  size_t signs[2] = {0, 0}, heavy = bytes.size() / 8 + 1;
  for (size_t at = 0; at < bytes.size() / 2 * 2; ++at) {
    if (!bytes[at ^ 1]) signs[at % 2] += is_one_of(bytes[at], U" \t\r\n") ? heavy : bytes[at] != 0;
  }
  const bool little = bytes.starts_with("\xFF\xFE"), big = bytes.starts_with("\xFE\xFF");
  const bool is_utf16 = little || big || std::max(signs[0], signs[1]) > bytes.size() / 4;
  if (is_utf16) bytes = from_utf16(bytes, big || (!little && signs[1] > signs[0]));
  unread.require(!is_utf16 || bytes.find('\0') > 3, {}, "this file is neither UTF-8 nor UTF-16");
  if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
  return {name, std::move(bytes)};
}

inline Source read_source(const string& path, size_t max_mebibytes) {
  const auto require = [&](bool holds, string_view reason) {
    if (!holds) throw Refusal{{format("{}: error: cannot read the file: {}", path, reason)}};
  };
  const string too_large = format("its size is past the limit of {} MiB", max_mebibytes);
  using File = std::unique_ptr<FILE, int (*)(FILE*)>;
  const File file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), std::fclose);
  require(file != nullptr, std::strerror(errno));
  const size_t size = std::filesystem::is_regular_file(path) ? std::filesystem::file_size(path) : 0;
  require(size <= max_mebibytes << 20, too_large);
  string bytes, block(1 << 14, '\0');
  bytes.reserve(size);
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    require(bytes.size() + count <= max_mebibytes << 20, too_large);
    bytes.append(block, 0, count);
  }
  require(!std::ferror(file.get()), std::strerror(errno));
  return decode(path == "-" ? "<stdin>" : path, std::move(bytes));
}

}  // namespace certcheck
