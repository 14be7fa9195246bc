#include "analyzer/ir/smtlib_words.hpp"

#include <algorithm>
#include <array>

namespace polycert {

namespace {

constexpr std::array<std::string_view, 24> reserved{
    "_",     "abs", "and", "as",  "assert", "distinct", "div",   "exists",
    "false", "ite", "let", "mod", "not",    "forall",   "or",    "par",
    "match", "xor", "rem", "Int", "true",   "select",   "store", "Bool"};

}  // namespace

std::string smtlib_symbol(const std::string& name) {
  const auto is_plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_.@$!").find(c) != std::string_view::npos;
  };
  const bool is_simple = !name.empty() && std::ranges::all_of(name, is_plain) &&
                         !(name[0] >= '0' && name[0] <= '9') &&
                         std::ranges::find(reserved, name) == reserved.end();
  return is_simple ? name : "|" + name + "|";
}

std::string smtlib_number(const Integer& value) {
  return value.sign() < 0 ? "(- " + abs(value).str() + ")" : value.str();
}

std::string smtlib_sort(const ExprType& type) {
  switch (type.sort()) {
    case Sort::integer: return "Int";
    case Sort::boolean: return "Bool";
    case Sort::real: return "Real";
    case Sort::bit_vector: return "(_ BitVec " + std::to_string(type.width()) + ")";
    case Sort::array: break;
  }
  return "(Array " + smtlib_sort(type.index()) + " " + smtlib_sort(type.element()) + ")";
}

}  // namespace polycert
