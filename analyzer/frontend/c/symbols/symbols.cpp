#include "analyzer/frontend/c/symbols/symbols.hpp"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Decl.h>
#include <clang/AST/Expr.h>
#include <clang/Basic/SourceManager.h>
#include <dlfcn.h>

#include <algorithm>
#include <map>
#include <set>

namespace polycert::c {

namespace {

using Kind = Symbol::Kind;

bool is_in_c_library(const std::string& name) {
  if (name == "atexit" || name == "at_quick_exit" || name == "alloca") return true;
  return std::ranges::any_of(std::array{"libc.so.6", "libm.so.6"}, [&](const char* file) {
    void* library = dlopen(file, RTLD_LAZY);
    if (library == nullptr) return false;
    const bool has_it = dlsym(library, name.c_str()) != nullptr;
    dlclose(library);
    return has_it;
  });
}

bool is_internal(llvm::StringRef name) {
  return std::ranges::any_of(
      std::array{"__polycert_", "__builtin_", "__sync_", "__atomic_", "__c11_atomic_"},
      [&](const char* prefix) { return name.starts_with(prefix); });
}

// The functions and variables of a unit, those declared in blocks too.
void collect(const clang::DeclContext& scope, std::vector<const clang::ValueDecl*>& found) {
  for (const clang::Decl* declaration : scope.decls()) {
    if (const auto* function = llvm::dyn_cast<clang::FunctionDecl>(declaration)) {
      if (function->getIdentifier() != nullptr) found.push_back(function);
      collect(*function, found);
    } else if (const auto* variable = llvm::dyn_cast<clang::VarDecl>(declaration)) {
      if (variable->hasExternalFormalLinkage()) found.push_back(variable);
    }
  }
}

bool is_defined(const clang::ValueDecl& declaration) {
  if (const auto* function = llvm::dyn_cast<clang::FunctionDecl>(&declaration)) {
    return function->isDefined();
  }
  return llvm::cast<clang::VarDecl>(declaration).hasDefinition() != clang::VarDecl::DeclarationOnly;
}

bool is_from_system(const clang::Decl& declaration) {
  const clang::SourceManager& sources = declaration.getASTContext().getSourceManager();
  return std::ranges::any_of(declaration.redecls(), [&](const clang::Decl* other) {
    return !other->isImplicit() && sources.isInSystemHeader(other->getLocation());
  });
}

// Whether `spelling` names this very type.
bool is_plain(clang::QualType type) { return type->isBuiltinType(); }

std::string spelling(clang::QualType type, const clang::ASTContext& unit) {
  if (type->isPointerType()) return "void *";
  if (const auto* enumeration = type->getAs<clang::EnumType>()) {
    if (enumeration->getDecl()->isComplete()) type = enumeration->getDecl()->getIntegerType();
  }
  if (type->isBooleanType()) return "_Bool";
  if (!is_plain(type)) return "void";
  return type.getCanonicalType().getUnqualifiedType().getAsString(unit.getPrintingPolicy());
}

// Arrays of arrays count as flat ones.
std::uint64_t cells_in(clang::QualType type, const clang::ASTContext& unit) {
  const clang::ConstantArrayType* array = unit.getAsConstantArrayType(type);
  return array != nullptr ? unit.getConstantArrayElementCount(array) : 1;
}

void describe_cell(clang::QualType type, const clang::ASTContext& unit, Symbol& symbol) {
  type = unit.getBaseElementType(type);
  symbol.type = spelling(type, unit);
  const bool has_size = type->isObjectType() && !type->isIncompleteType();
  symbol.cell_bytes = has_size ? unit.getTypeSizeInChars(type).getQuantity() : 0;
  if (type->isRealFloatingType()) {
    symbol.float_bits = llvm::APFloat::getSizeInBits(unit.getFloatTypeSemantics(type));
  }
}

// Empty if the type does not say.
std::string length_of(clang::QualType type, const clang::ASTContext& unit) {
  std::string length;
  llvm::raw_string_ostream text(length);
  while (const clang::ArrayType* array = unit.getAsArrayType(type)) {
    if (!length.empty()) text << " * ";
    const auto* variable = llvm::dyn_cast<clang::VariableArrayType>(array);
    if (const auto* constant = llvm::dyn_cast<clang::ConstantArrayType>(array)) {
      text << constant->getSize().getZExtValue();
    } else if (variable != nullptr && variable->getSizeExpr() != nullptr) {
      text << '(';
      variable->getSizeExpr()->printPretty(text, nullptr, unit.getPrintingPolicy());
      text << ')';
    } else {
      return {};
    }
    type = array->getElementType();
  }
  return length;
}

// The parameter itself may have lost its length, but its function's type has not.
clang::QualType declared_type(const clang::ParmVarDecl& parameter) {
  const auto& function = llvm::cast<clang::FunctionDecl>(*parameter.getDeclContext());
  const clang::TypeSourceInfo* written = function.getTypeSourceInfo();
  const auto* prototype =
      written != nullptr ? written->getType()->getAs<clang::FunctionProtoType>() : nullptr;
  if (prototype == nullptr) return parameter.getOriginalType();
  const clang::QualType type = prototype->getParamType(parameter.getFunctionScopeIndex());
  const auto* decayed = type->getAs<clang::DecayedType>();
  return decayed != nullptr ? decayed->getOriginalType() : type;
}

Symbol symbol_of(const clang::VarDecl& variable) {
  const clang::ASTContext& unit = variable.getASTContext();
  const auto* parameter = llvm::dyn_cast<clang::ParmVarDecl>(&variable);
  clang::QualType type = parameter != nullptr ? declared_type(*parameter) : variable.getType();
  Symbol symbol{.kind = Kind::scalar, .name = variable.getNameAsString()};
  if (type->isArrayType()) {
    symbol.kind = Kind::array;
    symbol.length = length_of(type, unit);
  } else if (type->isRecordType()) {
    symbol.kind = Kind::record;
  } else if (parameter != nullptr && type->isPointerType()) {
    symbol.kind = Kind::pointer;
    type = type->getPointeeType();
    symbol.length = std::to_string(cells_in(type, unit));
  }
  describe_cell(type, unit, symbol);
  return symbol;
}

Symbol symbol_of(const clang::FunctionDecl& function) {
  const clang::ASTContext& unit = function.getASTContext();
  Symbol symbol{.name = function.getNameAsString()};
  describe_cell(function.getReturnType(), unit, symbol);
  symbol.is_exact = is_plain(function.getReturnType()) && !function.isVariadic();
  for (const clang::ParmVarDecl* parameter : function.parameters()) {
    symbol.parameters.push_back(spelling(parameter->getType(), unit));
    symbol.is_exact = symbol.is_exact && is_plain(parameter->getType());
  }
  return symbol;
}

// Of a function with no body whose meaning the lowering knows. Every tool names these alike.
Kind kind_by_name(const std::string& name) {
  if (name.ends_with("assume") || name == "assume_abort_if_not") return Kind::assume;
  if (name.ends_with("assert")) return Kind::assertion;
  const bool fails = name.ends_with("_error") || name.ends_with("_fail") || name == "klee_abort";
  return fails ? Kind::failure : Kind::input;
}

Symbol undefined_symbol(const clang::ValueDecl& declaration, const Translation& translation) {
  const std::string name = declaration.getNameAsString();
  const bool is_standard = is_in_c_library(name);
  const bool is_assumed = std::ranges::count(translation.assumed_functions, name) > 0;
  const auto* function = llvm::dyn_cast<clang::FunctionDecl>(&declaration);
  Symbol symbol = function != nullptr ? symbol_of(*function->getMostRecentDecl())
                                      : symbol_of(llvm::cast<clang::VarDecl>(declaration));
  symbol.is_provided = is_standard && (!is_assumed || is_from_system(declaration));
  symbol.is_exact = symbol.is_exact && !is_standard;
  if (function == nullptr) return symbol;
  if (!is_assumed) symbol.kind = kind_by_name(name);
  if (symbol.kind == Kind::input && function->isNoReturn()) symbol.kind = Kind::exit;
  return symbol;
}

EntryPoint entry_point(const clang::FunctionDecl& function, std::uint32_t unit) {
  EntryPoint entry{symbol_of(function), {}, unit, !function.isExternallyVisible()};
  for (const clang::ParmVarDecl* parameter : function.parameters()) {
    entry.parameters.push_back(symbol_of(*parameter));
  }
  return entry;
}

// Finds the calls whose arguments may take inputs in an order of the compiler's choice.
class ArgumentFinder {
 public:
  explicit ArgumentFinder(Translation& translation) : arguments_(translation.arguments) {
    for (const File& file : translation.files) files_.emplace(file.path, files_.size());
  }

  void search(const clang::FunctionDecl& function, std::uint32_t unit) {
    sources_ = &function.getASTContext().getSourceManager();
    unit_ = unit;
    any_call(function.getBody(), [&](const clang::CallExpr& call) {
      const auto makes_a_call = [](const clang::Expr* argument) {
        return any_call(argument, [](const clang::CallExpr&) { return true; });
      };
      if (std::count_if(call.arg_begin(), call.arg_end(), makes_a_call) > 1) add(call);
      return false;
    });
  }

 private:
  // Outer calls come first, and markers are passed over.
  static bool any_call(const clang::Stmt* root,
                       llvm::function_ref<bool(const clang::CallExpr&)> holds) {
    for (std::vector<const clang::Stmt*> open{root}; !open.empty();) {
      const clang::Stmt* node = open.back();
      open.pop_back();
      if (node == nullptr) continue;
      open.insert(open.end(), node->child_begin(), node->child_end());
      const auto* call = llvm::dyn_cast<clang::CallExpr>(node);
      if (call == nullptr) continue;
      const clang::FunctionDecl* callee = call->getDirectCallee();
      if ((callee == nullptr || !is_internal(callee->getName())) && holds(*call)) return true;
    }
    return false;
  }

  std::optional<Location> locate(clang::SourceLocation place) const {
    if (place.isInvalid()) return std::nullopt;
    place = sources_->getFileLoc(place);
    const auto file = files_.find(sources_->getFilename(place).str());
    const bool is_in_unit = sources_->isWrittenInMainFile(place);
    if (!is_in_unit && file == files_.end()) return std::nullopt;
    const char* end = sources_->getCharacterData(place);
    const std::uint32_t before =
        std::count_if(end - (sources_->getSpellingColumnNumber(place) - 1), end,
                      [](char byte) { return (byte & 0xC0) != 0x80; });
    return Location{is_in_unit ? unit_ : file->second,
                    {sources_->getSpellingLineNumber(place), before + 1}};
  }

  void add(const clang::CallExpr& call) {
    std::vector<Argument> found;
    for (std::uint32_t index = 0; index < call.getNumArgs(); ++index) {
      const auto first = locate(call.getArg(index)->getBeginLoc());
      const auto last = locate(call.getArg(index)->getEndLoc());
      // A macro's body has one place for all its arguments.
      if (!first || !last || (!found.empty() && *first <= found.back().last)) continue;
      found.push_back({*first, *last, static_cast<std::uint32_t>(seen_.size()), index});
    }
    if (found.size() > 1 && seen_.insert(found[1].first).second) {
      arguments_.insert(arguments_.end(), found.begin(), found.end());
    }
  }

  std::vector<Argument>& arguments_;
  std::map<std::string, std::uint32_t> files_;
  std::set<Location> seen_;  // Several units may include one header.
  const clang::SourceManager* sources_ = nullptr;
  std::uint32_t unit_ = 0;
};

}  // namespace

void describe_symbols(const std::vector<clang::ASTContext*>& units, const Options& options,
                      Translation& translation) {
  std::vector<const clang::ValueDecl*> missing;
  std::set<std::string> known;
  ArgumentFinder arguments(translation);
  translation.entry_points.resize(options.entries.size());
  for (std::uint32_t unit = 0; unit < options.units.size(); ++unit) {
    std::vector<const clang::ValueDecl*> declarations;
    collect(*units[unit]->getTranslationUnitDecl(), declarations);
    for (const clang::ValueDecl* declaration : declarations) {
      if (is_internal(declaration->getName())) continue;
      if (!is_defined(*declaration)) {
        if (declaration->isReferenced() || declaration->isUsed()) missing.push_back(declaration);
        continue;
      }
      if (declaration->isExternallyVisible()) known.insert(declaration->getNameAsString());
      const auto* function = llvm::dyn_cast<clang::FunctionDecl>(declaration);
      if (function == nullptr || !function->doesThisDeclarationHaveABody()) continue;
      arguments.search(*function, unit);
      for (std::size_t i = 0; i < options.entries.size(); ++i) {
        EntryPoint& entry = translation.entry_points[i];
        const bool is_open = entry.function.name.empty() || function->isExternallyVisible();
        if (is_open && function->getName() == options.entries[i]) {
          entry = entry_point(*function, unit);
        }
      }
    }
  }
  for (const clang::ValueDecl* declaration : missing) {
    if (!known.insert(declaration->getNameAsString()).second) continue;
    translation.undefined.push_back(undefined_symbol(*declaration, translation));
  }
}

}  // namespace polycert::c
