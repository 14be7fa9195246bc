#include "source.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <filesystem>
#include <functional>
#include <memory>

namespace certcheck {

static void append_utf8(string& text, unsigned code) {
  const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text += char(tail == 0 ? code : 0xFF80 >> tail | code >> 6 * tail);
  for (int k = tail - 1; k >= 0; --k) text += char(0x80 | (code >> 6 * k & 0x3F));
}

static string from_utf16(string_view bytes, bool big_endian) {
  const auto unit = [&](size_t at) -> unsigned {
    if (at + 1 >= bytes.size()) return 0xD800;  // Half a unit ends up as stray bytes.
    return uint8_t(bytes[at + !big_endian]) << 8 | uint8_t(bytes[at + big_endian]);
  };
  string text;
  for (size_t at = 0; at < bytes.size(); at += 2) {
    const unsigned first = unit(at) - 0xD800, second = unit(at + 2) - 0xDC00;
    const bool pair = first < 0x400 && second < 0x400;
    append_utf8(text, pair ? 0x10000 + (first << 10) + second : unit(at));
    if (pair) at += 2;
  }
  return text;
}

Source decode(const string& name, string bytes) {
  Source source{name, ""};
  if (bytes.starts_with("\x1F\x8B")) {
    source.refuse({}, "this is a gzip file; pipe it in: gzip -dc FILE | certcheck - CERT");
  }
  // Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters.
  size_t zeros[2] = {0, 0};
  for (size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == 0;
  const bool little = bytes.starts_with("\xFF\xFE"), big = bytes.starts_with("\xFE\xFF");
  if (little || big || bytes.find('\0') < 2 || std::max(zeros[0], zeros[1]) > bytes.size() / 6) {
    bytes = from_utf16(bytes, big || (!little && zeros[0] > zeros[1]));
  }
  if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
  if (bytes.starts_with('\0')) source.refuse({}, "this file is neither UTF-8 nor UTF-16");
  return {name, std::move(bytes)};
}

Source read_source(const string& path, size_t max_mebibytes) {
  const auto require = [&](bool holds, string_view reason) {
    if (!holds) throw Refusal{format("{}: error: cannot read the file: {}", path, reason)};
  };
  const string too_large = format("it is larger than the limit of {} MiB", max_mebibytes);
  const std::shared_ptr<FILE> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"),
                                   [](FILE* open) { open&& std::fclose(open); });
  require(file != nullptr, std::strerror(errno));
  const size_t size = std::filesystem::is_regular_file(path) ? std::filesystem::file_size(path) : 0;
  require(size <= max_mebibytes << 20, too_large);
  string bytes;
  bytes.reserve(size);
  for (char block[1 << 14]; const size_t count = std::fread(block, 1, sizeof block, file.get());) {
    require(bytes.size() + count <= max_mebibytes << 20, too_large);
    bytes.append(block, count);
  }
  require(!std::ferror(file.get()), std::strerror(errno));
  return decode(path == "-" ? "<stdin>" : path, std::move(bytes));
}

void Source::refuse(Position at, string_view message) const {
  string before = text.substr(at.offset - std::min(at.offset, 100U), std::min(at.offset, 100U));
  before = printable(before.substr(before.find_last_of("\r\n") + 1));
  const string after = text.substr(at.offset, 100);
  const auto width = std::ranges::count_if(before, [](char c) { return (c & 0xC0) != 0x80; });
  throw Refusal{locate(at, format("error: {}", message)),
                before + after.substr(0, after.find_first_of("\r\n")), string(width, ' ') + "^"};
}

string lowercase(string_view text) {
  string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
  return result;
}

string printable(string_view text) {
  string result;
  for (Scanner scanner(text); scanner.peek() != kEnd; scanner.advance()) {
    const int code = scanner.peek() == '\t' ? ' ' : scanner.peek();
    const bool control = code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x61C ||
                         (code >= 0x200E && code <= 0x200F) || (code >= 0x2028 && code <= 0x202E) ||
                         (code >= 0x2066 && code <= 0x2069);
    append_utf8(result, control ? 0xFFFD : code);
  }
  return result;
}

string abridged(string_view text) {
  string result;
  for (const char c : text) {
    if (result.size() == 300) return result + "...";
    const bool space = is_space(c);
    if (!space || !result.ends_with(' ')) result += space ? ' ' : c;
  }
  return result;
}

bool is_space(int code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
         code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000 ||
         code == 0xFEFF;
}

void Scanner::advance() {
  const bool new_line = is_line_end(code_) && !sees("\r\n");
  at_ = {at_.line + new_line, new_line ? 1 : at_.column + 1, at_.offset + length_};
  look();
}

void Scanner::skip_smtlib_blanks() {
  for (skip_while(is_space); code_ == ';'; skip_while(is_space))
    skip_while(std::not_fn(is_line_end));
}

void Scanner::look() {
  length_ = at_.offset < text_.size();
  code_ = length_ == 0 ? kEnd : uint8_t(text_[at_.offset]);
  if (code_ < 0x80) return;
  // The bytes are a character if encoding it gives them back.
  const string_view bytes = text_.substr(at_.offset, std::min(std::countl_one(uint8_t(code_)), 4));
  int code = code_ & 0x7F >> bytes.size();
  for (const char c : bytes.substr(1)) code = code << 6 | (c & 0x3F);
  string encoded;
  append_utf8(encoded, code);
  const bool valid = encoded == bytes && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  code_ = valid ? code : kStray;
  length_ = valid ? bytes.size() : 1;
}

}  // namespace certcheck
