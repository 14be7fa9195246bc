// SMT-LIB text as S-expressions.
#pragma once

#include <optional>
#include <vector>

#include "analyzer/frontend/text/source.hpp"

namespace polycert::horn {

// It points into the text that it was read from.
struct Sexpr {
  enum class Kind : std::uint8_t { list, symbol, numeral, keyword, decimal, bits, string };
  Kind kind = Kind::list;
  Position at;
  std::string_view text;  // A symbol without its bars; a list with its parentheses.
  std::vector<Sexpr> items;
  bool is_quoted = false;  // Of a symbol: it stood between bars.

  bool is_list() const { return kind == Kind::list; }
  bool is_symbol() const { return kind == Kind::symbol; }
  // A numeral without a sign.
  bool is_natural() const { return kind == Kind::numeral && text[0] != '-'; }
  // One of the words that give terms their structure. Between bars it is an ordinary symbol.
  bool is_reserved_word() const;
  // The symbol that a list begins with; empty if there is none.
  std::string_view head() const {
    return !items.empty() && items[0].is_symbol() ? items[0].text : std::string_view();
  }
};

// Nothing at the end of the text. Throws InputError.
std::optional<Sexpr> read_sexpr(Cursor& cursor);

}  // namespace polycert::horn
