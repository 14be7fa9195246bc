// A user's table of abstract operators, in JSON.
#pragma once

#include "analyzer/audit/integer_model.hpp"

namespace polycert::audit {

struct Element {
  std::string name;
  std::string text;
  Expr condition;  // Over variable 0.

  Expr contains(const Expr& value) const { return substitute(condition, {value}); }
};

// `left op right`, or `op right`, with elements by their place.
struct Application {
  std::optional<std::size_t> left;
  std::string op;  // In its main spelling.
  std::size_t right = 0;
};

struct Rule {
  std::string text;
  Application application;
  std::size_t result = 0;
};

struct RuleFile {
  IntegerModel model;
  std::vector<Element> elements;
  std::vector<Rule> rules;
};

// `text` is decoded. Throws InputError.
RuleFile read_rule_file(const std::string& text, bool needs_rules);

// The file's options and elements, then these lists of strings.
using Section = std::pair<std::string, std::vector<std::string>>;
std::string write_rule_file(const RuleFile& file, const std::vector<Section>& sections);

}  // namespace polycert::audit
