#include "analyzer/portfolio/sliced_clock.hpp"

#include <unistd.h>

#include <bit>
#include <cerrno>
#include <cmath>
#include <utility>

#include "analyzer/portfolio/protocol.hpp"

namespace polycert {

namespace {

// The process stops itself by waiting in the handler. A stop by SIGSTOP would make the kernel hang
// up the whole process group if the shell that started it exits.
constexpr int timer_signal = SIGVTALRM;
// Enough to write down the longest derivation.
constexpr double seconds_of_extension = 1;

void mask_timer(int how) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, timer_signal);
  pthread_sigmask(how, &signals, nullptr);
}

}  // namespace

SlicedClock::Uninterrupted::Uninterrupted() { mask_timer(SIG_BLOCK); }
SlicedClock::Uninterrupted::~Uninterrupted() { mask_timer(SIG_UNBLOCK); }

SlicedClock::SlicedClock(const ParentLink& parent, double first_slice, bool is_preemptive)
    : parent_(parent), granted_(first_slice) {
  if (!is_preemptive) return;
  const Uninterrupted guard;
  struct sigaction action {};
  action.sa_sigaction = on_timer;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigaction(timer_signal, &action, nullptr);
  // The signal must stop this thread, not the solver's watchdog.
  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event._sigev_un._tid = gettid();
  event.sigev_signo = timer_signal;
  event.sigev_value.sival_ptr = this;
  if (timer_t timer{}; timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer) == 0) timer_ = timer;
  set_timer(processor_limit(granted_));
}

SlicedClock::~SlicedClock() {
  std::signal(timer_signal, SIG_IGN);
  if (timer_) timer_delete(*timer_);
}

void SlicedClock::charge(double seconds) {
  work_ += seconds;
  if (work_ < granted_.load(std::memory_order_relaxed)) return;
  const Uninterrupted guard;
  while (work_ >= granted_) await_next_slice();
  set_timer(processor_limit(granted_));
}

// Only once, so that answers that come to nothing cannot keep the other stages waiting.
void SlicedClock::extend_turn() {
  if (std::exchange(was_extended_, true)) return;
  const Uninterrupted guard;
  granted_ = granted_ + seconds_of_extension;
  set_timer(processor_limit(granted_));
}

void SlicedClock::on_timer(int /*signal*/, siginfo_t* details, void* /*context*/) {
  if (details->si_code != SI_TIMER) return;
  const int interrupted_errno = errno;
  static_cast<SlicedClock*>(details->si_value.sival_ptr)->preempt();
  errno = interrupted_errno;
}

// The charges have proved too low, so slices count in processor time until the work catches up.
void SlicedClock::preempt() {
  itimerspec left{};
  timer_gettime(*timer_, &left);
  const bool was_set_again = left.it_value.tv_sec > 0 || left.it_value.tv_nsec > 0;
  if (was_set_again) return;
  await_next_slice();
  while (processor_seconds() >= granted_) await_next_slice();
  set_timer(granted_);
}

void SlicedClock::await_next_slice() {
  const char request = static_cast<char>(Request::yield);
  parent_.send({&request, 1});
  std::array<char, sizeof(double)> answer{};
  parent_.receive_into(answer);
  granted_ = granted_ + std::bit_cast<double>(answer);
}

void SlicedClock::set_timer(double processor_time) const {
  if (!timer_) return;
  double whole = 0;
  const double fraction = std::modf(processor_time, &whole);
  const itimerspec moment{{}, {static_cast<time_t>(whole), static_cast<long>(fraction * 1e9)}};
  timer_settime(*timer_, TIMER_ABSTIME, &moment, nullptr);
}

}  // namespace polycert
