#include "analyzer/system/files.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <filesystem>

namespace polycert {

namespace {

namespace fs = std::filesystem;

constexpr int most_links = 40;  // As in Linux.

[[noreturn]] void fail(const std::string& action, const std::string& path) {
  throw FileError("cannot " + action + " " + path + ": " + std::strerror(errno));
}

std::string resolved(const std::string& path) {
  std::array<char, PATH_MAX> buffer{};
  return realpath(path.c_str(), buffer.data()) != nullptr ? buffer.data() : path;
}

// A link there leads to an open stream, which need not have a name.
bool is_in_descriptor_table(const fs::path& path) {
  return path.parent_path() == resolved("/proc/self/fd");
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

bool Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

std::string read_bytes(const std::string& path, std::size_t limit) {
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY));
  struct stat status {};
  if (file.number() < 0 || fstat(file.number(), &status) != 0) fail("read", path);
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (std::max<std::size_t>(bytes.size(), status.st_size) <= limit) {
    const ssize_t count = read(file.number(), buffer.data(), buffer.size());
    if (count == 0) return bytes;
    if (count < 0 && errno != EINTR) fail("read", path);
    if (count > 0) bytes.append(buffer.data(), count);
  }
  throw FileError("the file is larger than the limit of " + std::to_string(limit >> 20) + " MiB");
}

std::string link_target(const std::string& path) {
  std::error_code error;
  fs::path current = fs::absolute(path, error);
  for (int links = 0; links < most_links; ++links) {
    current = resolved(current.parent_path()) / current.filename();
    const fs::path next = fs::read_symlink(current, error);
    if (error || is_in_descriptor_table(current)) break;
    current = current.parent_path() / next;
  }
  return current;
}

std::optional<int> descriptor_named_by(const std::string& path) {
  const fs::path target = link_target(path);
  if (!is_in_descriptor_table(target)) return std::nullopt;
  const std::string name = target.filename();
  int number = -1;
  const char* end = std::from_chars(name.data(), name.data() + name.size(), number).ptr;
  return *end == '\0' && number >= 0 ? std::optional(number) : std::nullopt;
}

Draft::Draft(std::string path, std::string_view bytes)
    : path_(std::move(path)), target_(link_target(path_)) {
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) fail("write", path_);
  if (exists && !S_ISREG(old.st_mode)) {
    const Descriptor stream(open(path_.c_str(), O_WRONLY | O_APPEND));
    if (stream.number() < 0 || !stream.write(bytes)) fail("write", path_);
    return;
  }
  // Renaming would replace even a file that its owner has made read-only.
  if (exists && access(path_.c_str(), W_OK) != 0) fail("write", path_);
  const std::string stem =
      target_.substr(0, target_.rfind('/')) + "/.polycert-" + std::to_string(getpid()) + "-";
  Descriptor file;
  for (int attempt = 0; file.number() < 0; ++attempt) {
    draft_ = stem + std::to_string(attempt);
    const int number = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (number < 0 && errno != EEXIST) fail("write", path_);
    file = Descriptor(number);
  }
  if (exists) fchmod(file.number(), old.st_mode & 0777);
  if (!file.write(bytes) || fsync(file.number()) != 0) {
    discard();
    fail("write", path_);
  }
}

void Draft::commit() {
  if (!draft_.empty() && rename(draft_.c_str(), target_.c_str()) != 0) fail("write", path_);
  draft_.clear();
}

void Draft::discard() {
  const int cause = errno;
  if (!draft_.empty()) unlink(draft_.c_str());
  draft_.clear();
  errno = cause;
}

void write_atomically(const std::string& path, std::string_view bytes) {
  Draft(path, bytes).commit();
}

void write_standard_output(std::string_view bytes) {
  if (!Descriptor(dup(STDOUT_FILENO)).write(bytes)) fail("write", "standard output");
}

MemoryFile::MemoryFile(std::string_view bytes) : file_(memfd_create("polycert", 0)) {
  if (file_.number() >= 0 && file_.write(bytes)) {
    lseek(file_.number(), 0, SEEK_SET);
    return;
  }
  // A quota on the size of files holds in memory too, but not for a pipe.
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_NONBLOCK) != 0) fail("write", "a file in memory");
  file_ = Descriptor(ends[0]);
  fcntl(ends[1], F_SETPIPE_SZ, static_cast<int>(bytes.size()));
  if (!Descriptor(ends[1]).write(bytes)) fail("write", "a file in memory");
}

TemporaryFolder::TemporaryFolder() {
  const char* parent = std::getenv("TMPDIR");
  path_ = std::string(parent && *parent ? parent : "/tmp") + "/polycert-XXXXXX";
  if (!mkdtemp(path_.data())) fail("make", path_);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string sibling_program(const std::string& name) {
  const std::string self = resolved("/proc/self/exe");
  return self.substr(0, self.rfind('/') + 1) + name;
}

}  // namespace polycert
