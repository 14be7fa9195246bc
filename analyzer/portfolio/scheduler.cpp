#include "analyzer/portfolio/scheduler.hpp"

#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <deque>
#include <system_error>

#include "analyzer/logic/z3_context.hpp"
#include "analyzer/portfolio/protocol.hpp"
#include "analyzer/portfolio/sliced_clock.hpp"
#include "analyzer/system/memory.hpp"

namespace polycert {

namespace {

// For a stage to notice the deadline and send what it has.
constexpr double seconds_of_grace = 0.15;
constexpr double longest_slice = 1e6;
// Once every run has been seen the verdict stands, and the stages get only this much more work.
constexpr double work_after_coverage = 1;

// A row of the table, and how far it has come.
struct Job {
  enum class Phase : std::uint8_t { unstarted, running, suspended, finished, dropped };

  const Stage& stage;
  std::size_t row = 0;
  Phase phase = Phase::unstarted;
  std::unique_ptr<Coprocess> process;
  int round = 0;
  double slice = 0;        // Of its latest turn, if that counts against the work after coverage.
  std::size_t polled = 0;  // It knows the entries of the log before this one.
  bool is_stale = false;   // It is to start again.
  Stopwatch turn;

  bool wants_turn() const {
    return phase == Phase::unstarted || phase == Phase::suspended ||
           (phase == Phase::finished && is_stale);
  }
};

class Scheduler {
 public:
  Scheduler(const std::vector<Stage>& stages, const Problem& problem, const Deadline& deadline,
            Conclusion& conclusion, const Slicing& slicing)
      : problem_(problem), deadline_(deadline), conclusion_(conclusion), slicing_(slicing) {
    for (const Stage& stage : stages) {
      assert(stage.weight > 0);
      jobs_.push_back({stage, jobs_.size()});
    }
  }

  void run() {
    // The first stage also gives the invariants and notes of a program that has no check.
    if (!jobs_.empty() && !deadline_.has_passed() &&
        (conclusion_.has_open_checks() || problem_.is_program())) {
      give_turn(jobs_.front());
    }
    while (!running().empty()) {
      attend();
      if (!conclusion_.has_open_checks() && (problem_.checks() > 0 || !log_.empty())) break;
      if (conclusion_.coverage && is_done_after_coverage()) break;
      enforce_memory_limit();
      fill_cores();
    }
    for (Job& job : jobs_) leave(job, Job::Phase::dropped);
  }

 private:
  std::vector<Job*> running() {
    std::vector<Job*> found;
    for (Job& job : jobs_) {
      if (job.phase == Job::Phase::running) found.push_back(&job);
    }
    return found;
  }

  bool is_done_after_coverage() {
    if (conclusion_.coverage->is_safe && !problem_.settings().prefers_invariants) return true;
    if (!since_coverage_) {
      since_coverage_.emplace();
      // Short turns again, so that each stage gets one.
      for (Job& job : jobs_) job.round = 0;
    }
    return spent_after_coverage_ >= work_after_coverage ||
           since_coverage_->seconds() >= WorkClock::processor_limit(work_after_coverage);
  }

  void fill_cores() {
    const bool is_early = since_start_.seconds() < slicing_.seconds_alone;
    const std::size_t cores = is_early ? 1 : problem_.settings().cores;
    while (conclusion_.has_open_checks() && running().size() < cores) {
      Job* job = deadline_.has_passed() ? next_to_wind_up() : next_in_turn();
      if (!job) return;
      give_turn(*job);
    }
  }

  // The earliest round first, and within a round the order of the table.
  Job* next_in_turn() {
    Job* next = nullptr;
    for (Job& job : jobs_) {
      if (job.wants_turn() && (!next || job.round < next->round)) next = &job;
    }
    return next;
  }

  // A stage that is out of time may still have a partial result.
  Job* next_to_wind_up() {
    if (deadline_.shifted(seconds_of_grace).has_passed()) return nullptr;
    const auto job = std::ranges::find(jobs_, Job::Phase::suspended, &Job::phase);
    if (job == jobs_.end()) return nullptr;
    job->is_stale = false;
    return &*job;
  }

  void give_turn(Job& job) {
    const double growth = std::pow(slicing_.growth * job.stage.weight_growth, job.round++);
    const double slice = std::min(job.stage.weight * slicing_.first_slice * growth, longest_slice);
    job.slice = since_coverage_ ? slice : 0;
    job.turn = {};
    if (job.phase == Job::Phase::suspended && !job.is_stale) {
      job.process->send(Wire::encode(slice));
      job.phase = Job::Phase::running;
    } else {
      start(job, slice);
    }
  }

  void start(Job& job, double slice) {
    job.process.reset();
    job.is_stale = false;
    job.polled = log_.size();
    if (job.stage.needs == Needs::solver && !has_z3_) has_z3_ = preload_z3();
    const auto work = [&](const ParentLink& parent) {
      SlicedClock clock(parent, slice, slicing_.is_preemptive);
      // This is the child's own copy of the conclusion.
      Channel channel(parent, std::move(conclusion_), deadline_.metered_by(clock));
      job.stage.run(problem_, channel);
    };
    try {
      job.process = std::make_unique<Coprocess>(work, deadline_.shifted(seconds_of_grace));
      job.phase = Job::Phase::running;
    } catch (const std::system_error& error) {
      conclusion_.note_end(job.stage.name, {IsolatedResult::End::crashed, {}, error.what()});
      job.phase = Job::Phase::dropped;
    }
  }

  void attend() {
    const std::vector<Job*> jobs = running();
    std::vector<Child*> children;
    children.reserve(jobs.size());
    for (Job* job : jobs) children.push_back(&job->process->child());
    Child::attend(children);
    for (Job* job : jobs) {
      while (const auto message = job->process->receive()) serve(*job, *message);
      if (!job->process->child().has_ended()) continue;
      const IsolatedResult result = job->process->result();
      conclusion_.note_end(job->stage.name, result);
      const bool has_finished = result.end == IsolatedResult::End::finished;
      leave(*job, has_finished ? Job::Phase::finished : Job::Phase::dropped);
    }
  }

  void serve(Job& job, std::string_view message) {
    switch (static_cast<Request>(message[0])) {
      case Request::publish: return take_in(job, Wire::decode<Finding>(message.substr(1)));
      case Request::poll: return answer_poll(job);
      case Request::yield: return leave(job, Job::Phase::suspended);
    }
  }

  void take_in(const Job& source, Finding finding) {
    // What arrives after the answer would only make the output depend on the clock.
    if (!conclusion_.has_open_checks() && !log_.empty()) return;
    const bool is_forward = finding.is_forward;
    log_.push_back({source.row, summary_of(finding)});
    const Conclusion::News news = conclusion_.add(source.stage.name, std::move(finding));
    for (Job& job : jobs_) {
      if (&job == &source) continue;
      if (job.stage.restart == Restart::on_any_news) {
        job.is_stale |= news.has_invariants || news.closes_checks;
      } else if (job.stage.restart == Restart::on_forward_invariants) {
        job.is_stale |= news.has_invariants && is_forward;
      }
    }
  }

  void answer_poll(Job& job) {
    std::vector<LogEntry> news;
    for (; job.polled < log_.size(); ++job.polled) {
      if (log_[job.polled].row != job.row) news.push_back(log_[job.polled]);
    }
    job.process->send(Wire::encode(news));
  }

  void leave(Job& job, Job::Phase phase) {
    if (job.phase == Job::Phase::running) conclusion_.add_time(job.stage.name, job.turn.seconds());
    if (phase == Job::Phase::suspended) spent_after_coverage_ += job.slice;
    job.phase = phase;
    if (phase != Job::Phase::suspended) job.process.reset();
  }

  // Resident sizes count shared pages many times, so they only tell when to look closely.
  void enforce_memory_limit() {
    if (!memory_limit_) return;
    std::uint64_t resident = 0;
    for (Job& job : jobs_) resident += job.process ? job.process->child().last_weight() : 0;
    if (resident <= *memory_limit_ / 2 || !next_weighing_.has_passed()) return;
    const Stopwatch weighing;
    std::uint64_t total = proportional_bytes(getpid());
    std::pair<std::uint64_t, Job*> largest{0, nullptr};
    for (Job& job : jobs_) {
      if (!job.process) continue;
      const std::uint64_t bytes = proportional_bytes(job.process->child().id());
      total += bytes;
      if (bytes > largest.first) largest = {bytes, &job};
    }
    // Weighing takes at most a tenth of the time.
    next_weighing_ = Deadline::after(10 * weighing.seconds());
    if (total <= *memory_limit_ || !largest.second) return;
    conclusion_.note_end(largest.second->stage.name, {IsolatedResult::End::out_of_memory});
    leave(*largest.second, Job::Phase::dropped);
  }

  const Problem& problem_;
  const Deadline& deadline_;
  Conclusion& conclusion_;
  const Slicing& slicing_;
  std::deque<Job> jobs_;
  std::vector<LogEntry> log_;
  const Stopwatch since_start_;
  std::optional<Stopwatch> since_coverage_;
  double spent_after_coverage_ = 0;
  const std::optional<std::uint64_t> memory_limit_ = memory_limit();
  Deadline next_weighing_ = Deadline::after(0);
  bool has_z3_ = false;
};

}  // namespace

void run_stages(const std::vector<Stage>& stages, const Problem& problem, const Deadline& deadline,
                Conclusion& conclusion, const Slicing& slicing) {
  assert(problem.settings().cores > 0);
  if (stages.empty()) {
    conclusion.notes.emplace_back().text = "no chosen stage applies to this input";
  }
  Scheduler(stages, problem, deadline, conclusion, slicing).run();
  conclusion.prove_by_coverage();
}

}  // namespace polycert
