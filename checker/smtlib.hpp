// The sorts, terms and definitions of SMT-LIB. Whatever is read is well-sorted and closed.
#pragma once

#include "smtlib_lexer.hpp"

namespace certcheck {

// A macro. Its body mentions no symbol but its parameters and, in Horn clauses, predicates.
struct Definition {
  Token name;
  vector<Term> parameters = {};
  Term body = nullptr;

  bool takes(const vector<Term>& args) const {
    return std::ranges::equal(args, parameters, {}, &Node::sort, &Node::sort);
  }
  Term apply(const vector<Term>& args, Terms& terms) const {
    Substitution substitution;
    for (size_t k = 0; k < args.size(); ++k) substitution[parameters[k]] = args[k];
    return terms.substitute(body, substitution);
  }
};

using Definitions = std::unordered_map<string_view, Definition>;

class SmtReader : public SmtLexer {
 public:
  SmtReader(const Source& source, Terms& terms, bool allows_arrays)
      : SmtLexer(source), terms_(terms), allows_arrays_(allows_arrays) {}

  Sort sort() {
    if (accept("Int")) return Int;
    if (accept("Bool")) return Bool;
    // A sort is known by its first word or, as in (_ BitVec 8), by its second.
    const bool has_arguments = accept("(") && !accept("_");
    const Token word = name();
    const bool is_array = allows_arrays_ && has_arguments && word.text == "Array";
    if (is_array && accept("Int") && accept("Int") && accept(")")) return Array;
    source_.refuse(word.at, format("the sort {} is not supported", word.text));
  }

  // What follows `define-fun`, with the closing parenthesis.
  Definition definition() {
    const Token defined = name();
    const auto [names, parameters] = bind(false, 0);
    const Term body = term_of(sort());
    for (const string_view parameter : names) scope_[parameter].pop_back();
    expect(")");
    return {defined, parameters, body};
  }

  Term term_of(Sort wanted, int depth = 0) {
    const Position at = peek().at;
    const Term read = term(depth);
    source_.require(read->sort == wanted, at, "this term has the wrong sort");
    return read;
  }

  // Lets later terms apply this function.
  void introduce(const Definition& function) {
    const auto& [kind, text, at] = function.name;
    const bool is_new = scope_[text].empty() && functions_.emplace(text, function).second;
    source_.require(is_new, at, "'{}' is declared twice", text);
  }

 private:
  Term term(int depth) {
    const Position at = peek().at;
    if (sees_number()) return terms_.constant(integer());
    if (!accept("(")) {
      const Token word = name();
      if (!scope_[word.text].empty()) return scope_[word.text].back();
      source_.require(functions_.contains(word.text), at, "unknown symbol '{}'", word.text);
      return application(word, {});
    }
    source_.require(depth < 10'000, at, "the nesting is past the limit of 10000");
    const Token head = name();
    const Term result = compound(head, depth + 1);
    source_.require(result->height <= 40'000, at, "the term's height is past the limit of 40000");
    const size_t length = peek().at.offset + 1 - at.offset;
    if (result->text.empty()) result->text = string_view(source_.text).substr(at.offset, length);
    head.kind == "!" && peek().kind.starts_with(':') ? skip_list() : expect(")");
    return result;
  }

  Term compound(const Token& head, int depth) {
    if (head.kind == "!") return term(depth);
    if (head.kind == "let" || head.kind == "forall" || head.kind == "exists") {
      return binder(head.kind, depth);
    }
    vector<Term> args;
    while (peek().kind != ")") args.push_back(term(depth));
    return application(head, args);
  }

  // Reads a list of (name sort) or, for a let, (name term), and then brings the names into scope.
  std::pair<std::unordered_set<string_view>, vector<Term>> bind(bool is_let, int depth) {
    vector<string_view> names;
    std::unordered_set<string_view> seen;
    vector<Term> values;
    for (expect("("); !accept(")"); expect(")")) {
      expect("(");
      const auto [kind, text, at] = name();
      source_.require(seen.insert(names.emplace_back(text)).second, at, "'{}' is repeated", text);
      values.push_back(is_let ? term(depth) : terms_.bound_symbol(text, sort()));
    }
    for (size_t k = 0; k < names.size(); ++k) scope_[names[k]].push_back(values[k]);
    return {seen, values};
  }

  Term binder(string_view keyword, int depth) {
    auto [names, args] = bind(keyword == "let", depth);
    const Term body = keyword == "let" ? term(depth) : term_of(Bool, depth);
    for (const string_view variable : names) scope_[variable].pop_back();
    if (keyword == "let" || args.empty()) return body;
    args.push_back(keyword == "forall" ? body : make(Not, {body}));
    return keyword == "forall" ? make(Forall, args) : make(Not, {make(Forall, args)});
  }

  Term application(const Token& head, vector<Term> args) {
    const auto known = functions_.find(head.text);
    if (known != functions_.end() && known->second.takes(args)) {
      const bool modest = terms_.size() <= 1'000'000 + source_.text.size();
      source_.require(modest, head.at, "macros are past the limit of 1000000 terms");
      return known->second.apply(args, terms_);
    }
    const Term result = operation(head.text, args);
    const string_view fault = "'{}' is no function, or takes other arguments";
    source_.require(result != nullptr, head.at, fault, head.text);
    return result;
  }

  // Gives nothing unless this is an operator of SMT-LIB, with arguments that suit it.
  Term operation(string_view op, vector<Term>& args) {
    string sorts;
    for (const Term arg : args) sorts += "BIA"[arg->sort];
    const auto all = [&](char sort) { return sorts.find_first_not_of(sort) == string::npos; };
    if (op == "not" && sorts == "B") return make(Not, args);
    if ((op == "and" || op == "or") && all('B')) return make(op == "and" ? And : Or, args);
    if (op == "ite" && (sorts == "BBB" || sorts == "BII" || sorts == "BAA")) return make(Ite, args);
    if (op == "select" && sorts == "AI") return make(Select, args);
    if (op == "store" && sorts == "AII") return make(Store, args);
    if ((op == "+" || op == "*") && sorts == "I") return args[0];
    if (op == "-" && sorts == "I") return minus(args[0]);
    if (op == "abs" && sorts == "I") {
      return make(Ite, {make(Less, {args[0], terms_.zero}), minus(args[0]), args[0]});
    }
    // The rest take two or more arguments of one sort.
    if (args.size() < 2 || !all(sorts[0])) return nullptr;
    if (op == "=" || op == "distinct") return chain(Equal, args, op == "distinct");
    if (op == "xor" && all('B')) return fold(Equal, args, true);
    if (op == "=>" && all('B')) {
      for (size_t k = 0; k + 1 < args.size(); ++k) args[k] = make(Not, {args[k]});
      return make(Or, args);
    }
    if (!all('I')) return nullptr;
    if (op == ">" || op == ">=") std::ranges::reverse(args);
    if (op == "<" || op == ">") return chain(Less, args);
    if (op == "<=" || op == ">=") return chain(AtMost, args);
    if (op == "-" || op == "*") return fold(op == "-" ? Subtract : Multiply, args);
    if (op == "div" || op == "mod") return fold(op == "div" ? Div : Mod, args);
    return op == "+" ? make(Add, args) : nullptr;
  }

  Term make(Op op, vector<Term> args) { return terms_.make(op, std::move(args)); }
  Term not_if(bool negated, Term e) { return negated ? make(Not, {e}) : e; }
  Term minus(Term e) {
    return e->value ? terms_.constant(*e->value * -1) : make(Subtract, {terms_.zero, e});
  }
  Term fold(Op op, const vector<Term>& args, bool negated = false) {
    Term result = args[0];
    for (size_t k = 1; k < args.size(); ++k) result = not_if(negated, make(op, {result, args[k]}));
    return result;
  }
  // The relation holds between neighbours; or, if negated, between no two arguments.
  Term chain(Op op, const vector<Term>& xs, bool negated = false) {
    vector<Term> links;
    for (size_t k = 1; k < xs.size(); ++k) {
      for (size_t j = negated ? 0 : k - 1; j < k; ++j) links.push_back(make(op, {xs[j], xs[k]}));
    }
    return not_if(negated, links.size() == 1 ? links[0] : make(negated ? Or : And, links));
  }

  Terms& terms_;
  bool allows_arrays_;
  Definitions functions_;
  std::unordered_map<string_view, vector<Term>> scope_ = {{"true", {terms_.truth}},
                                                          {"false", {terms_.falsity}}};
};

}  // namespace certcheck
