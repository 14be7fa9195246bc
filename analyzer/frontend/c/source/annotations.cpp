#include "analyzer/frontend/c/source/annotations.hpp"

#include "analyzer/frontend/c/source/syntax.hpp"

namespace polycert::c {

using namespace clang;

namespace {

// An "@" comment that starts with another word belongs to another tool, such as Doxygen.
constexpr std::array hint_words{
    "admit",     "allocates", "assigns",   "assume",     "assumes", "axiomatic",  "behavior",
    "decreases", "ensures",   "exits",     "for",        "frees",   "ghost",      "global",
    "invariant", "lemma",     "logic",     "loop",       "merge",   "predicate",  "requires",
    "slevel",    "split",     "subdivide", "terminates", "type",    "widen_hints"};

StringRef word_of(const Token& token) {
  return token.getIdentifierInfo() != nullptr ? token.getIdentifierInfo()->getName() : "";
}

bool is_assertion(const Token& token) {
  return !token.isLiteral() && (word_of(token) == "assert" || word_of(token) == "check");
}

}  // namespace

Annotations::Annotations(Preprocessor& preprocessor, std::vector<Message>& notes)
    : preprocessor_(preprocessor), notes_(notes) {
  preprocessor.addCommentHandler(this);
  preprocessor.setTokenWatcher([this](const Token& token) {
    previous_ = token.getKind();
    if (!token.isAnnotation()) previous_at_ = token.getLocation();
  });
}

bool Annotations::HandleComment(Preprocessor& preprocessor, SourceRange comment) {
  const SourceManager& sources = preprocessor.getSourceManager();
  const SourceLocation start = comment.getBegin();
  StringRef text = Lexer::getSourceText(CharSourceRange::getCharRange(comment), sources, {});
  if (!text.substr(2).starts_with("@") || sources.isInSystemHeader(start)) return false;
  if (text.starts_with("/*")) text = text.drop_back(2);
  const Tokens tokens = tokens_in(text.substr(2).str(), start.getLocWithOffset(2));
  if (tokens.empty() || tokens[0].isLiteral()) return false;
  if (!is_assertion(tokens[0]) && !llvm::is_contained(hint_words, word_of(tokens[0]))) return false;

  const std::optional<Token> next =
      Lexer::findNextToken(start, sources, preprocessor.getLangOpts());
  const bool ends_block = !next || next->is(tok::r_brace);
  // As the body of an `if`, a plain call would push the real body out, so there it is a prefix.
  const bool is_prefix = !ends_block && (previous_ == tok::r_paren || previous_ == tok::kw_else ||
                                         previous_ == tok::kw_do ||
                                         (previous_ == tok::colon && !begins_declaration(*next)));
  Tokens& code = streams_.emplace_back();
  for (ArrayRef<Token> rest = tokens; !rest.empty();) {
    const SourceLocation at = rest.front().getLocation();
    if (!is_assertion(rest.front())) {
      constexpr const char* note =
          "ACSL annotations other than 'assert', such as this, are passed over";
      if (std::ranges::count(notes_, note, &Message::text) == 0) {
        notes_.push_back(message_at(sources, at, note));
      }
      // `for b: assert P;` holds only in that behaviour.
      rest = rest.drop_until([](const Token& token) { return token.is(tok::semi); });
      if (!rest.empty()) rest = rest.drop_front();
      continue;
    }
    if (is_in_directive(start)) {
      return refuse(start, "an annotation in a preprocessor directive is not supported");
    }
    if (is_in_macro_argument(start))
      return refuse(start, "an annotation in a macro's argument is not supported");
    if (next && next->is(tok::raw_identifier) && next->getRawIdentifier() == "else") {
      return refuse(start,
                    "an annotation cannot stand before 'else'; put it inside a branch's braces");
    }
    append(code, (is_prefix ? "if (" : "") + std::string(annotation_function) + "((", at);
    if (!append_condition(code, rest)) return false;
    append(code, is_prefix ? ")), 0) {} else" : "));", at);
  }
  if (code.empty()) return false;
  preprocessor.EnterTokenStream(code, /*DisableMacroExpansion=*/false, /*IsReinject=*/false);
  return true;
}

// Takes `assert NAME: e;` from the front of `rest`. The name is optional.
bool Annotations::append_condition(Tokens& code, ArrayRef<Token>& rest) {
  const SourceLocation start = rest.front().getLocation();
  rest = rest.drop_front();
  while (rest.size() > 1 && rest[0].is(tok::identifier) && rest[1].is(tok::colon)) {
    rest = rest.drop_front(2);
  }
  for (; !rest.empty() && rest[0].isNot(tok::semi); rest = rest.drop_front()) {
    const SourceLocation at = rest[0].getLocation();
    const StringRef following = rest.size() > 1 && !rest[1].isLiteral() ? word_of(rest[1]) : "";
    if (rest[0].is(tok::unknown) && (following == "true" || following == "false")) {
      append(code, following == "true" ? "1" : "0", at);
      rest = rest.drop_front();
    } else if (rest[0].is(tok::unknown)) {
      return refuse(
          at, "'\\" + following.str() + "' is not supported: an annotation holds a C expression");
    } else if (rest[0].is(tok::equalequal) && rest.size() > 1 && rest[1].is(tok::greater)) {
      return refuse(at, "'==>' is not supported: an annotation holds a C expression");
    } else {
      code.push_back(rest[0]);
    }
  }
  if (rest.empty()) return refuse(start, "expected ';' at the end of this annotation");
  rest = rest.drop_front();
  return true;
}

Annotations::Tokens Annotations::tokens_in(std::string text, SourceLocation start) {
  const std::string& kept = texts_.emplace_back(std::move(text));
  Lexer lexer(start, preprocessor_.getLangOpts(), kept.data(), kept.data(),
              kept.data() + kept.size());
  Tokens tokens;
  Token token;
  for (lexer.LexFromRawLexer(token); token.isNot(tok::eof); lexer.LexFromRawLexer(token)) {
    if (token.is(tok::unknown) && lexer.getBufferLocation()[-1] == '@') continue;
    if (token.is(tok::raw_identifier)) preprocessor_.LookUpIdentifierInfo(token);
    token.clearFlag(Token::StartOfLine);
    tokens.push_back(token);
  }
  return tokens;
}

void Annotations::append(Tokens& tokens, std::string text, SourceLocation at) {
  for (Token token : tokens_in(std::move(text), at)) {
    token.setLocation(at);
    tokens.push_back(token);
  }
}

// Then the parser has not yet been given the macro's name, and knows nothing of what follows it.
bool Annotations::is_in_macro_argument(SourceLocation at) const {
  const SourceManager& sources = preprocessor_.getSourceManager();
  if (previous_at_.isInvalid()) return false;
  const SourceLocation last = sources.getExpansionRange(previous_at_).getEnd();
  const std::optional<Token> name =
      Lexer::findNextToken(last, sources, preprocessor_.getLangOpts());
  if (!name || name->isNot(tok::raw_identifier) || !sources.isWrittenInSameFile(last, at) ||
      at < name->getLocation())
    return false;
  const MacroInfo* macro =
      preprocessor_.getMacroInfo(preprocessor_.getIdentifierInfo(name->getRawIdentifier()));
  return macro != nullptr && macro->isFunctionLike() && macro->getNumTokens() > 0;
}

// As far as a keyword tells. A declaration cannot be the body of an `if`.
bool Annotations::begins_declaration(const Token& raw) const {
  if (raw.isNot(tok::raw_identifier)) return false;
  Token word = raw;
  preprocessor_.LookUpIdentifierInfo(word);
  return word.isSimpleTypeSpecifier(preprocessor_.getLangOpts()) ||
         word.isOneOf(tok::kw_const, tok::kw_struct, tok::kw_static);
}

bool Annotations::is_in_directive(SourceLocation at) const {
  const auto [file, offset] = preprocessor_.getSourceManager().getDecomposedLoc(at);
  const StringRef before = preprocessor_.getSourceManager().getBufferData(file).take_front(offset);
  std::size_t end = before.rfind('\n');
  while (end != StringRef::npos && before.take_front(end).rtrim('\r').ends_with("\\")) {
    end = before.rfind('\n', end);
  }
  const StringRef line = before.substr(end + 1).ltrim();
  return line.starts_with("#") && !line.contains("*/");
}

// No exception may pass through Clang's frames, so this goes by way of its diagnostics.
bool Annotations::refuse(SourceLocation at, const std::string& text) const {
  DiagnosticsEngine& diagnostics = preprocessor_.getDiagnostics();
  diagnostics.Report(at, diagnostics.getCustomDiagID(DiagnosticsEngine::Error, "%0")) << text;
  return false;
}

}  // namespace polycert::c
