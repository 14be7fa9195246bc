// Reading and writing whole files. Failures throw FileError.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace polycert {

struct FileError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int number() const { return number_; }
  // False, with errno set, unless every byte was written.
  bool write(std::string_view bytes) const;

 private:
  int number_;
};

// "-" is standard input. A file of more than `limit` bytes is refused.
std::string read_bytes(const std::string& path, std::size_t limit);

// Where a write to `path` lands: an absolute path with no link in it, even if no file is there yet.
std::string link_target(const std::string& path);
// The descriptor that a path such as /dev/stderr or /dev/fd/3 stands for.
std::optional<int> descriptor_named_by(const std::string& path);

// A file's new contents, kept beside it until `commit`, so that a failure leaves the old ones.
// A pipe or a device cannot be replaced, and is written at once.
class Draft {
 public:
  Draft(std::string path, std::string_view bytes);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { discard(); }

  void commit();

 private:
  void discard();

  std::string path_;
  std::string target_;
  std::string draft_;  // Empty if there is none.
};

// Readers see the old contents or the new, and a failure leaves the old.
void write_atomically(const std::string& path, std::string_view bytes);
void write_standard_output(std::string_view bytes);

// Bytes that a child process can open by path, without touching a disk.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes);
  std::string path() const { return "/dev/fd/" + std::to_string(file_.number()); }

 private:
  Descriptor file_;
};

// A new folder under TMPDIR, removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// The path of a program that is installed beside the running one.
std::string sibling_program(const std::string& name);

}  // namespace polycert
