// The options and the headers that Clang is given.
#pragma once

#include <clang/Frontend/CompilerInvocation.h>
#include <llvm/Support/VirtualFileSystem.h>

#include "analyzer/frontend/c/options.hpp"

namespace polycert::c {

// Null, and perhaps a diagnostic, if Clang does not take the options.
std::shared_ptr<clang::CompilerInvocation> invocation_for(const Unit& unit, const Options& options,
                                                          clang::DiagnosticConsumer& diagnostics);

// The machine's files, and the library's headers in their folder.
llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> files_with_library();

}  // namespace polycert::c
