// The tokens of the .w language.
#pragma once

#include "term.hpp"

namespace certcheck {

struct Token {
  string_view kind;  // "NAME", "NUMBER", "END", or the usual spelling of a keyword or operator.
  string_view text;
  Position at;
};

class Lexer {
 public:
  explicit Lexer(const Source& source) : source_(source), scanner_(source.text) {
    string_view words =
        "option skip end break input print array assume assert if then else fi while do od goto "
        "true false mod not nand := : ; ? ( ) [ ] { } + - ! * / < <= = <> >= > & && | || ";
    for (size_t end = 0; (end = words.find(' ')) != words.npos; words.remove_prefix(end + 1)) {
      spellings_.emplace(words.substr(0, end), words.substr(0, end));
    }
  }

  Token next() {
    for (scanner_.skip_while(is_space); skip_comment();) scanner_.skip_while(is_space);
    const Position at = scanner_.position();
    const int first = scanner_.peek();
    if (first == kEnd) return {"END", "", at};
    source_.require(first != kStray, at, "this byte is not UTF-8; save the file as UTF-8");
    scanner_.advance();
    if (is_digit(first)) {
      scanner_.skip_while(is_digit);
    } else if (is_letter(first)) {
      scanner_.skip_while([](int code) { return is_letter(code) || is_digit(code); });
    } else if (spellings_.contains(utf8(first) + utf8(scanner_.peek()))) {
      scanner_.advance();
    }
    const string_view text = scanner_.since(at);
    const auto known = spellings_.find(lowercase(string(text)));
    if (known != spellings_.end()) return {known->second, text, at};
    source_.require(is_letter(first) || is_digit(first), at, "stray character U+{:04X}", first);
    return {is_digit(first) ? "NUMBER" : "NAME", text, at};
  }

 private:
  static bool is_letter(int code) {
    if (code < 0x80) return code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    return !is_space(code) && !is_one_of(code, U"−×≤≥≠¬∧∨");
  }

  bool skip_comment() {
    const Position at = scanner_.position();
    if (scanner_.sees("#") || scanner_.sees("//")) scanner_.skip_line();
    if (scanner_.sees("/*")) {
      const size_t end = source_.text.find("*/", at.offset + 2);
      source_.require(end != string::npos, at, "this comment never ends");
      while (scanner_.position().offset < end + 2) scanner_.advance();
    }
    return !scanner_.since(at).empty();
  }

  const Source& source_;
  Scanner scanner_;
  std::unordered_map<string, string_view> spellings_ = {
      {"−", "-"},    {"×", "*"},  {"%", "mod"}, {"==", "="},  {"!=", "<>"},
      {"≤", "<="},   {"≥", ">="}, {"≠", "<>"},  {"¬", "not"}, {"∧", "&"},
      {"and", "&&"}, {"∨", "|"},  {"or", "||"}};
};

}  // namespace certcheck
