#include "trusted/base/files.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

namespace certcheck {

namespace {

enum class Encoding { Utf8, Utf16Little, Utf16Big };

constexpr std::string_view kGzipMark = "\x1F\x8B";
constexpr std::string_view kByteOrderMark = "\uFEFF";
constexpr unsigned kHighSurrogates = 0xD800;
constexpr unsigned kLowSurrogates = 0xDC00;
constexpr unsigned kSurrogatesOfEachKind = 0x400;
constexpr size_t kBlockSize = 1 << 14;

// How much a byte beside a zero speaks for UTF-16. Two blanks are enough, and so are half of all
// characters. A stray zero in a comment is not.
size_t utf16_evidence(char byte, size_t file_size) {
  if (byte == '\0') return 0;
  if (is_one_of(byte, U" \t\r\n")) return file_size / 8 + 1;
  return 1;
}

Encoding encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return Encoding::Utf16Little;
  if (bytes.starts_with("\xFE\xFF")) return Encoding::Utf16Big;
  size_t for_little = 0;
  size_t for_big = 0;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    if (bytes[at + 1] == '\0') for_little += utf16_evidence(bytes[at], bytes.size());
    if (bytes[at] == '\0') for_big += utf16_evidence(bytes[at + 1], bytes.size());
  }
  if (std::max(for_little, for_big) <= bytes.size() / 4) return Encoding::Utf8;
  return for_big > for_little ? Encoding::Utf16Big : Encoding::Utf16Little;
}

// Half a unit at the end counts as a lone surrogate, which ends up as stray bytes.
unsigned utf16_unit(std::string_view bytes, size_t at, Encoding encoding) {
  if (at + 1 >= bytes.size()) return kHighSurrogates;
  const unsigned first = static_cast<unsigned char>(bytes[at]);
  const unsigned second = static_cast<unsigned char>(bytes[at + 1]);
  if (encoding == Encoding::Utf16Big) return (first << 8) | second;
  return (second << 8) | first;
}

bool is_surrogate(unsigned unit, unsigned kind) {
  return unit >= kind && unit < kind + kSurrogatesOfEachKind;
}

std::string from_utf16(std::string_view bytes, Encoding encoding) {
  std::string text;
  size_t at = 0;
  while (at < bytes.size()) {
    const unsigned unit = utf16_unit(bytes, at, encoding);
    const unsigned next = utf16_unit(bytes, at + 2, encoding);
    if (is_surrogate(unit, kHighSurrogates) && is_surrogate(next, kLowSurrogates)) {
      text += to_utf8(0x10000 + ((unit - kHighSurrogates) << 10) + (next - kLowSurrogates));
      at += 4;
    } else {
      text += to_utf8(unit);
      at += 2;
    }
  }
  return text;
}

[[noreturn]] void cannot_read(const std::string& path, std::string_view reason) {
  throw Refusal{{fmt::format("{}: error: cannot read the file: {}", path, reason)}};
}

std::string read_bytes(FILE* file, const std::string& path, size_t max_mebibytes) {
  const auto require_size = [&](size_t size) {
    if (size <= (max_mebibytes << 20)) return;
    cannot_read(path, fmt::format("its size is past the limit of {} MiB", max_mebibytes));
  };
  std::string bytes;
  struct stat status = {};
  const int failure = fstat(fileno(file), &status);
  if (failure == 0 && S_ISREG(status.st_mode)) {
    require_size(status.st_size);
    bytes.reserve(status.st_size);
  }
  std::string block(kBlockSize, '\0');
  while (std::feof(file) == 0) {
    const size_t count = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) cannot_read(path, std::strerror(errno));
    require_size(bytes.size() + count);
    bytes.append(block, 0, count);
  }
  return bytes;
}

}  // namespace

Source decode(const std::string& name, std::string bytes) {
  const Source unread{name, ""};
  if (bytes.starts_with(kGzipMark)) {
    unread.refuse({}, "this is a gzip file; pipe it in: gzip -dc FILE | certcheck - CERT");
  }
  const Encoding encoding = encoding_of(bytes);
  if (encoding != Encoding::Utf8) {
    bytes = from_utf16(bytes, encoding);
    // UTF-32 read as UTF-16 has a zero among its first two characters.
    if (bytes.find('\0') <= kByteOrderMark.size()) {
      unread.refuse({}, "this file is neither UTF-8 nor UTF-16");
    }
  }
  if (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  return {name, std::move(bytes)};
}

Source read_source(const std::string& path, size_t max_mebibytes) {
  if (path == "-") return decode("<stdin>", read_bytes(stdin, path, max_mebibytes));
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) cannot_read(path, std::strerror(errno));
  return decode(path, read_bytes(file.get(), path, max_mebibytes));
}

}  // namespace certcheck
