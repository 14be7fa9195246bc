// The command line, and the time limit.
#include <pthread.h>
#include <z3++.h>

#include <future>

#include "certificate.hpp"

namespace certcheck {
namespace {

constexpr auto kHelp = R"(usage: certcheck FILE [CERT] [options]
Checks a certificate for a .w program or for Horn clauses (.smt2).
CERT defaults to FILE.cert. Either may be - for standard input.
  --format text|json   the form of the result; default text
  --language w|smt2    the language of FILE; by default its name or its text tells
  --timeout SECONDS    answer UNKNOWN after this long; default 60
  --export-smt2 DIR    also write each obligation to DIR, for another solver
  --help, --version
Exit status: 0 SAFE, 1 UNSAFE, 2 UNKNOWN, 3 bad input or usage, 4 INVALID.
Examples:
  verify prog.w --emit-cert; certcheck prog.w
  z3 -model problem.smt2 | certcheck problem.smt2 -
  gzip -dc problem.smt2.gz | certcheck - problem.smt2.cert)";

struct Run {
  vector<string> files;
  string output = "text", language, timeout = "60", export_folder;
  Report report;
  std::promise<void> done;
};

void require(bool holds, string_view message) {
  if (!holds) throw Refusal{format("certcheck: error: {}; see certcheck --help", message)};
}

// Gives the time limit in seconds.
double read_arguments(const vector<string>& words, Run& run) {
  const std::unordered_map<string, string*> options = {{"--format", &run.output},
                                                       {"--language", &run.language},
                                                       {"--timeout", &run.timeout},
                                                       {"--export-smt2", &run.export_folder}};
  bool only_files = false;
  for (size_t next = 0; next < words.size();) {
    const string &word = words[next++], name = word.substr(0, word.find('='));
    if (only_files || word == "-" || !word.starts_with('-')) {
      run.files.push_back(word);
    } else if (word == "--help" || word == "-h" || word == "--version") {
      std::exit(std::puts(word == "--version" ? "certcheck " CERTCHECK_VERSION : kHelp) < 0);
    } else if (!(only_files = word == "--")) {
      require(options.contains(name), "unknown option " + name);
      require(word != name || next < words.size(), name + " needs a value");
      *options.at(name) = word == name ? words[next++] : word.substr(name.size() + 1);
    }
  }
  if (run.files.size() == 1 && run.files[0] != "-") run.files.push_back(run.files[0] + ".cert");
  require(run.files.size() == 2, "expected a file and its certificate");
  require(run.files[0] != "-" || run.files[1] != "-", "only one file can be standard input");
  require(run.output == "text" || run.output == "json", "--format is text or json");
  require(run.language.empty() || run.language == "w" || run.language == "smt2",
          "--language is w or smt2");
  char* end = nullptr;
  const double seconds = std::strtod(run.timeout.c_str(), &end);
  require(*end == 0 && seconds > 0, "--timeout is a positive number of seconds");
  return std::min(seconds, 1e9);
}

bool is_horn(const Source& source, const string& language) {
  const string name = lowercase(source.name);
  if (!language.empty()) return language == "smt2";
  require(!name.ends_with(".c"), "for C, check the translation: certcheck FILE.c.w FILE.c.cert");
  if (name.ends_with(".w") || name.ends_with(".smt2")) return name.ends_with(".smt2");
  // No program begins with a parenthesis.
  Scanner scanner(source.text);
  scanner.skip_smtlib_blanks();
  return scanner.peek() == '(';
}

// Turns whatever goes wrong into a verdict.
void attempt(Report& report, auto work) {
  try {
    work();
  } catch (const Refusal& refusal) {
    for (const string& line : {refusal.message, refusal.excerpt, refusal.caret}) {
      if (!line.empty()) std::fputs((printable(line) + "\n").c_str(), stderr);
    }
    report.update([&](Findings& found) {
      found = {Verdict::Error, "bad input", {}, {refusal.message}};
    });
  } catch (const std::bad_alloc&) {
    report.conclude(Verdict::Unknown, "out of memory");
  } catch (const z3::exception& failure) {
    report.conclude(Verdict::Unknown, format("the solver failed: {}", failure.msg()));
  }
}

void* check(void* argument) {
  Run& run = *static_cast<Run*>(argument);
  attempt(run.report, [&] {
    const Source source = read_source(run.files[0], 256);
    const auto judge = is_horn(source, run.language) ? check_clauses : check_program;
    const Source certificate = read_source(run.files[1], 1024);
    Task task{source, certificate, run.report, run.export_folder};
    judge(task);
    run.report.print_and_exit(run.files[0], run.output == "json");
  });
  run.done.set_value();
  return nullptr;
}

}  // namespace
}  // namespace certcheck

int main(int argc, char** argv) {
  using namespace certcheck;
  Run run;
  attempt(run.report, [&] {
    const std::chrono::duration<double> limit(read_arguments({argv + 1, argv + argc}, run));
    // The work has a thread of its own, with a stack for the deepest input that the limits allow.
    // This one answers when time is up, whatever the solver is doing.
    pthread_attr_t attributes;
    pthread_t worker;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, size_t{128} << 20);
    if (pthread_create(&worker, &attributes, check, &run) != 0) throw std::bad_alloc();
    if (run.done.get_future().wait_for(limit) == std::future_status::timeout) {
      run.report.conclude(Verdict::Unknown, format("the time limit of {} s ran out", run.timeout));
    }
  });
  run.report.print_and_exit(run.files.empty() ? "" : run.files[0], run.output == "json");
}
