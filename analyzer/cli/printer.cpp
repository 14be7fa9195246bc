#include "analyzer/cli/printer.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>

#include "analyzer/report/html.hpp"
#include "analyzer/report/json.hpp"
#include "analyzer/report/sarif.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

constexpr double seconds_before_progress = 0.3;
constexpr double seconds_between_progress = 0.1;
constexpr const char* erase_line = "\r\x1b[K";

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_terminal(int stream) { return isatty(stream) != 0 && environment("TERM") != "dumb"; }

bool takes_colour(int stream) { return is_terminal(stream) && environment("NO_COLOR").empty(); }

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool takes_standard_output(const Output* output) {
  return output->is_wanted && output->path == "-";
}

void write_error(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

Printer::Printer(const Options& options)
    : options_(options),
      gives_way_(std::ranges::any_of(options.outputs(), takes_standard_output)),
      style_{takes_colour(gives_way_ ? STDERR_FILENO : STDOUT_FILENO), takes_colour(STDERR_FILENO),
             options.is_batch},
      // A progress line would overwrite what the user types, or what a worker prints.
      has_terminal_(is_terminal(STDERR_FILENO) && !gives_way_ &&
                    std::ranges::count(options.files, "-") == 0),
      next_progress_(Deadline::after(seconds_before_progress)) {}

void Printer::print(Report report) {
  hide_progress();
  worst_ = std::max(worst_, report.verdict);
  for (const Emission& emission : report.emissions) has_lost_file_ |= !emission.failure.empty();
  table_.add(report);
  const Text text = to_text(report, style_);
  write_error(text.err);
  switch (options_.format) {
    case Format::text: return write(text.out);
    case Format::json: return write(to_json(report));
    default: kept_.push_back(std::move(report));
  }
}

void Printer::show_progress(std::size_t done) {
  if (!has_terminal_ || !next_progress_.has_passed() || done == options_.files.size()) return;
  next_progress_ = Deadline::after(seconds_between_progress);
  std::string line = fmt::format("{:.0f} s", stopwatch_.seconds());
  if (options_.is_batch) line = fmt::format("[{}/{}] {}", done, options_.files.size(), line);
  if (table_.size() > 0) line += ", " + table_.totals();
  line += ": verifying " + options_.files[table_.size()];
  write_error(erase_line + printable(line.substr(0, terminal_width() - 1)));
  shows_progress_ = true;
}

int Printer::finish() {
  switch (options_.format) {
    case Format::text: write(options_.is_batch ? table_.text(style_.colours_out) : ""); break;
    case Format::json: break;
    case Format::sarif: write(to_sarif(kept_, POLYCERT_VERSION)); break;
    case Format::html: write(to_html(kept_)); break;
  }
  if (has_lost_output_) write_error("verify: the verdict is " + verdict_word(worst_, false) + "\n");
  const bool has_failed = has_lost_output_ || has_lost_file_;
  return static_cast<int>(has_failed ? std::max(worst_, Verdict::error) : worst_);
}

void Printer::write(const std::string& text) {
  if (gives_way_) return write_error(text);
  try {
    if (!has_lost_output_) write_standard_output(text);
  } catch (const FileError& error) {
    has_lost_output_ = true;
    write_error(fmt::format("verify: error: {}\n", error.what()));
  }
}

void Printer::hide_progress() {
  if (std::exchange(shows_progress_, false)) write_error(erase_line);
}

}  // namespace polycert
