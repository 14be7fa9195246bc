#include "smtlib.hpp"

#include <algorithm>
#include <unordered_set>

namespace certcheck {

using enum Op;

constexpr unsigned kMaxNesting = 10'000, kMaxHeight = 40'000, kMaxTermsFromMacros = 5'000'000;

Term Definition::apply(const vector<Term>& arguments, Terms& terms) const {
  Substitution substitution;
  for (size_t k = 0; k < parameters.size(); ++k) substitution[parameters[k]] = arguments[k];
  return terms.substitute(body, substitution);
}

SmtReader::SmtReader(const Source& source, Terms& terms, bool allows_arrays)
    : source_(source), terms_(terms), allows_arrays_(allows_arrays), scanner_(source.text) {
  scope_ = {{"true", {terms.truth}}, {"false", {terms.falsity}}};
  take();
}

static bool is_word_part(int code) {
  return code > ' ' && code != '(' && code != ')' && code != ';' && code != '|' && code != '"' &&
         (code < 0x80 || !is_space(code));
}

SmtReader::Token SmtReader::take() {
  const Token taken = token_;
  scanner_.skip_smtlib_blanks();
  const Position at = scanner_.position();
  const int first = scanner_.peek();
  Kind kind = first == '(' ? Kind::Open : first == ')' ? Kind::Close : Kind::Word;
  scanner_.advance();
  if (first == '|' || first == '"') {
    scanner_.skip_while([&](int code) { return code != first; });
    require(scanner_.peek() == first, at, "this quotation never ends");
    scanner_.advance();
  } else if (kind == Kind::Word && first != kEnd) {
    require(is_word_part(first), at, "unexpected {}",
            first == kStray ? "byte that is not UTF-8" : "control character");
    scanner_.skip_while(is_word_part);
  }
  const string_view text = scanner_.since(at), digits = text.substr(first == '-');
  if (!digits.empty() && std::ranges::all_of(digits, is_digit)) kind = Kind::Number;
  token_ = {first == kEnd ? Kind::End : kind, text, at};
  if (first == '|') token_ = {Kind::Quoted, text.substr(1, text.size() - 2), at};
  return taken;
}

void SmtReader::skip_list() {
  for (size_t open = 1; open > 0; take()) {
    require(token_.kind != Kind::End, token_.at, "expected ')'");
    open += (token_.kind == Kind::Open) - (token_.kind == Kind::Close);
  }
}

SmtReader::Token SmtReader::name() {
  const char first = token_.kind == Kind::Word ? token_.text[0] : ' ';
  const char* const sort = is_digit(first) ? "Real"
                           : first == '#'  ? "BitVec"
                           : first == '"'  ? "String"
                                           : nullptr;
  if (sort) require(false, token_.at, "the sort {} is not supported", sort);
  require(token_.kind != Kind::End, token_.at, "the file ends too early");
  require(first != ' ' || token_.kind == Kind::Quoted, token_.at, "unexpected '{}'", token_.text);
  return take();
}

Integer SmtReader::integer() {
  const bool negated = accept("(");
  if (negated) expect("-");
  const auto [kind, text, at] = take();
  require(kind == Kind::Number, at, "expected an integer");
  require(text.size() - (text[0] == '-') <= kMaxDigits, at,
          "a number has more than the limit of 10000 digits");
  if (negated) expect(")");
  return negated ? Integer(0) - Integer::parse(text) : Integer::parse(text);
}

Sort SmtReader::sort() {
  const Position at = token_.at;
  if (accept("Int")) return Sort::Int;
  if (accept("Bool")) return Sort::Bool;
  // The message names the sort by its first word, or as in (_ BitVec 8) by its second.
  const bool is_list = accept("(") && !accept("_");
  const string_view word = name().text;
  const bool known =
      allows_arrays_ && is_list && word == "Array" && accept("Int") && accept("Int") && accept(")");
  require(known, at, "the sort {} is not supported", word);
  return Sort::Array;
}

// Reads a list of (name sort) or, for a let, (name term), and then brings the names into scope.
vector<Term> SmtReader::bind(bool is_let, int depth, vector<string_view>& names) {
  vector<Term> values;
  std::unordered_set<string_view> seen;
  for (expect("("); !accept(")"); expect(")")) {
    expect("(");
    const Token variable = name();
    require(seen.insert(variable.text).second, variable.at, "'{}' is repeated", variable.text);
    names.push_back(variable.text);
    values.push_back(is_let ? term(depth) : terms_.symbol(variable.text, sort()));
  }
  for (size_t k = 0; k < names.size(); ++k) scope_[names[k]].push_back(values[k]);
  return values;
}

Term SmtReader::binder(string_view keyword, int depth) {
  vector<string_view> names;
  vector<Term> args = bind(keyword == "let", depth, names);
  if (keyword != "let") terms_.bound.insert(terms_.bound.end(), args.begin(), args.end());
  const Position at = token_.at;
  const Term body = term(depth);
  for (const string_view variable : names) scope_[variable].pop_back();
  if (keyword == "let" || args.empty()) return body;
  require(body->sort == Sort::Bool, at, "expected a term of sort Bool");
  args.push_back(keyword == "forall" ? body : terms_.make(Not, {body}));
  return keyword == "forall" ? terms_.make(Forall, args)
                             : terms_.make(Not, {terms_.make(Forall, args)});
}

Definition SmtReader::definition() {
  const Token defined = name();
  vector<string_view> names;
  Definition result{defined.text, defined.at, bind(false, 0, names)};
  const Sort declared = sort();
  result.body = term();
  require(result.body->sort == declared, defined.at, "the body does not have the declared sort");
  for (const string_view parameter : names) scope_[parameter].pop_back();
  expect(")");
  return result;
}

Term SmtReader::term(int depth) {
  const Position at = token_.at;
  if (token_.kind == Kind::Number) return terms_.constant(integer());
  if (!accept("(")) {
    const Token symbol = name();
    if (!scope_[symbol.text].empty()) return scope_[symbol.text].back();
    require(functions.contains(symbol.text), at, "unknown symbol '{}'", symbol.text);
    return application(symbol, {});
  }
  require(++depth <= int(kMaxNesting), at, "the nesting is past the limit of 10000");
  const size_t first_new = terms_.size();
  const Token head = token_;
  Term result = nullptr;
  if (accept("!")) {
    result = term(depth);
    require(token_.text == ")" || token_.text.starts_with(':'), token_.at, "expected an attribute");
    return skip_list(), result;
  } else if (accept("let") || accept("forall") || accept("exists")) {
    result = binder(head.text, depth);
  } else {
    vector<Term> args;
    for (name(); token_.kind != Kind::Close;) args.push_back(term(depth));
    result = application(head, args);
  }
  require(result->height <= kMaxHeight, at, "the term's height is past the limit of 20000");
  if (result->id >= first_new && result->text.empty()) {
    const_cast<Node*>(result)->text =
        scanner_.since(at).substr(0, token_.at.offset + 1 - at.offset);
  }
  expect(")");
  return result;
}

Term SmtReader::application(const Token& head, const vector<Term>& args) {
  const string_view op = head.text;
  // The sorts of the arguments, a letter for each.
  string sorts;
  for (const Term arg : args) sorts += "BIA"[int(arg->sort)];
  const auto takes = [&](bool right) {
    require(right, head.at, "wrong number or sorts of arguments for '{}'", op);
  };
  const auto all = [&](char sort, size_t least) {
    takes(sorts.size() >= least && sorts == string(sorts.size(), sort));
  };
  const auto make = [&](Op made, vector<Term> of) -> Term {
    return terms_.make(made, std::move(of));
  };
  const auto fold = [&](auto combine) {
    Term result = args[0];
    for (size_t k = 1; k < args.size() && result->height <= kMaxHeight; ++k)
      result = combine(result, args[k]);
    return result;
  };
  if (const auto known = functions.find(op); known != functions.end()) {
    takes(std::ranges::equal(args, known->second.parameters, {}, &Node::sort, &Node::sort));
    require(terms_.size() <= kMaxTermsFromMacros + source_.text.size(), head.at,
            "macros expand past the limit of 5000000 terms");
    return known->second.apply(args, terms_);
  }
  if (op == "not") return takes(sorts == "B"), make(Not, args);
  if (op == "and" || op == "or") return all('B', 0), make(op == "and" ? And : Or, args);
  if (op == "xor")
    return all('B', 2), fold([&](Term a, Term b) { return make(Not, {make(Equal, {a, b})}); });
  if (op == "ite")
    return takes(sorts == "BBB" || sorts == "BII" || sorts == "BAA"), make(Ite, args);
  if (op == "select") return takes(sorts == "AI"), make(Select, args);
  if (op == "store") return takes(sorts == "AII"), make(Store, args);
  if (op == "+") return all('I', 1), make(Add, args);
  if (op == "-" && sorts == "I") {
    return args[0]->op == Constant ? terms_.constant(Integer(0) - args[0]->value)
                                   : make(Subtract, {terms_.zero, args[0]});
  }
  if (op == "-" || op == "*" || op == "div" || op == "mod") {
    const Op folded = op == "-" ? Subtract : op == "*" ? Multiply : op == "div" ? Div : Mod;
    return all('I', op == "*" ? 1 : 2), fold([&](Term a, Term b) { return make(folded, {a, b}); });
  }
  if (op == "abs") {
    takes(sorts == "I");
    return make(
        Ite, {make(Less, {args[0], terms_.zero}), make(Subtract, {terms_.zero, args[0]}), args[0]});
  }
  vector<Term> links;
  if (op == "=>") {
    all('B', 2);
    for (const Term arg : args)
      links.push_back(links.size() + 1 < args.size() ? make(Not, {arg}) : arg);
    return make(Or, links);
  }
  const bool is_order = op == "<" || op == "<=" || op == ">" || op == ">=";
  require(is_order || op == "=" || op == "distinct", head.at, "unknown function '{}'", op);
  all(is_order ? 'I' : sorts[0], 2);
  const Op relation = !is_order ? Equal : op.ends_with('=') ? AtMost : Less;
  for (size_t k = 1; k < args.size(); ++k) {
    for (size_t before = op == "distinct" ? 0 : k - 1; before < k; ++before) {
      const Term link = op[0] == '>' ? make(relation, {args[k], args[before]})
                                     : make(relation, {args[before], args[k]});
      links.push_back(op == "distinct" ? make(Not, {link}) : link);
    }
  }
  return links.size() == 1 ? links[0] : make(And, links);
}

}  // namespace certcheck
