#include "analyzer/frontend/c/unit.hpp"

#include <algorithm>

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/files.hpp"

namespace polycert::c {

namespace {

// glibc's headers serve both data models, but this one, which lists nothing that matters here,
// comes only with the 32-bit libraries.
constexpr const char* virtual_headers = "/polycert/include";
constexpr const char* stubs_header = "/polycert/include/gnu/stubs-32.h";

constexpr const char* ndebug_witness = "__polycert_ndebug";

struct Spot {
  CXFile file = nullptr;
  unsigned line = 0;
  unsigned column = 0;
  unsigned offset = 0;
};

// In a macro's argument, where that is written; in its body, where the macro is used.
Spot spot_of(CXSourceLocation location) {
  Spot spot;
  clang_getFileLocation(location, &spot.file, &spot.line, &spot.column, &spot.offset);
  return spot;
}

std::uint32_t column_at(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return 1 + std::ranges::count_if(before.substr(before.rfind('\n') + 1),
                                   [](char c) { return (c & 0xC0) != 0x80; });
}

std::vector<std::string> clang_arguments(const Options& options) {
  // Old C is accepted as compilers used to. Without __NO_CTYPE, <ctype.h> expands to pointers.
  std::vector<std::string> arguments{"-xc", "-std=gnu17", "-Wno-everything", "-Werror=unsequenced",
                                     "-D__NO_CTYPE"};
  if (options.is_ilp32) {
    arguments.insert(arguments.end(),
                     {"-m32", "-idirafter", POLYCERT_HOST_HEADERS, "-idirafter", virtual_headers});
  }
  arguments.insert(arguments.end(), options.preprocessor.begin(), options.preprocessor.end());
  return arguments;
}

int how_defining(const Node& variable) {
  if (variable.initializer()) return 4;
  return (variable.is_extern() ? 0 : 2) + (variable.type().length() ? 1 : 0);
}

}  // namespace

Unit::Unit(Options options)
    : options_(std::move(options)),
      index_(clang_createIndex(0, 0), clang_disposeIndex),
      unit_(nullptr, [](void* unit) {
        clang_disposeTranslationUnit(static_cast<CXTranslationUnit>(unit));
      }) {
  const std::string& source = options_.text_path.empty() ? options_.path : options_.text_path;
  const std::string text = decode_source(read_bytes(source, limits::file_bytes)) +
                           "\n\n#ifdef NDEBUG\nextern int " + ndebug_witness + ";\n#endif\n";
  texts_.emplace(options_.path, AnnotatedText(text, {}));
  parse();
  keep_headers();
  if (rewrite_annotations()) parse();
  refuse_errors();
  index_declarations();
}

void Unit::parse() {
  const std::vector<std::string> arguments = clang_arguments(options_);
  std::vector<const char*> words;
  words.reserve(arguments.size());
  for (const std::string& argument : arguments) words.push_back(argument.c_str());
  std::vector<CXUnsavedFile> files{{stubs_header, "", 0}};
  for (const auto& [path, text] : texts_) {
    files.push_back({path.c_str(), text.rewritten().data(), text.rewritten().size()});
  }
  tokens_.clear();
  // The preprocessing record is what knows the ranges that `#if` leaves out.
  unit_.reset(clang_parseTranslationUnit(index_.get(), options_.path.c_str(), words.data(),
                                         words.size(), files.data(), files.size(),
                                         CXTranslationUnit_DetailedPreprocessingRecord));
  if (!unit_) throw Refusal{{options_.path, {}, "libclang could not read this file"}};
}

std::vector<CXFile> Unit::included_files() const {
  std::vector<CXFile> files;
  const auto collect = [](CXFile file, CXSourceLocation*, unsigned, CXClientData into) {
    static_cast<std::vector<CXFile>*>(into)->push_back(file);
  };
  clang_getInclusions(unit(), collect, &files);
  return files;
}

void Unit::keep_headers() {
  std::set<std::string> seen{options_.path, stubs_header};
  for (CXFile file : included_files()) {
    std::string path = take(clang_getFileName(file));
    if (!seen.insert(path).second) continue;
    std::size_t size = 0;
    const char* bytes = clang_getFileContents(unit(), file, &size);
    const CXSourceLocation start = clang_getLocationForOffset(unit(), file, 0);
    headers_.push_back(
        {std::move(path), std::string(bytes, size), clang_Location_isInSystemHeader(start) != 0});
  }
}

bool Unit::rewrite_annotations() {
  const std::vector<CXFile> files = included_files();
  bool has_changed = false;
  for (CXFile file : files) {
    if (clang_Location_isInSystemHeader(clang_getLocationForOffset(unit(), file, 0)) != 0) continue;
    std::size_t size = 0;
    const char* bytes = clang_getFileContents(unit(), file, &size);
    try {
      const auto inclusions = std::ranges::count_if(
          files, [&](CXFile other) { return clang_File_isEqual(file, other) != 0; });
      AnnotatedText text(std::string(bytes, size), active_tokens_of(file, inclusions));
      has_changed |= text.rewritten() != text.original();
      texts_.insert_or_assign(take(clang_getFileName(file)), std::move(text));
    } catch (const BadAnnotation& bad) {
      throw Refusal{at(clang_getLocationForOffset(unit(), file, bad.offset), bad.message)};
    }
  }
  return has_changed;
}

void Unit::refuse_errors() const {
  for (unsigned i = 0; i < clang_getNumDiagnostics(unit()); ++i) {
    const Owner diagnostic(clang_getDiagnostic(unit(), i), clang_disposeDiagnostic);
    if (clang_getDiagnosticSeverity(diagnostic.get()) < CXDiagnostic_Error) continue;
    throw Refusal{at(clang_getDiagnosticLocation(diagnostic.get()),
                     take(clang_getDiagnosticSpelling(diagnostic.get())))};
  }
}

void Unit::index_declarations() {
  for (const Node& node : Node(clang_getTranslationUnitCursor(unit())).children()) {
    if (node.is(CXCursor_MacroDefinition)) index_macro(node);
    if (clang_isDeclaration(node.kind()) == 0) continue;
    declarations_.push_back(node);
    if (node.is(CXCursor_VarDecl)) {
      Node& best = globals_.try_emplace(node.first_declaration(), node).first->second;
      if (how_defining(node) > how_defining(best)) best = node;
    }
    if (node.is_in_system_header()) continue;
    // These act without being called.
    for (const std::string name : {"constructor", "destructor", "alias", "ifunc"}) {
      if (node.has_attribute(name)) refuse(node, "the attribute '" + name + "'");
    }
    if (node.is(CXCursor_UnexposedDecl) && first_token_of(node).find("asm") != std::string::npos) {
      refuse(node, "'asm'");
    }
  }
}

Node Unit::defining(const Node& variable) const {
  if (!variable.is(CXCursor_VarDecl)) return variable;
  const Node first = variable.first_declaration();
  const auto found = globals_.find(first);
  return found == globals_.end() ? first : found->second;
}

bool Unit::defines_ndebug() const {
  return !declarations_.empty() && declarations_.back().name() == ndebug_witness;
}

void Unit::index_macro(const Node& macro) {
  if (!is_assertion_name(macro.name()) || macro.is_in_system_header()) return;
  assertion_macros_.insert(macro.name());
  const Spot spot = spot_of(macro.location());
  const std::span<const Token> tokens = tokens_from(spot.file, spot.offset + 1);
  if (!tokens.empty() && tokens[0].directive) assertion_aliases_.emplace(tokens[0].word());
}

bool Unit::names_an_assertion(const std::string& function) const {
  return is_assertion_name(function) || assertion_aliases_.contains(function);
}

std::string Unit::first_token_of(const Node& node) const {
  const Spot spot = spot_of(node.location());
  const std::span<const Token> tokens = tokens_from(spot.file, spot.offset);
  return tokens.empty() ? "" : tokens[0].text;
}

const std::vector<Token>& Unit::tokens_of(CXFile file) const {
  const auto [entry, is_new] = tokens_.try_emplace(file);
  if (!is_new || file == nullptr) return entry->second;
  std::size_t size = 0;
  const char* bytes = clang_getFileContents(unit(), file, &size);
  CXToken* tokens = nullptr;
  unsigned count = 0;
  clang_tokenize(unit(),
                 clang_getRange(clang_getLocationForOffset(unit(), file, 0),
                                clang_getLocationForOffset(unit(), file, size)),
                 &tokens, &count);
  for (const CXToken& token : std::span(tokens, count)) {
    const CXSourceRange extent = clang_getTokenExtent(unit(), token);
    const unsigned start = spot_of(clang_getRangeStart(extent)).offset;
    const unsigned end = spot_of(clang_getRangeEnd(extent)).offset;
    entry->second.push_back(
        {start, {bytes + start, bytes + end}, clang_getTokenKind(token) == CXToken_Comment});
  }
  clang_disposeTokens(unit(), tokens, count);
  mark_directives({bytes, size}, entry->second);
  return entry->second;
}

// A token is active unless every inclusion of its file skips it.
std::vector<Token> Unit::active_tokens_of(CXFile file, std::ptrdiff_t inclusions) const {
  std::vector<std::pair<unsigned, unsigned>> gaps;
  CXSourceRangeList* skipped = clang_getAllSkippedRanges(unit());
  for (const CXSourceRange& range : std::span(skipped->ranges, skipped->count)) {
    const Spot start = spot_of(clang_getRangeStart(range));
    if (clang_File_isEqual(start.file, file) == 0) continue;
    gaps.emplace_back(start.offset, spot_of(clang_getRangeEnd(range)).offset);
  }
  clang_disposeSourceRangeList(skipped);
  std::vector<Token> tokens = tokens_of(file);
  std::erase_if(tokens, [&](const Token& token) {
    return std::ranges::count_if(gaps, [&](const auto& gap) {
             return gap.first <= token.offset && token.offset < gap.second;
           }) >= inclusions;
  });
  return tokens;
}

std::span<const Token> Unit::tokens_from(CXFile file, unsigned offset) const {
  const std::vector<Token>& tokens = tokens_of(file);
  auto first = std::ranges::lower_bound(tokens, offset, {}, &Token::offset);
  while (first != tokens.end() && first->is_comment) ++first;
  return {first, tokens.end()};
}

CXSourceLocation Unit::operator_of(const Node& node) const {
  const bool is_postfix =
      node.is_unary(CXUnaryOperator_PostInc) || node.is_unary(CXUnaryOperator_PostDec);
  if (!is_postfix && !node.is(CXCursor_BinaryOperator) &&
      !node.is(CXCursor_CompoundAssignOperator)) {
    return node.location();
  }
  const Spot after = spot_of(clang_getRangeEnd(clang_getCursorExtent(node.operands()[0].cursor())));
  const std::span<const Token> next = tokens_from(after.file, after.offset);
  const std::string symbol =
      !is_postfix ? node.name() : (node.is_unary(CXUnaryOperator_PostInc) ? "++" : "--");
  if (next.empty() || next[0].text != symbol) return node.location();  // A macro holds it.
  return clang_getLocationForOffset(unit(), after.file, next[0].offset);
}

Message Unit::at(CXSourceLocation location, std::string text) const {
  Spot spot = spot_of(location);
  if (spot.file == nullptr) return {options_.path, {}, std::move(text)};
  std::string path = take(clang_getFileName(spot.file));
  if (const auto known = texts_.find(path); known != texts_.end()) {
    spot.column = column_at(known->second.original(), known->second.original_offset(spot.offset));
  }
  return {std::move(path), {spot.line, spot.column}, std::move(text)};
}

Message Unit::at(const Node& node, std::string text) const {
  return at(operator_of(node), std::move(text));
}

void Unit::refuse(const Node& node, const std::string& what) const {
  throw Refusal{at(node, what + " is not supported")};
}

// libclang lists only the parts that are there, so the text must tell which they are.
ForParts Unit::parts_of(const Node& for_statement) const {
  const std::vector<Node> children = for_statement.children();
  if (children.size() == 1) return {.body = children[0]};
  if (children.size() == 4) return {children[0], children[1], children[2], children[3]};
  Spot spot;
  clang_getSpellingLocation(for_statement.location(), &spot.file, nullptr, nullptr, &spot.offset);
  std::vector<bool> is_written{false};
  int depth = 0;
  for (const Token& token : tokens_from(spot.file, spot.offset + 1)) {
    if (token.is_comment || token.text == "\\") continue;
    const std::string_view text = token.word();
    if (text == ")" || text == "}") --depth;
    if (text == "#" || (depth == 0 && text != "(")) break;
    if (depth == 1 && text == ";") {
      is_written.push_back(false);
    } else if (depth > 0) {
      is_written.back() = true;
    }
    if (text == "(" || text == "{") ++depth;
  }
  if (depth != 0 || is_written.size() != 3 ||
      std::ranges::count(is_written, true) != std::ssize(children) - 1) {
    refuse(for_statement, "a 'for' whose clauses the preprocessor adds or removes");
  }
  auto next = children.begin();
  const auto part = [&](int i) { return is_written[i] ? std::optional(*next++) : std::nullopt; };
  return {part(0), part(1), part(2), children.back()};
}

}  // namespace polycert::c
