#include "trusted/w/expansion.hpp"

#include <fmt/core.h>

#include <charconv>
#include <stdexcept>
#include <unordered_set>

#include "trusted/base/limits.hpp"

namespace certcheck::w {

namespace {

// The index of the call that has this ordinal, which must be spelled in the usual way.
std::optional<unsigned> call_numbered(std::string_view digits) {
  unsigned ordinal = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), ordinal);
  if (ordinal == 0 || std::to_string(ordinal) != digits) return std::nullopt;
  return ordinal - 1;
}

}  // namespace

// Depth first, without recursion, since a chain of calls can be as long as the program.
Expansion expand(const Program& program) {
  struct Visit {
    unsigned copy;
    size_t next = 0;  // Of its instructions.
  };
  Expansion copies = {Copy()};
  std::vector<Visit> chain = {{0}};
  std::vector<std::optional<unsigned>> open_copies(program.procedures.size());
  size_t statements = 0;

  while (!chain.empty()) {
    const unsigned current = chain.back().copy;
    const std::vector<Instruction>& code = program.procedures[copies[current].procedure].code;
    if (chain.back().next == code.size()) {
      open_copies[copies[current].procedure].reset();
      chain.pop_back();
      continue;
    }
    const Instruction& instruction = code[chain.back().next++];
    if (instruction.begins_step && current > 0) ++statements;
    if (statements > limits::kExpandedStatements) {
      throw std::length_error(fmt::format("the calls expand past the limit of {} statements",
                                          limits::kExpandedStatements));
    }
    if (instruction.action != Action::Call) continue;

    const unsigned callee = program.calls[instruction.index].callee;
    std::optional<unsigned>& open = open_copies[callee];
    if (open) {
      copies[*open].is_reentered = true;
    } else {
      open = copies.size();
      copies.push_back({callee});
      chain.push_back({*open});
    }
    copies[current].entered[instruction.index] = *open;
  }
  return copies;
}

PointNames::PointNames(const Program& program, const Expansion& expansion) : expansion_(expansion) {
  for (unsigned index = 0; index < program.places.size(); ++index) {
    const Place& place = program.places[index];
    if (!place.name.empty()) places_[{place.procedure, place.name}] = index;
  }
}

std::optional<Point> PointNames::find(std::string_view name) const {
  size_t end = name.find('@');
  const std::string_view place_name = name.substr(0, end);
  unsigned copy = 0;
  while (end != std::string_view::npos) {
    name.remove_prefix(end + 1);
    end = name.find('@');
    const std::optional<unsigned> call = call_numbered(name.substr(0, end));
    const std::map<unsigned, unsigned>& entered = expansion_[copy].entered;
    if (!call || !entered.contains(*call) || entered.at(*call) <= copy) return std::nullopt;
    copy = entered.at(*call);
  }
  const auto place = places_.find({expansion_[copy].procedure, place_name});
  if (place == places_.end()) return std::nullopt;
  return Point{copy, place->second};
}

std::vector<Term> globals_written_by(unsigned procedure, const Program& program) {
  std::unordered_set<Term> written;
  std::unordered_set<unsigned> reached = {procedure};
  std::vector<unsigned> waiting = {procedure};
  while (!waiting.empty()) {
    const Procedure& next = program.procedures[waiting.back()];
    waiting.pop_back();
    for (const Instruction& instruction : next.code) {
      if (instruction.variable != nullptr) written.insert(instruction.variable);
      if (instruction.action != Action::Call) continue;
      const Call& call = program.calls[instruction.index];
      written.insert(call.targets.begin(), call.targets.end());
      const bool is_new = reached.insert(call.callee).second;
      if (is_new) waiting.push_back(call.callee);
    }
    for (const auto* group : {&next.parameters, &next.results, &next.locals}) {
      for (const Term scalar : *group) written.erase(scalar);
    }
  }
  std::vector<Term> globals(written.begin(), written.end());
  sort_by_id(globals);
  return globals;
}

}  // namespace certcheck::w
