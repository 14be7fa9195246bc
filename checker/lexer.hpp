// The tokens of the .w language.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "integer.hpp"
#include "source.hpp"

namespace certcheck {

class Lexer {
 public:
  struct Token {
    string_view kind;  // "NAME", "NUMBER", "END", or the usual spelling of a keyword or operator.
    string_view text;
    Position at;
  };

  explicit Lexer(const Source& source) : source_(source), scanner_(source.text) {}

  Token next() {
    skip_blanks();
    const Position at = scanner_.position();
    const int first = scanner_.peek();
    if (first == kEnd) return {"END", "the end of the file", at};
    if (first == kStray) source_.refuse(at, "this byte is not UTF-8; save the file as UTF-8");
    if (is_digit(first)) {
      scanner_.skip_while(is_digit);
      if (scanner_.since(at).size() <= kMaxDigits) return {"NUMBER", scanner_.since(at), at};
      source_.refuse(at, format("a number has more than the limit of {} digits", kMaxDigits));
    }
    scanner_.advance();
    if (is_letter(first)) {
      scanner_.skip_while([](int code) { return is_letter(code) || is_digit(code); });
    } else if (spellings_.contains(string(scanner_.since(at)) + char(scanner_.peek())) &&
               scanner_.peek() < 0x80) {
      scanner_.advance();
    }
    const auto known = spellings_.find(lowercase(scanner_.since(at)));
    if (known != spellings_.end()) return {known->second, scanner_.since(at), at};
    if (!is_letter(first)) source_.refuse(at, format("unexpected character U+{:04X}", first));
    return {"NAME", scanner_.since(at), at};
  }

 private:
  static bool is_letter(int code) {
    if (code < 0x80) return code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    return !is_space(code) && std::u32string_view(U"−×≤≥≠¬∧∨").find(code) == string::npos;
  }

  void skip_blanks() {
    scanner_.skip_while(is_space);
    while (scanner_.sees("#") || scanner_.sees("//") || scanner_.sees("/*")) {
      const Position start = scanner_.position();
      const bool block = scanner_.sees("/*");
      scanner_.skip_while([&](int code) {
        const string_view comment = scanner_.since(start);
        return block ? comment.size() < 4 || !comment.ends_with("*/") : !is_line_end(code);
      });
      const string_view comment = scanner_.since(start);
      if (block && (comment.size() < 4 || !comment.ends_with("*/"))) {
        source_.refuse(start, "this comment never ends");
      }
      scanner_.skip_while(is_space);
    }
  }

  static std::unordered_map<string, string_view> spellings() {
    std::unordered_map<string, string_view> all = {
        {"−", "-"},    {"×", "*"},  {"%", "mod"}, {"==", "="},  {"!=", "<>"},
        {"≤", "<="},   {"≥", ">="}, {"≠", "<>"},  {"¬", "not"}, {"∧", "&"},
        {"and", "&&"}, {"∨", "|"},  {"or", "||"}};
    string_view words =
        "option skip end break input print array assume assert if then else fi while do od goto "
        "true false mod not nand := : ; ? ( ) [ ] { } + - ! * / < <= = <> >= > & && | || ";
    for (size_t end = 0; (end = words.find(' ')) != string::npos; words.remove_prefix(end + 1)) {
      all.emplace(words.substr(0, end), words.substr(0, end));
    }
    return all;
  }

  const Source& source_;
  Scanner scanner_;
  const std::unordered_map<string, string_view> spellings_ = spellings();
};

}  // namespace certcheck
