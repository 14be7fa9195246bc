#include "analyzer/frontend/c/report/notes.hpp"

#include <clang/Basic/SourceManager.h>
#include <fmt/format.h>

#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {
namespace {

constexpr std::size_t most_listed = 20;

// Whether it, or something that it calls, can end or hold up a run.
bool can_fail(llvm::Function& function, std::set<const llvm::Function*>& seen) {
  if (!seen.insert(&function).second) return false;
  return llvm::any_of(calls_in(function), [&](const llvm::CallInst* call) {
    const std::optional<Marker> marker = marker_of(*call);
    llvm::Function* callee = callee_of(*call);
    return marker == Marker::fail || marker == Marker::round || call->doesNotReturn() ||
           callee == nullptr || can_fail(*callee, seen);
  });
}

}  // namespace

void add_notes_on_macros(const clang::Preprocessor& preprocessor, const std::string& path,
                         std::vector<Message>& notes) {
  const clang::SourceManager& sources = preprocessor.getSourceManager();
  for (const auto& [name, state] : preprocessor.macros()) {
    const clang::MacroInfo* macro = preprocessor.getMacroInfo(name);
    if (macro == nullptr) continue;
    if (name->getName() == "NDEBUG") {
      notes.push_back({path, {}, "NDEBUG is defined, so <assert.h>'s assert checks nothing"});
    }
    if (!is_assertion_name(name->getName()) || sources.isInSystemHeader(macro->getDefinitionLoc()))
      continue;
    const auto may_act = [&](const clang::Token& token) {
      if (token.is(clang::tok::identifier))
        return macro->getParameterNum(token.getIdentifierInfo()) < 0;
      return token.isOneOf(clang::tok::kw_while, clang::tok::kw_for, clang::tok::kw_goto);
    };
    if (llvm::any_of(macro->tokens(), may_act)) continue;
    notes.push_back(message_at(
        sources, macro->getDefinitionLoc(),
        "'" + name->getName().str() +
            "' is a macro of your own that never aborts, exits or loops, so it is no check"));
  }
}

void add_note_on_declaration(const clang::FunctionDecl& function, std::vector<Message>& notes) {
  if (!function.isImplicit() || !function.getName().contains("nondet")) return;
  notes.push_back(
      message_at(function.getASTContext().getSourceManager(), function.getLocation(),
                 "'" + function.getNameAsString() + "' is not declared, so it returns any int"));
}

void add_notes(const Program& program, const std::vector<Effects::Definition>& definitions,
               std::vector<Message>& notes) {
  std::set<std::string> reached;
  program.for_each_function([&](llvm::Function& function) {
    reached.insert(c_name_of(function));
    std::set<const llvm::Function*> seen;
    if (!function.hasFnAttribute(assertion_attribute) || can_fail(function, seen)) return;
    notes.push_back(program.sources.message(
        program.locate(function.front().front()),
        "this '" + c_name_of(function) + "' never aborts, exits or loops, so it is no check"));
  });
  std::vector<std::string> idle;
  for (const auto& [syntax, function] : definitions) {
    const std::string name = function->getNameAsString();
    if (reached.contains(name) || is_failure_name(name)) continue;
    if (syntax->sources().isInMainFile(function->getLocation())) idle.push_back(name);
  }
  if (idle.empty()) return;
  const std::size_t more = idle.size() - std::min(idle.size(), most_listed);
  idle.resize(idle.size() - more);
  notes.push_back({program.options.units.front().path,
                   {},
                   fmt::format("never called, and so not verified: {}{}", fmt::join(idle, ", "),
                               more > 0 ? fmt::format(" and {} more", more) : "")});
}

}  // namespace polycert::c
