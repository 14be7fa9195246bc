#include "analyzer/frontend/c/source/invocation.hpp"

#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/Utils.h>
#include <llvm/TargetParser/Host.h>
#include <llvm/TargetParser/Triple.h>

#include "analyzer/frontend/c/library/embedded.hpp"
#include "analyzer/frontend/c/source/parsed_unit.hpp"

namespace polycert::c {
namespace {

// clang-format off
constexpr std::array fixed_flags{
    "clang", "--no-default-config", "-resource-dir", POLYCERT_CLANG_RESOURCES,
    "-O0", "-g", "-gcolumn-info", "-fdebug-compilation-dir=.", "-fno-discard-value-names",
    // Old C is taken as compilers used to take it.
    "-std=gnu17", "-Wno-everything", "-fcommon",
    // Each operation rounds by itself, and a struct's last array has the length that it declares,
    // unless that is 0.
    "-ffp-contract=off", "-fstrict-flex-arrays=2",
    // Without these, glibc's headers expand to its private tables and functions.
    "-D__NO_CTYPE", "-U_FORTIFY_SOURCE",
    "-include", "/polycert/prelude.h"};
// clang-format on

// The checks that need the source's types. The lowering reads the others off the instructions.
// They go past the driver, which offers sanitizers for some targets only.
constexpr std::array sanitizer_flags{"-fsanitize=array-bounds,shift-exponent,vla-bound",
                                     "-fsanitize-trap=array-bounds,shift-exponent,vla-bound"};

constexpr const char* prelude = "void __polycert_annotation(_Bool);\n";

// Whether this machine's C library has the right headers for the target.
bool has_own_headers(const Options& options) {
  if (options.target.empty()) return true;
  const llvm::Triple host(llvm::sys::getDefaultTargetTriple());
  const llvm::Triple target(llvm::Triple::normalize(options.target));
  return target.isOSLinux() &&
         (target.getArch() == host.getArch() || (target.isX86() && host.isX86()));
}

}  // namespace

std::shared_ptr<clang::CompilerInvocation> invocation_for(const Unit& unit, const Options& options,
                                                          clang::DiagnosticConsumer& diagnostics) {
  std::vector<const char*> words(fixed_flags.begin(), fixed_flags.end());
  for (const char* flag : sanitizer_flags) words.insert(words.end(), {"-Xclang", flag});
  if (!options.target.empty()) words.insert(words.end(), {"-target", options.target.c_str()});
  if (options.is_ilp32) words.push_back("-m32");
  for (const std::string& flag : unit.flags) words.push_back(flag.c_str());
  if (has_own_headers(options) && !unit.path.starts_with(library_folder)) {
    // glibc's headers serve both data models, but lie in a folder that is named after one.
    words.insert(words.end(), {"-idirafter", POLYCERT_HOST_HEADERS});
  } else {
    words.push_back("-nostdlibinc");
  }
  words.insert(words.end(), {"-idirafter", "/polycert/include", "-xc", unit.path.c_str()});
  clang::CreateInvocationOptions how;
  how.Diags = clang::CompilerInstance::createDiagnostics(new clang::DiagnosticOptions, &diagnostics,
                                                         /*ShouldOwnClient=*/false);
  return clang::createInvocation(words, how);
}

llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> files_with_library() {
  const auto library = llvm::makeIntrusiveRefCnt<llvm::vfs::InMemoryFileSystem>();
  const auto add = [&](std::string_view name, std::string_view text) {
    library->addFile(llvm::Twine(library_folder) + name, 0,
                     llvm::MemoryBuffer::getMemBufferCopy(text));
  };
  add("prelude.h", prelude);
  // It lists nothing that matters here, and comes only with the 32-bit libraries.
  add("include/gnu/stubs-32.h", "");
  for (const EmbeddedFile& file : library_files()) add(file.name, file.text);
  const auto files =
      llvm::makeIntrusiveRefCnt<llvm::vfs::OverlayFileSystem>(llvm::vfs::getRealFileSystem());
  files->pushOverlay(library);
  return files;
}

}  // namespace polycert::c
