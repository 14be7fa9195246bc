#include "analyzer/frontend/c/source/drivers.hpp"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/DJB.h>

namespace polycert::c {

using namespace clang;

namespace {

// {0} is the name of argc, {1} of argv, and {2} makes the functions' names unique.
constexpr const char* command_line = R"(
  char **__polycert_pointee_{2}_{1}(__SIZE_TYPE__);
  char *__polycert_pointee_{2}0_{1}(__SIZE_TYPE__);
  unsigned short __polycert_parameter_{2}_length(void);
  char **{1} = __polycert_pointee_{2}_{1}(((__SIZE_TYPE__){0} + 1) * sizeof(char *));
  for (int __i = 0; __i < {0}; __i++) {{
    __SIZE_TYPE__ __length = __polycert_parameter_{2}_length();
    {1}[__i] = __polycert_pointee_{2}0_{1}(__length + 1);
    {1}[__i][__length] = 0;
  }}
  {1}[{0}] = 0;
)";

// A proof for separate objects would not hold for all arguments.
void refuse_aliases(const Syntax& syntax, const FunctionDecl& entry) {
  std::vector<const ParmVarDecl*> pointers;
  for (const ParmVarDecl* second : entry.parameters()) {
    if (!second->getType()->isPointerType() || second->getType().isRestrictQualified()) continue;
    const QualType b = second->getType()->getPointeeType();
    if (b->isIncompleteType() || b->isFunctionType()) continue;
    for (const ParmVarDecl* first : pointers) {
      const QualType a = first->getType()->getPointeeType();
      if (a.isConstQualified() && b.isConstQualified()) continue;
      const bool are_scalars = a->isScalarType() && b->isScalarType();
      if (are_scalars && syntax.context().getTypeSize(a) != syntax.context().getTypeSize(b))
        continue;
      syntax.refuse(second->getLocation(),
                    fmt::format("an entry function whose pointers '{}' and '{}' may be aliases "
                                "(neither is 'restrict') is not supported",
                                first->getNameAsString(), second->getNameAsString()));
    }
    pointers.push_back(second);
  }
}

// How many cells a pointer parameter points to.
std::string length_of(const Syntax& syntax, const ParmVarDecl& parameter) {
  const ASTContext& context = syntax.context();
  const QualType cell = parameter.getType()->getPointeeType();
  const ArrayType* array = context.getAsArrayType(parameter.getOriginalType());
  if (cell->isIncompleteType() || cell->isFunctionType() || cell->isVariablyModifiedType() ||
      isa_and_nonnull<IncompleteArrayType>(array)) {
    syntax.refuse(parameter.getLocation(),
                  "an entry function's pointer to an object of unknown size is not supported");
  }
  if (const auto* fixed = dyn_cast_or_null<ConstantArrayType>(array)) {
    return std::to_string(fixed->getZExtSize());
  }
  if (array == nullptr) return "1";
  std::string text;
  llvm::raw_string_ostream out(text);
  cast<VariableArrayType>(array)->getSizeExpr()->printPretty(out, nullptr,
                                                             context.getPrintingPolicy());
  return text;
}

// The file's macros must not change the driver's words.
std::string without_macros(const std::string& driver) {
  std::string text = "\n\n";
  const auto is_letter = [](char c) { return llvm::isAlnum(c) || c == '_'; };
  for (StringRef rest = driver; rest = rest.drop_until(is_letter), !rest.empty();) {
    const StringRef word = rest.take_while(is_letter);
    if (!word.starts_with("__") && !llvm::isDigit(word[0])) text += "#undef " + word.str() + "\n";
    rest = rest.drop_front(word.size());
  }
  return text + driver;
}

}  // namespace

std::string driver_of(const Syntax& syntax, const FunctionDecl& entry,
                      std::vector<Message>& notes) {
  const bool returns_struct = entry.getReturnType()->isRecordType();
  if (llvm::none_of(entry.parameters(), std::mem_fn(&Decl::isReferenced)) && !returns_struct)
    return "";
  if (!entry.isMain()) refuse_aliases(syntax, entry);
  const unsigned serial = llvm::djbHash(entry.getName());
  std::string body;
  std::vector<std::string> arguments;
  for (const ParmVarDecl* parameter : entry.parameters()) {
    const std::string name = parameter->getNameAsString();
    const QualType type = parameter->getType();
    const std::string spelled =
        type.getUnqualifiedType().getAsString(syntax.context().getPrintingPolicy());
    const bool is_needed = parameter->isReferenced() || (entry.isMain() && arguments.empty());
    arguments.push_back(is_needed ? name : fmt::format("(__typeof__({})){{0}}", spelled));
    if (!is_needed) continue;
    if (!type->isPointerType()) {
      body += fmt::format("__typeof__({0}) {1}{2}_{3}(void), {3} = {1}{2}_{3}();\n", spelled,
                          parameter_prefix, serial, name);
      if (entry.isMain()) body += fmt::format("if ({} < 0) __polycert_stop();\n", name);
    } else if (entry.isMain()) {
      if (arguments.size() != 2) syntax.refuse(parameter->getLocation(), "'envp' is not supported");
      body += fmt::format(fmt::runtime(command_line), arguments[0], name, serial);
    } else {
      const std::string length = length_of(syntax, *parameter);
      body += fmt::format(
          "void *{1}{2}_{3}(__SIZE_TYPE__);\n"
          "__typeof__({0}) {3};\n"
          "if (({4}) < 0 || ({4}) > __PTRDIFF_MAX__ / (__PTRDIFF_TYPE__)sizeof *{3}) "
          "__polycert_stop();\n"
          "{3} = {1}{2}_{3}(({4}) * sizeof *{3});\n",
          spelled, pointee_prefix, serial, name, length);
      notes.push_back(
          message_at(syntax.sources(), parameter->getLocation(),
                     fmt::format("'{}' is taken to point to {}, which nothing else refers to", name,
                                 length == "1" ? "one initialised value"
                                               : "an initialised array of its declared length")));
    }
  }
  return without_macros(
      fmt::format("void __polycert_stop(void);\n__attribute__((nodebug)) void {0}{1}(void) "
                  "{{\n{2}({1})({3});\n}}\n",
                  driver_prefix, entry.getNameAsString(), body, fmt::join(arguments, ", ")));
}

}  // namespace polycert::c
