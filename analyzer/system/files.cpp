#include "analyzer/system/files.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <filesystem>

namespace polycert {

namespace {

[[noreturn]] void fail(const std::string& action, const std::string& path) {
  throw FileError("cannot " + action + " " + path + ": " + std::strerror(errno));
}

std::string resolved(const std::string& path) {
  std::array<char, PATH_MAX> buffer{};
  return realpath(path.c_str(), buffer.data()) != nullptr ? buffer.data() : path;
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

void write_atomically(const std::string& path, std::string_view bytes) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    // A pipe or a device cannot be replaced, only written to.
    const Descriptor stream(open(path.c_str(), O_WRONLY | O_APPEND));
    if (stream.number() < 0 || !stream.write(bytes)) fail("write", path);
    return;
  }
  const std::string target = resolved(path);
  const std::string draft =
      target.substr(0, target.rfind('/') + 1) + ".polycert-" + std::to_string(getpid());
  unlink(draft.c_str());
  const Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666));
  if (file.number() < 0) fail("write", path);
  if (exists) fchmod(file.number(), old.st_mode & 0777);
  if (!file.write(bytes) || fsync(file.number()) != 0 ||
      rename(draft.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    unlink(draft.c_str());
    errno = cause;
    fail("write", path);
  }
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
