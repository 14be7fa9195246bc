#include "analyzer/frontend/c/source/parsed_unit.hpp"

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/Attr.h>
#include <clang/Basic/SourceManagerInternals.h>
#include <clang/CodeGen/ModuleBuilder.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/FrontendAction.h>
#include <clang/Lex/PreprocessorOptions.h>
#include <llvm/ADT/SetVector.h>

#include "analyzer/frontend/c/report/notes.hpp"
#include "analyzer/frontend/c/source/annotations.hpp"
#include "analyzer/frontend/c/source/invocation.hpp"
#include "analyzer/frontend/c/source/passes.hpp"

namespace polycert::c {

using namespace clang;

namespace {

struct FirstError : DiagnosticConsumer {
  void HandleDiagnostic(DiagnosticsEngine::Level level, const Diagnostic& diagnostic) override {
    if (level < DiagnosticsEngine::Error || error) return;
    llvm::SmallString<128> text;
    diagnostic.FormatDiagnostic(text);
    error = diagnostic.hasSourceManager()
                ? message_at(diagnostic.getSourceManager(), diagnostic.getLocation(), text.c_str())
                : Message{"", {}, text.c_str()};
  }

  std::optional<Message> error;
};

// What the parser would have handed to the code generator.
struct Declarations {
  std::vector<DeclGroupRef> groups;
  std::vector<VarDecl*> tentative;
};

struct Collector : ASTConsumer {
  explicit Collector(Declarations& into) : found(into) {}
  bool HandleTopLevelDecl(DeclGroupRef group) override {
    found.groups.push_back(group);
    return true;
  }
  void CompleteTentativeDefinition(VarDecl* variable) override {
    found.tentative.push_back(variable);
  }

  Declarations& found;
};

struct Parsing : ASTFrontendAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance&, StringRef) override {
    return std::make_unique<Collector>(found);
  }

  Declarations found;
};

void set_attributes(FunctionDecl& function, const Options& options) {
  ASTContext& context = function.getASTContext();
  for (FunctionDecl* declaration : function.redecls()) declaration->dropAttr<NoSanitizeAttr>();
  function.dropAttr<DisableSanitizerInstrumentationAttr>();
  // Otherwise a C99 inline definition is not emitted at -O0. No pass will inline it.
  if (function.isInlined()) function.addAttr(AlwaysInlineAttr::CreateImplicit(context));
  if (llvm::is_contained(options.entries, function.getNameAsString())) {
    function.addAttr(UsedAttr::CreateImplicit(context));
  }
  // A call to the C library stays a call, and so gets the checks of its model.
  StringRef all = "*";
  function.addAttr(NoBuiltinAttr::CreateImplicit(context, &all, 1));
  // An array parameter is a pointer, so the length that it declares is no variable length.
  for (ParmVarDecl* parameter : function.parameters()) {
    const VariableArrayType* array = context.getAsVariableArrayType(parameter->getOriginalType());
    if (array == nullptr || array->getSizeExpr()->HasSideEffects(context)) continue;
    const QualType pointer = context.getPointerType(array->getElementType());
    parameter->setType(context.getQualifiedType(pointer, parameter->getType().getQualifiers()));
    parameter->setTypeSourceInfo(context.getTrivialTypeSourceInfo(pointer));
  }
}

void describe(const FunctionDecl& declared, llvm::Function& function) {
  if (declared.isThisDeclarationADefinition() && declared.hasWrittenPrototype()) {
    function.addFnAttr(type_attribute, std::to_string(hash_of_prototype(declared.getType())));
  }
  if (declared.getReturnType()->isUnsignedIntegerOrEnumerationType()) {
    function.addFnAttr(unsigned_attribute);
  }
  if (is_assertion_name(declared.getName())) function.addFnAttr(assertion_attribute);
}

}  // namespace

struct ParsedUnit::State {
  void refuse_errors() const {
    if (!diagnostics.error) return;
    Message error = *diagnostics.error;
    if (error.file.empty()) error = {path, {}, error.text};
    throw Refusal{error};
  }

  std::string path;
  Options options;
  FirstError diagnostics;
  std::vector<Message> notes;
  CompilerInstance compiler;
  Parsing parsing;
  std::optional<Annotations> annotations;
  std::optional<Syntax> syntax;
};

ParsedUnit::ParsedUnit(const Unit& unit, const std::string& text, const Options& options)
    : state_(std::make_unique<State>()) {
  state_->path = unit.path;
  state_->options = options;
  CompilerInstance& compiler = state_->compiler;
  const auto invocation = invocation_for(unit, options, state_->diagnostics);
  if (invocation == nullptr && !state_->diagnostics.error) {
    state_->diagnostics.error = Message{"", {}, "Clang does not take these options"};
  }
  state_->refuse_errors();
  compiler.setInvocation(invocation);
  compiler.getPreprocessorOpts().addRemappedFile(
      unit.path, llvm::MemoryBuffer::getMemBufferCopy(text, unit.path).release());
  compiler.createDiagnostics(&state_->diagnostics, /*ShouldOwnClient=*/false);
  compiler.createFileManager(files_with_library());
  if (!compiler.createTarget() ||
      !state_->parsing.BeginSourceFile(compiler, compiler.getFrontendOpts().Inputs.front())) {
    state_->refuse_errors();
    throw Refusal{{unit.path, {}, "Clang could not read this file"}};
  }
  state_->annotations.emplace(compiler.getPreprocessor(), state_->notes);
  llvm::consumeError(state_->parsing.Execute());
  state_->refuse_errors();
  add_notes_on_macros(compiler.getPreprocessor(), unit.path, state_->notes);
  // Positions are those of the text, whatever `#line` says.
  compiler.getSourceManager().getLineTable().clear();
  state_->syntax.emplace(compiler.getASTContext());
}

ParsedUnit::ParsedUnit(ParsedUnit&&) noexcept = default;
ParsedUnit& ParsedUnit::operator=(ParsedUnit&&) noexcept = default;
ParsedUnit::~ParsedUnit() = default;

Syntax& ParsedUnit::syntax() const { return *state_->syntax; }

const std::vector<Message>& ParsedUnit::notes() const { return state_->notes; }

std::vector<Effects::Definition> ParsedUnit::definitions() const {
  std::vector<Effects::Definition> found;
  for (Decl* declared : syntax().context().getTranslationUnitDecl()->decls()) {
    auto* function = dyn_cast<FunctionDecl>(declared);
    if (function != nullptr && function->doesThisDeclarationHaveABody()) {
      found.push_back({&syntax(), function});
    }
  }
  return found;
}

std::vector<File> ParsedUnit::headers() const {
  const SourceManager& sources = state_->compiler.getSourceManager();
  std::vector<File> found;
  for (unsigned i = 1; i < sources.local_sloc_entry_size(); ++i) {
    if (!sources.getLocalSLocEntry(i).isFile()) continue;
    const SrcMgr::FileInfo& file = sources.getLocalSLocEntry(i).getFile();
    const std::optional<StringRef> bytes = file.getContentCache().getBufferDataIfLoaded();
    if (!file.getContentCache().OrigEntry || !bytes) continue;
    if (file.getName() == state_->path || file.getName().starts_with(library_folder)) continue;
    found.push_back(
        {file.getName().str(), bytes->str(), SrcMgr::isSystem(file.getFileCharacteristic())});
  }
  return found;
}

std::unique_ptr<llvm::Module> ParsedUnit::emit(const Effects& effects, llvm::LLVMContext& context) {
  const bool is_library = state_->path.starts_with(library_folder);
  llvm::SetVector<const FunctionDecl*> named;
  for (const auto& [syntax, function] : definitions()) {
    named.insert(function);
    set_attributes(*function, state_->options);
    if (!is_library) {
      enumerate_orders(*syntax, *function, effects, state_->notes);
      mark_assertions(*syntax, *function, effects);
    }
    mark_scopes(*syntax, *function);
    mark_operations(*syntax, *function, named);
  }
  CompilerInstance& compiler = state_->compiler;
  const std::unique_ptr<CodeGenerator> generator(
      CreateLLVMCodeGen(compiler.getDiagnostics(), state_->path, &compiler.getVirtualFileSystem(),
                        compiler.getHeaderSearchOpts(), compiler.getPreprocessorOpts(),
                        compiler.getCodeGenOpts(), context));
  generator->Initialize(compiler.getASTContext());
  for (const DeclGroupRef group : state_->parsing.found.groups)
    generator->HandleTopLevelDecl(group);
  for (VarDecl* variable : state_->parsing.found.tentative) {
    generator->CompleteTentativeDefinition(variable);
  }
  generator->HandleTranslationUnit(compiler.getASTContext());
  state_->refuse_errors();
  for (const FunctionDecl* declared : named) {
    llvm::Function* function = generator->GetModule()->getFunction(declared->getName());
    if (function != nullptr) describe(*declared, *function);
    add_note_on_declaration(*declared, state_->notes);
  }
  return std::unique_ptr<llvm::Module>(generator->ReleaseModule());
}

}  // namespace polycert::c
