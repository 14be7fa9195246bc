#include "analyzer/logic/z3_context.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <stdexcept>
#include <string_view>
#include <thread>
#include <utility>

#include "analyzer/logic/z3_api.hpp"

namespace polycert {

// Z3's own timeout wakes a thread for each query, which costs more than most of our queries do.
class Z3Context::Watchdog {
 public:
  explicit Watchdog(Z3_context context) : thread_([this, context] { patrol(context); }) {}
  ~Watchdog() {
    {
      const std::lock_guard lock(mutex_);
      is_stopped_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }

  void watch(Z3_solver solver, const Deadline& deadline) {
    const std::lock_guard lock(mutex_);
    solver_ = solver;
    deadline_ = deadline;
  }

 private:
  void patrol(Z3_context context) {
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, std::chrono::milliseconds(10), [&] { return is_stopped_; })) {
      if (solver_ && deadline_.is_overdue()) Z3_solver_interrupt(context, solver_);
    }
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_stopped_ = false;
  Z3_solver solver_ = nullptr;
  Deadline deadline_;
  std::thread thread_;
};

namespace {

// What Z3's work costs on a work clock.
constexpr double seconds_per_context = 10e-3;
constexpr double seconds_per_query = 150e-6;
constexpr double seconds_per_step = 0.4e-6;

// Most of the time to make a context goes to page faults on 16 MiB of tables. They are rare if the
// tables come from a stretch of the heap that lies on huge pages.
void reserve_huge_pages() {
  constexpr int bytes = 24 << 20;
  mallopt(M_MMAP_THRESHOLD, bytes + (1 << 20));
  mallopt(M_TRIM_THRESHOLD, 4 * bytes);
  void* stretch = std::malloc(bytes);
  void* aligned = stretch;
  std::size_t space = bytes;
  if (stretch && std::align(1 << 16, 1, aligned, space)) madvise(aligned, space, MADV_HUGEPAGE);
  std::free(stretch);
}

Z3_context new_context() {
  reserve_huge_pages();
  Z3_config config = Z3_mk_config();
  Z3_context context = Z3_mk_context(config);
  Z3_del_config(config);
  if (!context) throw std::bad_alloc();
  Z3_set_error_handler(context, nullptr);
  return context;
}

}  // namespace

bool preload_z3() {
  try {
    find_in_z3("Z3_mk_context");
    return true;
  } catch (const std::runtime_error&) {
    return false;
  }
}

Z3Context::Z3Context() : context_(new_context()), watchdog_(std::make_unique<Watchdog>(context_)) {}

Z3Context::~Z3Context() {
  watchdog_.reset();
  if (step_counter_) Z3_solver_dec_ref(context_, step_counter_);
  Z3_del_context(context_);
}

void Z3Context::throw_on_error() const {
  const Z3_error_code code = Z3_get_error_code(context_);
  if (code == Z3_MEMOUT_FAIL) throw std::bad_alloc();
  if (code != Z3_OK) {
    throw std::runtime_error(std::string("Z3: ") + Z3_get_error_msg(context_, code));
  }
}

void Z3Context::watch(Z3_solver solver, const Deadline& deadline) {
  watchdog_->watch(solver, deadline);
}

void Z3Context::charge(const Deadline& deadline) {
  if (!deadline.is_metered()) return;
  const double start = step_counter_ ? 0 : seconds_per_context;
  const double before = std::exchange(steps_charged_, steps_taken());
  // The count has 32 bits in some versions, and wraps.
  const double steps = std::max(steps_charged_ - before, 0.);
  deadline.charge(start + seconds_per_query + seconds_per_step * steps);
}

// The count is the context's, and any solver's statistics have it. An empty one has few others.
double Z3Context::steps_taken() {
  if (!step_counter_) {
    step_counter_ = Z3_mk_simple_solver(context_);
    Z3_solver_inc_ref(context_, step_counter_);
  }
  Z3_stats statistics = Z3_solver_get_statistics(context_, step_counter_);
  if (!statistics) return steps_charged_;
  Z3_stats_inc_ref(context_, statistics);
  double steps = steps_charged_;
  for (unsigned i = 0; i < Z3_stats_size(context_, statistics); ++i) {
    if (std::string_view(Z3_stats_get_key(context_, statistics, i)) != "rlimit count") continue;
    steps = Z3_stats_is_uint(context_, statistics, i)
                ? Z3_stats_get_uint_value(context_, statistics, i)
                : Z3_stats_get_double_value(context_, statistics, i);
  }
  Z3_stats_dec_ref(context_, statistics);
  return steps;
}

}  // namespace polycert
