// From LLVM's debug locations to positions in the files that were read.
#pragma once

#include <llvm/IR/DebugInfoMetadata.h>

#include <map>

#include "analyzer/frontend/c/translation.hpp"

namespace polycert::c {

class Sources {
 public:
  // The units come first. A path that is known already is passed over.
  void add(File file, bool is_unit);
  const std::vector<File>& files() const { return files_; }

  // Nothing in the library, and where Clang gives no position.
  std::optional<Location> locate(const llvm::DILocation* location) const;
  std::optional<Location> locate(const llvm::DISubprogram* function) const;
  bool is_in_unit(const Location& location) const { return location.file < units_; }
  Message message(const Location& location, std::string text) const;

 private:
  std::optional<Location> locate(const llvm::DIFile* file, unsigned line, unsigned column) const;

  std::vector<File> files_;
  std::vector<std::vector<std::size_t>> line_starts_;
  std::map<std::string, std::uint32_t> numbers_;
  mutable std::map<const llvm::DIFile*, std::optional<std::uint32_t>> cache_;
  std::uint32_t units_ = 0;
};

}  // namespace polycert::c
