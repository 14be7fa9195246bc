#include "analyzer/frontend/c/order.hpp"

#include <algorithm>
#include <map>

namespace polycert::c {

namespace {

using Kind = Line::Kind;

constexpr std::size_t most_permuted = 4;

// The operands that share an object with another, one of the two writing it. Operand i made the
// accesses from starts[i] to starts[i + 1].
std::vector<std::size_t> entangled(const std::vector<Access>& accesses,
                                   const std::vector<std::size_t>& starts) {
  const auto operand_of = [&](std::size_t access) -> std::size_t {
    return std::ranges::upper_bound(starts, access) - starts.begin() - 1;
  };
  // An event is a call, or one access outside calls. An operand with one is never interleaved.
  std::map<std::size_t, std::size_t> first_access;
  for (std::size_t write = starts.front(); write < starts.back(); ++write) {
    if (!accesses[write].is_write) continue;
    const Object& object = *accesses[write].object;
    for (std::size_t other = starts.front(); other < starts.back(); ++other) {
      if (accesses[other].object != &object || operand_of(other) == operand_of(write)) continue;
      const bool is_undefined = !object.length && accesses[write].call + accesses[other].call == 0;
      for (const std::size_t access : {write, other}) {
        const std::size_t first =
            first_access.try_emplace(operand_of(access), access).first->second;
        const std::uint32_t call = accesses[access].call;
        // The read and the write of `x++` or `x += 1` are one event.
        const bool is_one_update = std::max(first, access) - std::min(first, access) == 1 &&
                                   accesses[std::max(first, access)].is_write &&
                                   !accesses[std::min(first, access)].is_write &&
                                   accesses[first].object == &object;
        const bool is_same_event =
            call == accesses[first].call && (call != 0 || first == access || is_one_update);
        if (is_undefined || !is_same_event || first_access.size() > most_permuted) {
          throw TangledOrder{object.name};
        }
      }
    }
  }
  std::vector<std::size_t> operands;
  operands.reserve(first_access.size());
  for (const auto& [operand, access] : first_access) operands.push_back(operand);
  return operands;
}

}  // namespace

std::vector<Operand> in_any_order(Code& code, Memory& memory,
                                  const std::vector<Evaluation>& evaluations) {
  const std::size_t first_line = code.size();
  std::vector<Operand> results;
  std::vector<std::size_t> starts{memory.accesses.size()};
  for (const Evaluation& evaluate : evaluations) {
    results.push_back(evaluate());
    starts.push_back(memory.accesses.size());
  }
  std::vector<std::size_t> order = entangled(memory.accesses, starts);
  if (order.empty()) return results;

  code.cut(first_line);
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!std::ranges::binary_search(order, i)) results[i] = evaluations[i]();
  }
  for (const std::size_t i : order) {
    if (results[i].value) results[i].value->expr = Expr::variable(code.temporary());
  }
  std::int64_t count = 1;
  for (std::size_t n = 2; n <= order.size(); ++n) count *= n;
  const Value choice =
      code.input({Expr::variable(code.temporary()), 0, count - 1}, Input::Kind::order, {});
  for (std::int64_t which = 0; which < count; ++which) {
    if (which + 1 < count) code.add(Kind::if_then, choice.equals(which));
    for (const std::size_t i : order) {
      const std::optional<Value> value = evaluations[i]().value;
      if (value) code.assign(results[i].value->expr.var(), value->expr);
    }
    if (which + 1 < count) code.add(Kind::otherwise);
    std::ranges::next_permutation(order);
  }
  for (std::int64_t which = 1; which < count; ++which) code.add(Kind::fi);
  // To an enclosing expression, the operands were evaluated once.
  memory.accesses.resize(starts.back());
  return results;
}

}  // namespace polycert::c
