#include "smt/context.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <condition_variable>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <vector>

#include "smt/library.hpp"

namespace polycert::smt {

// Z3's own timeout wakes a thread for each query, which costs more than most of our queries do.
class Context::Watchdog {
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

  void watch(Z3_solver solver, Moment deadline) {
    const std::lock_guard lock(mutex_);
    solver_ = solver;
    deadline_ = deadline;
  }

 private:
  void patrol(Z3_context context) {
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, std::chrono::milliseconds(10), [&] { return is_stopped_; })) {
      if (solver_ && std::chrono::steady_clock::now() >= deadline_) {
        Z3_solver_interrupt(context, solver_);
      }
    }
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_stopped_ = false;
  Z3_solver solver_ = nullptr;
  Moment deadline_;
  std::thread thread_;
};

namespace {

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

Term quantified(Z3_context z3, bool is_forall, std::span<const Term> operands) {
  std::vector<Z3_app> bound;
  for (Term constant : operands.first(operands.size() - 1)) {
    bound.push_back(Z3_to_app(z3, constant));
  }
  return Z3_mk_quantifier_const(z3, is_forall, 0, bound.size(), bound.data(), 0, nullptr,
                                operands.back());
}

Term application(Z3_context z3, Op op, std::span<const Term> a) {
  switch (op) {
    case Op::add: return Z3_mk_add(z3, a.size(), a.data());
    case Op::subtract: return Z3_mk_sub(z3, a.size(), a.data());
    case Op::multiply: return Z3_mk_mul(z3, a.size(), a.data());
    case Op::div: return Z3_mk_div(z3, a[0], a[1]);
    case Op::mod: return Z3_mk_mod(z3, a[0], a[1]);
    case Op::negate: return Z3_mk_unary_minus(z3, a[0]);
    case Op::less: return Z3_mk_lt(z3, a[0], a[1]);
    case Op::less_equal: return Z3_mk_le(z3, a[0], a[1]);
    case Op::equal: return Z3_mk_eq(z3, a[0], a[1]);
    case Op::negation: return Z3_mk_not(z3, a[0]);
    case Op::conjunction: return a.empty() ? Z3_mk_true(z3) : Z3_mk_and(z3, a.size(), a.data());
    case Op::disjunction: return a.empty() ? Z3_mk_false(z3) : Z3_mk_or(z3, a.size(), a.data());
    case Op::ite: return Z3_mk_ite(z3, a[0], a[1], a[2]);
    case Op::select: return Z3_mk_select(z3, a[0], a[1]);
    case Op::store: return Z3_mk_store(z3, a[0], a[1], a[2]);
    default: return quantified(z3, op == Op::forall, a);
  }
}

}  // namespace

Context::Context() : context_(new_context()), watchdog_(std::make_unique<Watchdog>(context_)) {}

Context::~Context() {
  watchdog_.reset();
  Z3_del_context(context_);
}

Term Context::number(std::int64_t value) {
  return Z3_mk_int64(context_, value, Z3_mk_int_sort(context_));
}

Term Context::number(const std::string& digits) {
  return Z3_mk_numeral(context_, digits.c_str(), Z3_mk_int_sort(context_));
}

Term Context::truth(bool value) { return value ? Z3_mk_true(context_) : Z3_mk_false(context_); }

Term Context::constant(const std::string& name, Sort sort) {
  Z3_sort native = sort == Sort::boolean ? Z3_mk_bool_sort(context_) : Z3_mk_int_sort(context_);
  if (sort == Sort::array) native = Z3_mk_array_sort(context_, native, native);
  return Z3_mk_const(context_, Z3_mk_string_symbol(context_, name.c_str()), native);
}

Term Context::make(Op op, std::span<const Term> operands) {
  Term term = application(context_, op, operands);
  throw_on_error();
  return term;
}

std::optional<std::int64_t> Context::small_value(Term literal) const {
  if (const Z3_lbool truth = Z3_get_bool_value(context_, literal); truth != Z3_L_UNDEF) {
    return truth == Z3_L_TRUE ? 1 : 0;
  }
  std::int64_t value = 0;
  if (!Z3_get_numeral_int64(context_, literal, &value)) return std::nullopt;
  return value;
}

std::string Context::digits(Term literal) const {
  const char* text = Z3_get_numeral_string(context_, literal);
  throw_on_error();
  return text;
}

void Context::throw_on_error() const {
  const Z3_error_code code = Z3_get_error_code(context_);
  if (code == Z3_MEMOUT_FAIL) throw std::bad_alloc();
  if (code != Z3_OK)
    throw std::runtime_error(std::string("Z3: ") + Z3_get_error_msg(context_, code));
}

void Context::watch(Z3_solver solver, Moment deadline) { watchdog_->watch(solver, deadline); }

}  // namespace polycert::smt
