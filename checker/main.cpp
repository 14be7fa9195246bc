// The command line, the time limit and the process's memory.
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <thread>

#include "horn_proof.hpp"
#include "program_proof.hpp"

using namespace certcheck;

constexpr auto kHelp = R"(usage: certcheck FILE [CERT] [options] | --help | --version
Checks a certificate for a .w program or for Horn clauses (.smt2).
CERT defaults to FILE.cert. Either may be - for standard input.
  --format text|json   the form of the result; default text
  --language w|smt2    the language of FILE; by default its name or its text tells
  --timeout SECONDS    answer UNKNOWN after this long; default 60
  --export-smt2 DIR    also write each obligation to DIR, for another solver
Exit status: 0 SAFE, 1 UNSAFE, 2 UNKNOWN, 3 bad input or usage, 4 INVALID.
Examples:
  verify prog.w --emit-cert; certcheck prog.w
  z3 -model problem.smt2 | certcheck problem.smt2 -
  gzip -dc problem.smt2.gz | certcheck - problem.smt2.gz.cert)";

struct Arguments {
  vector<string> files;
  std::map<string, string> options = {
      {"--format", "text"}, {"--language", ""}, {"--timeout", "60"}, {"--export-smt2", ""}};
  double seconds = 0;
};

static void require(bool holds, string_view message) {
  if (!holds) throw Refusal{{format("certcheck: error: {}; see certcheck --help", message)}};
}

static void read_arguments(const vector<string>& words, Arguments& arguments) {
  auto& [files, options, seconds] = arguments;
  bool only_files = false;
  for (size_t next = 0; next < words.size();) {
    const string &word = words[next++], name = word.substr(0, word.find('='));
    if (only_files || word == "-" || !word.starts_with('-')) {
      files.push_back(word);
    } else if (word == "--help" || word == "-h" || word == "--version") {
      std::exit(std::puts(word == "--version" ? "certcheck " CERTCHECK_VERSION : kHelp) < 0);
    } else if (!(only_files = word == "--")) {
      require(options.contains(name), "unknown option " + name);
      require(word != name || next < words.size(), name + " needs a value");
      options[name] = word == name ? words[next++] : word.substr(name.size() + 1);
    }
  }
  if (files.size() == 1 && files[0] != "-") files.push_back(files[0] + ".cert");
  require(files.size() == 2, "expected a file and its certificate");
  require(files[0] != "-" || files[1] != "-", "only one file can be standard input");
  require(options["--format"] == "text" || options["--format"] == "json", "unknown --format");
  char* end = nullptr;
  seconds = std::min(std::strtod(options["--timeout"].c_str(), &end), 1e9);
  require(*end == 0 && seconds > 0, "--timeout is a positive number of seconds");
}

static bool is_horn(const Source& source, const string& language) {
  require(language.empty() || language == "w" || language == "smt2", "--language is w or smt2");
  const string name = language.empty() ? lowercase(source.name) : "." + language;
  require(!name.ends_with(".c"), "for C, check the translation: certcheck FILE.c.w FILE.c.cert");
  if (name.ends_with(".w") || name.ends_with(".smt2")) return name.ends_with(".smt2");
  Scanner scanner(source.text);
  scanner.skip_smtlib_blanks();
  return scanner.peek() == '(';  // No program begins so.
}

// Does the work, turns whatever goes wrong into a verdict, and ends the process.
[[noreturn]] static void finish(const Arguments& arguments, Report& report, auto work) {
  try {
    work();
  } catch (const Refusal& refusal) {
    for (const string& line : refusal.lines) std::fputs((printable(line) + "\n").c_str(), stderr);
    report->refuse(refusal.lines[0]);
  } catch (const std::bad_alloc&) {
    report->conclude(Unknown, "out of memory");
  } catch (const std::exception& failure) {
    report->conclude(Unknown, format("the check could not go on: {}", failure.what()));
  }
  const string file = arguments.files.empty() ? "" : arguments.files[0];
  report.print_and_exit(file, arguments.options.at("--format") == "json");
}

// Most of Z3's start-up is page faults on its tables. One heap on huge pages spares them.
static void prepare_heap() {
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TOP_PAD, 32 << 20);
  char* const start = static_cast<char*>(sbrk(0));
  void* volatile growth = std::malloc(1 << 20);
  std::free(growth);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
}

int main(int argc, char** argv) {
  prepare_heap();
  Arguments arguments;
  Report report;
  const auto check = [&] {
    const Source source = read_source(arguments.files[0], 256);
    const bool horn = is_horn(source, arguments.options.at("--language"));
    const Source certificate = read_source(arguments.files[1], 1024);
    Task task{source, certificate, report, arguments.options.at("--export-smt2")};
    finish(arguments, report, [&] { horn ? check_clauses(task) : check_program(task); });
  };
  // The check has a thread of its own, with a stack for the deepest input that the limits allow.
  // This one answers when time is up, whatever the solver is doing.
  finish(arguments, report, [&] {
    read_arguments({argv + 1, argv + argc}, arguments);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, size_t{128} << 20);
    pthread_setattr_default_np(&attributes);
    std::thread([&] { finish(arguments, report, check); }).detach();
    std::this_thread::sleep_for(std::chrono::duration<double>(arguments.seconds));
    report->conclude(Unknown, format("the time limit of {} s ran out", arguments.seconds));
  });
}
