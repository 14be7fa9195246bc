#include "analyzer/cli/inputs.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <filesystem>
#include <memory>

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

namespace fs = std::filesystem;

constexpr std::string_view gzip_mark = "\x1F\x8B";

fs::file_type type_of(const fs::path& path) {
  std::error_code ignored;
  return fs::status(path, ignored).type();
}

bool is_written_by_verify(const std::string& path) {
  const auto follows = [&](std::string_view ending, std::size_t added) {
    return path.ends_with(ending) &&
           type_of(path.substr(0, path.size() - added)) == fs::file_type::regular;
  };
  return follows(".c.w", 2) || follows(".horn.smt2", 10);
}

void collect(const fs::path& folder, std::vector<std::string>& files) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (path.filename().native().starts_with('.')) continue;
    if (type_of(path) == fs::file_type::directory) {
      if (!entry->is_symlink()) collect(path, files);
    } else if (language_by_name(path) && !is_written_by_verify(path)) {
      files.push_back(path);
    }
  }
  if (error) files.push_back(folder);
}

std::string unpacked(std::string_view packed) {
  z_stream stream{};
  constexpr int gzip_window = 16 + MAX_WBITS;
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = packed.size();
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  for (int status = Z_OK; status != Z_STREAM_END || stream.avail_in > 0;) {
    // Files that were packed apart and then concatenated.
    if (status == Z_STREAM_END) inflateReset(&stream);
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      throw FileError(std::string("the gzip data is damaged: ") +
                      (stream.msg != nullptr ? stream.msg : "it ends too early"));
    }
    const std::size_t count = buffer.size() - stream.avail_out;
    if (bytes.size() + count > limits::file_bytes) {
      throw FileError("unpacked, the file is larger than the limit of " +
                      std::to_string(limits::file_bytes >> 20) + " MiB");
    }
    bytes.append(buffer.data(), count);
  }
  return bytes;
}

}  // namespace

std::vector<std::string> files_named_by(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    const std::size_t start = files.size();
    if (path != "-" && type_of(path) == fs::file_type::directory) collect(path, files);
    if (files.size() == start) files.push_back(path);
    std::sort(files.begin() + start, files.end());
  }
  return files;
}

bool is_stream(const std::string& path) { return path == "-" || descriptor_named_by(path); }

std::string read_input(const std::string& path) {
  if (path != "-" && type_of(path) == fs::file_type::directory) {
    std::error_code error;
    const fs::directory_iterator listing(path, error);
    throw FileError(error ? "cannot read this folder: " + error.message()
                          : "this folder holds no .w, .c or .smt2 file");
  }
  const std::string bytes = read_bytes(path, limits::file_bytes);
  return bytes.starts_with(gzip_mark) ? unpacked(bytes) : bytes;
}

std::string read_source(const std::string& path) { return decode_source(read_input(path)); }

std::optional<Language> language_by_name(const std::string& path) {
  const std::string name = lower_case(path);
  if (name.ends_with(".w") || name.ends_with(".w.gz")) return Language::w;
  if (name.ends_with(".smt2") || name.ends_with(".smt2.gz")) return Language::horn;
  if (name.ends_with(".c")) return Language::c;
  return std::nullopt;
}

Language language_by_text(const std::string& path, std::string_view source) {
  if (path != "-" && !path.starts_with("/dev/") && type_of(path) == fs::file_type::regular) {
    throw FileError(
        "cannot tell the language: the name ends in none of .w, .c, .smt2 and "
        ".smt2.gz; name it with --language");
  }
  // No program begins with a parenthesis.
  Cursor cursor(source);
  for (; is_space(cursor.peek()) || cursor.peek() == ';'; cursor.advance()) {
    if (cursor.peek() == ';') cursor.skip_line();
  }
  return cursor.peek() == '(' ? Language::horn : Language::w;
}

}  // namespace polycert
