#include "trusted/smtlib/certificate.hpp"

#include <fmt/core.h>

#include "trusted/base/text.hpp"
#include "trusted/smtlib/term_reader.hpp"

namespace certcheck::smtlib {

namespace {

class CertificateReader {
 public:
  CertificateReader(Task& task, const CertificateForm& form)
      : source_(task.certificate),
        report_(task.report),
        form_(form),
        lexer_(task.certificate),
        term_reader_(lexer_, task.terms, empty_signature_, FileKind::Certificate) {}

  std::optional<std::vector<Definition>> read() {
    solver_answer();
    const size_t start = lexer_.peek().at.offset;
    while (!lexer_.sees(TokenKind::End)) {
      lexer_.open();
      if (!sees_model()) {
        command();
        continue;
      }
      model();
      if (follows_sat_ && rest_repeats_text_from(start)) break;
    }
    if (run_) return std::nullopt;
    return std::move(definitions_);
  }

 private:
  void solver_answer() {
    const Token first = lexer_.peek();
    if (first.is_word("unsat") || first.is_word("unknown") || first.is_word("unsupported")) {
      source_.refuse(first.at, "the solver gave no model to check");
    }
    follows_sat_ = form_.may_be_solver_output && first.is_word("sat");
    if (follows_sat_) lexer_.take();
  }

  // After an opening parenthesis: whether it encloses commands instead of beginning one.
  bool sees_model() const {
    if (!form_.may_be_solver_output) return false;
    return lexer_.sees(TokenKind::Open) || lexer_.sees_close() || lexer_.peek().is_word("model");
  }

  void model() {
    if (lexer_.peek().is_word("model")) lexer_.take();
    while (!lexer_.sees_close()) {
      lexer_.open();
      command();
    }
    lexer_.close();
  }

  // With both -model and (get-model), Z3 prints the same text twice.
  bool rest_repeats_text_from(size_t start) const {
    const std::string_view text = source_.text;
    const size_t here = lexer_.peek().at.offset;
    return text.substr(here) == text.substr(start, here - start);
  }

  void command() {
    const Token name = lexer_.take();
    if (name.is_word("set-info")) {
      information();
    } else if (name.is_word("define-fun")) {
      if (run_) refuse_company(name, *run_);
      definition();
    } else if (name.kind == TokenKind::Word && form_.run_commands.contains(name.text)) {
      if (run_ || follows_sat_ || !defined_.empty()) refuse_company(name, name.text);
      run_ = name.text;
      form_.run_commands.at(name.text)(lexer_);
    } else if (name.kind == TokenKind::End) {
      source_.refuse(name.at, "the file ends too early");
    } else {
      source_.refuse(name.at, fmt::format("'{}' is not allowed", name.text));
    }
  }

  [[noreturn]] void refuse_company(const Token& command, std::string_view run) const {
    const std::string_view article = run.starts_with('e') ? "an" : "a";
    source_.refuse(command.at, fmt::format("{} {} must stand alone", article, run));
  }

  // Only the version matters.
  void information() {
    if (!lexer_.peek().is_keyword()) source_.refuse(lexer_.peek().at, "expected a :keyword");
    while (!lexer_.sees_close()) {
      const bool is_version = lexer_.peek().is_word(":certificate-version");
      lexer_.skip_expression();
      if (is_version) version();
    }
    lexer_.close();
  }

  void version() {
    const Token number = lexer_.take();
    if (number.kind != TokenKind::Integer || number.text != "1" || !lexer_.sees_close()) {
      source_.refuse(number.at, "expected certificate version 1");
    }
  }

  void definition() {
    const Token name = lexer_.symbol();
    const bool is_new = defined_.insert(name.text).second;
    if (!is_new) source_.refuse(name.at, fmt::format("'{}' is defined twice", name.text));

    const bool is_definable = form_.is_definable(name.text);
    if (!is_definable && form_.passed_over.contains(name.text)) {
      lexer_.skip_rest_of_list();
      return;
    }
    Definition read = term_reader_.definition(name);
    if (!is_definable) {
      report_.note(
          source_.locate(name.at, fmt::format("the source has no '{}'", abridged(name.text))));
      report_.conclude(Verdict::Invalid, "a definition names no place or predicate");
      return;
    }
    if (read.body->sort != Sort::Bool) {
      source_.refuse(name.at, fmt::format("'{}' must have the sort Bool", name.text));
    }
    definitions_.push_back(std::move(read));
  }

  const Source& source_;
  Report& report_;
  const CertificateForm& form_;
  Lexer lexer_;
  Signature empty_signature_;
  TermReader term_reader_;
  bool follows_sat_ = false;
  std::optional<std::string_view> run_;  // The command that stands for runs.
  std::unordered_set<std::string_view> defined_;
  std::vector<Definition> definitions_;
};

}  // namespace

std::optional<std::vector<Definition>> read_certificate(Task& task, const CertificateForm& form) {
  return CertificateReader(task, form).read();
}

}  // namespace certcheck::smtlib
