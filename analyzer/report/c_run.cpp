// The quick machine finds the inputs and the failure. The interpreter, which shows each statement,
// goes through the whole run only if that is short, and otherwise through its end.
#include "analyzer/report/c_run.hpp"

#include <unordered_map>

#include "analyzer/frontend/while/machine.hpp"
#include "analyzer/report/c_taint.hpp"
#include "analyzer/report/c_values.hpp"

namespace polycert {

namespace {

// In statements.
constexpr std::uint64_t longest_surveyed = 1'000'000;
constexpr std::uint64_t longest_tainted = 10'000'000;
constexpr std::uint64_t usual_tail = 4'000;
constexpr std::size_t deepest_arguments = 100;  // In calls.

bool is_on_same_line(const c::Origin& a, const c::Origin& b) {
  const auto is_same = [](const c::Location& p, const c::Location& q) {
    return p.file == q.file && p.at.line == q.at.line;
  };
  // The body of an assertion function is not shown, and that of a header's function is.
  return is_same(a.site, b.site) &&
         (is_same(a.written, b.written) ||
          (a.written.file == a.site.file && b.written.file == b.site.file));
}

class Replay {
 public:
  Replay(const c::Translation& translation, const w::Program& program,
         const std::vector<Integer>& inputs)
      : translation_(translation),
        program_(program),
        inputs_(inputs),
        values_(translation, program),
        machine_(program) {}

  CRun run() {
    take_inputs();
    if (run_.fails_guess) return std::move(run_);
    const auto approximated = std::ranges::find_if(run_.inputs, [](const CRun::Taken& taken) {
      return taken.input->kind == c::Input::Kind::approximation;
    });
    const bool needs_taint = approximated != run_.inputs.end();
    if (length_ <= (needs_taint ? longest_tainted : longest_surveyed)) {
      survey(needs_taint);
    } else if (needs_taint) {
      run_.rests_on = approximation_;
    }
    if (run_.counts()) trace();
    return std::move(run_);
  }

 private:
  const c::Origin& origin_at(w::StatementId id) const {
    return origin_of(translation_, program_.statements[id].at);
  }

  // The origin that says what an input stands for, if any does.
  const c::Origin* meaning_of(const w::InputRequest& request) const {
    if (request.unwritten_by != w::no_statement && origin_at(request.unwritten_by).input) {
      return &origin_at(request.unwritten_by);
    }
    return origin_at(request.statement).input ? &origin_at(request.statement) : nullptr;
  }

  void record(const w::InputRequest& request, const Integer& value) {
    const c::Origin* meaning = meaning_of(request);
    if (meaning == nullptr) return;
    if (meaning->input->kind == c::Input::Kind::approximation) approximation_ = meaning;
    CRun::Taken taken{&*meaning->input, &origin_at(request.statement), value};
    const w::Term& term = program_.terms[request.site];
    const w::Statement& statement = program_.statements[request.statement];
    if (term.kind == w::Term::Kind::cell) taken.index = request.index;
    if (term.kind != w::Term::Kind::input) {
      taken.float_bits = values_.float_bits_of(term.name);
    } else if (statement.kind == w::Statement::Kind::assign) {
      taken.float_bits = values_.float_bits_of(statement.name);
    }
    run_.inputs.push_back(std::move(taken));
  }

  void take_inputs() {
    std::size_t next = 0;
    const w::RunResult result = machine_.run(
        [&](const w::InputRequest& request) -> std::optional<Integer> {
          if (next == inputs_.size()) return std::nullopt;
          record(request, inputs_[next]);
          return inputs_[next++];
        },
        UINT64_MAX);
    assert(result.end == w::RunResult::End::failed);
    run_.failed = result.failed;
    run_.fails_guess = !is_from_c(translation_, result.failed);
    run_.step_count = length_ = result.steps;
    trace_start_ = length_ - std::min(length_, usual_tail);
  }

  // Whether this statement is the first on its line of the C.
  bool begins_step(w::StatementId id, const c::Origin*& current) const {
    const c::Origin& origin = origin_at(id);
    if (program_.statements[id].only_closes_a_block() || origin.site.at.line == 0) return false;
    const c::Origin* previous = std::exchange(current, &origin);
    return previous == nullptr || !is_on_same_line(*previous, origin);
  }

  void add_arguments_around(w::StatementId id, std::vector<const c::Argument*>& within) {
    const auto [known, is_new] = arguments_.try_emplace(id);
    const c::Location& place = origin_at(id).written;
    for (std::size_t i = 0; is_new && i < translation_.arguments.size(); ++i) {
      const c::Argument& argument = translation_.arguments[i];
      if (argument.first <= place && place <= argument.last) known->second.push_back(&argument);
    }
    within.insert(within.end(), known->second.begin(), known->second.end());
  }

  // Counts the steps, finds the calls and arguments that each input belongs to, and follows the
  // approximations.
  void survey(bool needs_taint) {
    Taint taint(program_);
    std::deque<std::uint64_t> starts;
    const c::Origin* current = nullptr;
    const w::Memory* state = nullptr;
    std::map<std::string_view, std::uint64_t> calls;  // Of the functions that write.
    std::map<w::StatementId, std::uint64_t> written_in;
    std::uint64_t done = 0;
    run_.step_count = 0;
    w::RunHooks hooks;
    hooks.input = [&, next = std::size_t{0},
                   taken = run_.inputs.begin()](const w::InputRequest& request) mutable {
      if (meaning_of(request) == nullptr) return inputs_[next++];
      const auto written = written_in.find(request.unwritten_by);
      if (written != written_in.end()) taken->call = written->second;
      std::vector<const c::Argument*>& within = (taken++)->within;
      if (state->frames.size() > deepest_arguments) return inputs_[next++];
      for (const w::Memory::Frame& frame : state->frames) add_arguments_around(frame.call, within);
      add_arguments_around(request.statement, within);
      return inputs_[next++];
    };
    hooks.before = [&](w::StatementId id, const w::Memory& memory) {
      state = &memory;
      if (begins_step(id, current)) {
        starts.push_back(done);
        if (++run_.step_count > Counterexample::most_steps) starts.pop_front();
      }
      if (const auto& input = origin_at(id).input;
          input && input->kind == c::Input::Kind::written) {
        if (program_.statements[id].kind == w::Statement::Kind::skip) ++calls[input->name];
        if (input->address) written_in[id] = calls[input->address->base];
      }
      ++done;
      if (!needs_taint || run_.rests_on != nullptr) return;
      run_.rests_on = taint.execute(program_.statements[id], origin_at(id));
      if (done == length_ && run_.rests_on == nullptr) {
        run_.rests_on = taint.of_check(program_.statements[id]);
      }
    };
    w::run(program_, hooks, UINT64_MAX);
    assert(done == length_);
    if (!starts.empty()) trace_start_ = starts.front();
  }

  // The lines that are running in the program's own functions, innermost first. The library's
  // code lies at the place of its call.
  std::vector<CRun::Call> stack(const w::Memory& memory, const c::Origin& origin) const {
    std::vector<CRun::Call> lines{{&origin}};
    for (auto frame = memory.frames.rbegin(); frame != memory.frames.rend(); ++frame) {
      const c::Origin& call = origin_at(frame->call);
      if (call.function.empty() || call.function.starts_with("__polycert_driver") ||
          lines.size() > Counterexample::most_calls) {
        break;
      }
      const c::Origin& inner = *lines.back().origin;
      const bool is_in_library = inner.written == call.written && inner.function != call.function;
      if (is_in_library) lines.pop_back();
      lines.push_back({&call, inner.function});
    }
    return lines;
  }

  void trace() {
    w::RunHooks hooks = w::replaying(inputs_);
    std::optional<w::Snapshot> start;
    if (const std::uint64_t overrun = 2 * program_.statements.size(); trace_start_ > overrun) {
      start = machine_.snapshot(machine_.run(hooks.input, trace_start_ - overrun));
    }
    const c::Origin* current = nullptr;
    std::uint64_t done = start ? start->so_far.steps : 0;
    hooks.before = [&](w::StatementId id, const w::Memory& memory) {
      if (done++ < trace_start_) return;
      const bool is_last = done == length_;
      if (!begins_step(id, current)) {
        // The last step shows the values with which the check fails.
        if (!is_last || run_.steps.empty()) return;
        run_.steps.pop_back();
      }
      const c::Origin& origin = origin_at(id);
      const std::vector<CRun::Call> lines = stack(memory, origin);
      std::vector<std::string_view> running;
      running.reserve(lines.size());
      for (const CRun::Call& line : lines) running.push_back(line.origin->function);
      run_.steps.push_back({&origin, values_.shown(memory, std::move(running))});
      if (run_.steps.size() > Counterexample::most_steps) run_.steps.pop_front();
      if (is_last) run_.calls.assign(lines.begin() + 1, lines.end());
    };
    if (start) {
      w::resume(program_, std::move(*start), hooks, UINT64_MAX);
    } else {
      w::run(program_, hooks, UINT64_MAX);
    }
  }

  const c::Translation& translation_;
  const w::Program& program_;
  const std::vector<Integer>& inputs_;
  const CValues values_;
  w::Machine machine_;
  CRun run_;
  std::uint64_t length_ = 0;  // In statements, as is the next.
  std::uint64_t trace_start_ = 0;
  const c::Origin* approximation_ = nullptr;  // The last that was taken.
  std::unordered_map<w::StatementId, std::vector<const c::Argument*>> arguments_;
};

}  // namespace

std::string CRun::Taken::name() const {
  return index ? cell_name(input->name, *index) : input->name;
}

CRun replay(const c::Translation& translation, const w::Program& program,
            const std::vector<Integer>& inputs) {
  return Replay(translation, program, inputs).run();
}

}  // namespace polycert
