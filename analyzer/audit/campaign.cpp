#include "analyzer/audit/campaign.hpp"

#include <fmt/format.h>

#include <set>

#include "analyzer/audit/clause_generator.hpp"
#include "analyzer/audit/program_generator.hpp"
#include "analyzer/audit/saved_file.hpp"
#include "analyzer/audit/shrinker.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/frontend/text/counted.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/system/command.hpp"
#include "analyzer/system/process.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert::audit {

namespace {

constexpr double seconds_to_shrink = 20;
constexpr std::size_t most_shrunk = 5;
constexpr std::uint64_t files_between_reports = 1000;

struct Fault {
  std::string property;
  Event event;

  std::string title() const { return property + ": " + event.text; }
};

struct FileResult {
  std::string source;
  std::vector<std::string> tallies;
  std::vector<Fault> faults;
};

FileResult read_events(const IsolatedResult& result) {
  FileResult file_result;
  std::string property = "front end";
  for (const std::string& message : result.messages) {
    Event event = Wire::decode<Event>(message);
    switch (event.kind) {
      case Event::Kind::source: file_result.source = event.text; break;
      case Event::Kind::property: property = event.text; break;
      case Event::Kind::tally: file_result.tallies.push_back(event.text); break;
      case Event::Kind::fault: file_result.faults.push_back({property, std::move(event)}); break;
    }
  }
  if (result.end != IsolatedResult::End::finished) {
    const char* kind = result.end == IsolatedResult::End::timed_out ? "a hang" : "a crash";
    file_result.faults.push_back(
        {property, {Event::Kind::fault, kind, result.diagnostics, Grade::undecided}});
  }
  return file_result;
}

const char* noun_of(const Campaign& campaign) {
  return campaign.language == Language::horn ? "Horn problem" : "program";
}

class Runner {
 public:
  Runner(const Campaign& campaign, Log& log) : campaign_(campaign), log_(log) {}

  Tallies run() {
    const std::uint64_t count = campaign_.given ? 1 : campaign_.count;
    std::uint64_t done = 0;
    run_pool({count, campaign_.jobs, campaign_.seconds,
              [&](std::size_t task, const Send& send) { test_file(campaign_.first + task, send); },
              [&](std::size_t task, const IsolatedResult& result) {
                take(campaign_.first + task, read_events(result));
                if (++done % files_between_reports == 0 && done < count) {
                  log_.say(fmt::format("{} of {} done", done, count));
                }
              },
              [] {}});
    for (const auto& [label, times] : tallies_) log_.say(fmt::format("{:>8}  {}", times, label));
    return tallies_;
  }

 private:
  bool is_horn() const { return campaign_.language == Language::horn; }

  void try_source(const std::string& source, Recorder::Filter filter, const Send& send) const {
    const auto emit = [&](const Event& event) { send(Wire::encode(event)); };
    emit({Event::Kind::source, source});
    Recorder recorder(std::move(filter), emit);
    campaign_.properties(source, recorder);
  }

  void test_file(std::uint64_t number, const Send& send) const {
    Dice dice(campaign_.seed, number);
    const std::string source = campaign_.given ? *campaign_.given
                               : is_horn()     ? generate_clauses(dice)
                                               : generate_program(dice);
    const auto filter = [&](const std::string&, unsigned one_in) {
      return campaign_.is_thorough || campaign_.given || dice.one_in(one_in);
    };
    try_source(source, filter, send);
  }

  bool is_well_formed(const std::string& source) const {
    try {
      if (!is_horn()) return !w::parse(source).statements.empty();
      return source.starts_with("(set-logic HORN)") && source.ends_with("(check-sat)\n") &&
             !horn::read(source).system.clauses.empty();
    } catch (const InputError&) {
      return false;
    }
  }

  // Updates `fault` to describe the shrunk text.
  std::string shrunk(const std::string& source, Fault& fault) const {
    const Deadline deadline = Deadline::after(seconds_to_shrink);
    const auto still_fails = [&](const std::string& candidate) {
      const auto filter = [&](const std::string& property, unsigned) {
        return property == fault.property;
      };
      const FileResult file_result = read_events(
          run_isolated([&](const Send& send) { try_source(candidate, filter, send); }, deadline));
      const auto same = std::ranges::find(file_result.faults, fault.title(), &Fault::title);
      if (same == file_result.faults.end() || deadline.has_passed()) return false;
      fault = *same;
      return true;
    };
    return shrink(
        source, [&](const std::string& text) { return is_well_formed(text); }, still_fails,
        deadline);
  }

  std::string saved(std::uint64_t number, const std::string& source) const {
    const std::string stem =
        fmt::format("{}audit-{}-{}", campaign_.folder == "." ? "" : campaign_.folder + "/",
                    campaign_.seed, number);
    const std::string path = save_file(stem, is_horn() ? "smt2" : "w", source);
    std::string text = "\n    saved as " + path + ":";
    for (std::uint32_t line = 1; line <= std::ranges::count(source, '\n'); ++line) {
      text += fmt::format("\n    {:3} | {}", line, line_of(source, line));
    }
    return text +
           fmt::format("\n    repeat it:    {} --replay {}", campaign_.command, shell_word(path));
  }

  void take(std::uint64_t number, FileResult file_result) {
    for (const std::string& label : file_result.tallies) ++tallies_[label];
    if (campaign_.given) {
      for (const Fault& fault : file_result.faults) {
        log_.add(fault.event.grade, fault.title() + "\n    " + fault.event.detail);
      }
      return;
    }
    if (file_result.faults.empty()) return;
    // One bug often breaks several properties, so only the gravest fault is reported.
    Fault& fault = *std::ranges::max_element(file_result.faults, {},
                                             [](const Fault& f) { return f.event.grade; });
    ++tallies_["FAULT " + fault.title()];
    std::string text = fmt::format("{} {}: {}", noun_of(campaign_), number, fault.title());
    if (seen_.insert(fault.title()).second) {
      const std::string small =
          seen_.size() <= most_shrunk ? shrunk(file_result.source, fault) : file_result.source;
      text +=
          "\n    " + fault.event.detail + saved(number, small) +
          fmt::format("\n    the original: {}{} --seed {} --first {} --count 1", campaign_.command,
                      campaign_.is_thorough ? " --thorough" : "", campaign_.seed, number);
    }
    log_.add(fault.event.grade, text);
  }

  const Campaign& campaign_;
  Log& log_;
  Tallies tallies_;
  std::set<std::string> seen_;
};

}  // namespace

Tallies run_campaign(const Campaign& campaign, Log& log) { return Runner(campaign, log).run(); }

void conclude_campaign(const Campaign& campaign, Log& log) {
  const std::string tried =
      campaign.given
          ? "the file"
          : fmt::format("{} of seed {}", counted(campaign.count, noun_of(campaign)), campaign.seed);
  log.conclude(
      fmt::format("{} in {}{}", counted(log.count(Grade::unsound), "wrong result"), tried,
                  log.count(Grade::undecided) > 0 ? "; not everything could be judged" : ""));
}

}  // namespace polycert::audit
