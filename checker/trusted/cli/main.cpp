// One run of certcheck, from the command line to the exit status.
//
// The check has a thread of its own. The main thread answers when time is up, whatever the solver
// is doing. Whichever is first prints the findings so far and ends the process.
#include <fmt/core.h>

#include <cstdio>
#include <functional>
#include <thread>

#include "search/strategy.hpp"
#include "trusted/base/files.hpp"
#include "trusted/base/limits.hpp"
#include "trusted/base/text.hpp"
#include "trusted/cli/arguments.hpp"
#include "trusted/cli/output.hpp"
#include "trusted/cli/process.hpp"
#include "trusted/horn/judge.hpp"
#include "trusted/smtlib/lexer.hpp"
#include "trusted/w/judge.hpp"
#include "trusted/z3/export.hpp"

namespace certcheck {

namespace {

Language language_of(const Source& source) {
  const std::string name = lowercase(source.name);
  if (name.ends_with(".w")) return Language::W;
  if (name.ends_with(".smt2")) return Language::Smtlib;
  if (name.ends_with(".c")) {
    refuse_usage("for C, check the translation: certcheck FILE.c.w FILE.c.cert");
  }
  // No program begins with a parenthesis.
  return smtlib::begins_with_parenthesis(source.text) ? Language::Smtlib : Language::W;
}

// It does not wait for the other thread, and tears nothing down.
[[noreturn]] void print_and_exit(std::string_view text, int status) {
  std::fwrite(text.data(), 1, text.size(), stdout);
  std::fflush(stdout);
  if (std::ferror(stdout) != 0) {
    std::perror("certcheck: error: cannot write the result");
    std::_Exit(exit_status(Verdict::Error));
  }
  std::_Exit(status);
}

class Run {
 public:
  [[noreturn]] void start(const std::vector<std::string>& words) {
    do_and_finish([&] {
      read_arguments(words, arguments_);
      if (arguments_.request == Request::Help) print_and_exit(fmt::format("{}\n", help_text()), 0);
      if (arguments_.request == Request::Version) {
        print_and_exit("certcheck " CERTCHECK_VERSION "\n", 0);
      }
      enlarge_thread_stacks();
      std::thread([this] { do_and_finish([this] { check(); }); }).detach();
      std::this_thread::sleep_for(std::chrono::duration<double>(arguments_.seconds));
      report_.conclude(Verdict::Unknown,
                       fmt::format("the time limit of {} s ran out", arguments_.seconds));
    });
  }

 private:
  void check() {
    const Source source = read_source(arguments_.source, limits::kSourceMebibytes);
    const Language language = arguments_.language ? *arguments_.language : language_of(source);
    const Source certificate = read_source(arguments_.certificate, limits::kCertificateMebibytes);

    Task task{source, certificate, report_};
    const std::optional<Obligations> obligations =
        language == Language::W ? w::judge(task) : horn::judge(task);
    if (!obligations) finish();

    if (!arguments_.export_folder.empty()) {
      export_obligations(*obligations, source, arguments_.export_folder, solver_);
    }
    Ledger ledger(*obligations, report_);
    Prover prover(ledger, solver_, report_);
    search::prove_obligations(prover, source);
    ledger.conclude();
    finish();
  }

  // Whatever goes wrong in the work becomes a refusal or UNKNOWN.
  [[noreturn]] void do_and_finish(const std::function<void()>& work) {
    try {
      work();
    } catch (const Refusal& refusal) {
      for (const std::string& line : refusal.lines) {
        std::fputs((printable(line) + "\n").c_str(), stderr);
      }
      report_.refuse(refusal.lines[0]);
    } catch (const std::bad_alloc&) {
      report_.conclude(Verdict::Unknown, "out of memory");
    } catch (const std::exception& failure) {
      report_.conclude(Verdict::Unknown,
                       fmt::format("the check could not go on: {}", failure.what()));
    }
    finish();
  }

  [[noreturn]] void finish() {
    const std::lock_guard only_one_thread_prints(output_mutex_);
    const Findings findings = report_.findings();
    const std::string text = arguments_.format == Format::Json
                                 ? as_json(findings, arguments_.source, z3_version())
                                 : as_text(findings, z3_version());
    print_and_exit(text, exit_status(findings.verdict));
  }

  Arguments arguments_;
  Report report_;
  Solver solver_;
  std::mutex output_mutex_;
};

}  // namespace

}  // namespace certcheck

int main(int argc, char** argv) {
  certcheck::prepare_heap();
  certcheck::make_gmp_throw_when_out_of_memory();
  certcheck::Run().start({argv + 1, argv + argc});
}
