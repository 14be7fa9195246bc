#include "analyzer/audit/rule_file.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "analyzer/frontend/while/lexer.hpp"
#include "analyzer/frontend/while/lowering.hpp"

namespace polycert::audit {

namespace {

using Json = nlohmann::ordered_json;

constexpr int deepest_json = 100;
constexpr std::array unary_operators{"-", "+", "!", "not"};
constexpr std::array binary_operators{"+",  "-",  "*", "/", "mod",  "<",  "<=", "=",
                                      "<>", ">=", ">", "&", "nand", "&&", "|",  "||"};

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

// The main spelling of `text`, if it is just one of the operators.
std::optional<std::string> operator_in(std::string_view text, const auto& operators) {
  try {
    const w::Token token = w::Lexer(text).next();
    const auto is_token = [&](const char* word) { return token.is(word); };
    if (token.written == trimmed(text) && std::ranges::any_of(operators, is_token)) {
      return std::string(token.word);
    }
  } catch (const InputError&) {
    // No token at all.
  }
  return std::nullopt;
}

class Reader {
 public:
  explicit Reader(const std::string& text) : text_(text) {}

  RuleFile read(bool needs_rules) {
    const Json json = parse();
    if (!json.is_object()) throw InputError({1, 1}, "a rule file is a JSON object");
    if (json.contains("options")) read_options(json["options"]);
    if (!json.contains("elements") || !json["elements"].is_object() || json["elements"].empty()) {
      refuse("elements", "\"elements\" must map names to conditions on v");
    }
    for (const auto& [name, condition] : json["elements"].items()) read_element(name, condition);
    if (json.contains("rules") ? !json["rules"].is_array() : needs_rules) {
      refuse("rules", "\"rules\" must be a list of strings");
    }
    for (const Json& rule : json.value("rules", Json::array())) {
      if (!rule.is_string()) refuse("rules", "a rule must be a string, unlike " + rule.dump());
      file_.rules.push_back(read_rule(rule));
    }
    return std::move(file_);
  }

 private:
  Position position_at(std::size_t offset) const {
    Cursor cursor(text_);
    while (cursor.offset() < std::min(offset, text_.size())) cursor.advance();
    return cursor.position();
  }

  // The parser keeps no positions, so an error points at the first string that reads `about`.
  [[noreturn]] void refuse(const std::string& about, const std::string& message) const {
    const std::size_t offset = text_.find(Json(about).dump());
    throw InputError(position_at(offset == std::string::npos ? 0 : offset), message);
  }

  Json parse() const {
    std::string section;
    std::set<std::string> names;
    const auto watch = [&](int depth, Json::parse_event_t event, const Json& key) {
      if (depth > deepest_json) throw InputError({1, 1}, "the JSON is nested too deeply");
      if (event != Json::parse_event_t::key) return true;
      if (depth == 1) section = key;
      if (depth == 2 && section == "elements" && !names.insert(key).second) {
        refuse(key, "element " + key.dump() + " is defined twice");
      }
      return true;
    };
    try {
      return Json::parse(text_, watch);
    } catch (const Json::parse_error& error) {
      const std::string why = error.what();
      throw InputError(position_at(error.byte - 1), "not JSON" + why.substr(why.find(": ")));
    } catch (const Json::exception& error) {
      throw InputError({1, 1}, error.what());
    }
  }

  void read_options(const Json& options) {
    if (!options.is_string()) refuse("options", "\"options\" must be a string");
    try {
      file_.model = IntegerModel(options);
    } catch (const InputError& error) {
      refuse(options, std::string("in \"options\": ") + error.what());
    }
  }

  void read_element(const std::string& name, const Json& text) {
    if (name.empty() || trimmed(name) != name) {
      refuse(name, "an element's name may not be empty, nor start or end with a space");
    }
    try {
      if (!text.is_string()) throw InputError({}, "the condition must be a string");
      const std::vector<Expr> conditions =
          w::read_conditions(text, [](const std::string& variable) {
            return variable == "v" ? std::optional<Var>(0) : std::nullopt;
          });
      if (conditions.size() != 1) throw InputError({}, "expected one condition on v");
      file_.elements.push_back({name, text, conditions[0]});
    } catch (const InputError& error) {
      refuse(name, "in element '" + name + "': " + error.what());
    }
  }

  // Names may look like operators, as "+" and "<=0" do, so each element is tried in each place.
  // The longest name wins: "- >=0" is a negation, and no comparison of "-" with "0".
  std::optional<Application> application_in(std::string_view text) const {
    std::vector<std::size_t> longest_first(file_.elements.size());
    std::iota(longest_first.begin(), longest_first.end(), 0);
    std::ranges::stable_sort(longest_first, std::greater(),
                             [&](std::size_t i) { return file_.elements[i].name.size(); });
    for (const std::size_t right : longest_first) {
      const std::string& last = file_.elements[right].name;
      if (!text.ends_with(last)) continue;
      const std::string_view rest = text.substr(0, text.size() - last.size());
      for (std::size_t left = 0; left < file_.elements.size(); ++left) {
        const std::string& first = file_.elements[left].name;
        if (!rest.starts_with(first)) continue;
        if (const auto op = operator_in(rest.substr(first.size()), binary_operators)) {
          return Application{left, *op, right};
        }
      }
      if (const auto op = operator_in(rest, unary_operators)) return Application{{}, *op, right};
    }
    return std::nullopt;
  }

  Rule read_rule(const std::string& written) const {
    const std::string_view text = trimmed(written);
    for (std::size_t result = 0; result < file_.elements.size(); ++result) {
      const std::string& name = file_.elements[result].name;
      if (!text.ends_with(name)) continue;
      const std::string_view rest = trimmed(text.substr(0, text.size() - name.size()));
      if (!rest.ends_with('=')) continue;
      if (const auto application = application_in(trimmed(rest.substr(0, rest.size() - 1)))) {
        return {std::string(text), *application, result};
      }
    }
    refuse(written, "in rule '" + written + "': " + complaint_about(text));
  }

  std::string complaint_about(std::string_view rule) const {
    for (; !rule.empty(); rule = trimmed(rule)) {
      const std::string word(rule.substr(0, rule.find(' ')));
      rule.remove_prefix(word.size());
      if (std::ranges::count(file_.elements, word, &Element::name) == 0 &&
          !operator_in(word, binary_operators) && !operator_in(word, unary_operators)) {
        return "'" + word + "' is neither an element nor an operator";
      }
    }
    return "expected 'A op B = C' or 'op A = C'";
  }

  const std::string& text_;
  RuleFile file_;
};

}  // namespace

RuleFile read_rule_file(const std::string& text, bool needs_rules) {
  return Reader(text).read(needs_rules);
}

std::string write_rule_file(const RuleFile& file, const std::vector<Section>& sections) {
  Json json;
  if (!file.model.options.empty()) json["options"] = file.model.options;
  for (const Element& element : file.elements) json["elements"][element.name] = element.text;
  for (const auto& [key, lines] : sections) json[key] = lines;
  return json.dump(2, ' ', false, Json::error_handler_t::replace);
}

}  // namespace polycert::audit
