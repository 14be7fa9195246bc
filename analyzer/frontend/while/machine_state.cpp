#include "analyzer/frontend/while/machine_state.hpp"

#include <cassert>

#include "analyzer/frontend/while/functions.hpp"

namespace polycert::w {

namespace {

using End = RunResult::End;

// In arrays, and again in interrupted activations: 2 GB each.
constexpr std::size_t most_words = std::size_t{1} << 27;

bool relates(Opcode opcode, const Integer& a, const Integer& b) {
  switch (opcode) {
    case Opcode::less:
    case Opcode::jump_less: return a < b;
    case Opcode::less_equal:
    case Opcode::jump_less_equal: return a <= b;
    case Opcode::equal:
    case Opcode::jump_equal: return a == b;
    case Opcode::not_equal:
    case Opcode::jump_not_equal: return a != b;
    case Opcode::greater_equal:
    case Opcode::jump_greater_equal: return a >= b;
    case Opcode::greater:
    case Opcode::jump_greater: return a > b;
    case Opcode::both: return a != 0 && b != 0;
    case Opcode::nand: return a == 0 || b == 0;
    default: return a != 0 || b != 0;
  }
}

}  // namespace

MachineState::MachineState(const Program& program, const Bytecode& code)
    : program_(program),
      code_(code),
      array_numbers_(program.names.size()),
      registers_(code.registers),
      activations_(program.procedures.size()) {
  for (const auto& [place, value] : code.constants) registers_[place] = pool_.word_of(value);
  for (const std::vector<Integer>& table : program.tables) {
    std::vector<Word>& words = tables_.emplace_back();
    for (const Integer& value : table) words.push_back(pool_.word_of(value));
  }
  pool_.make_permanent();
  for (Var var = 0; var < program.names.size(); ++var) {
    if (program.names[var].is_array) {
      array_numbers_[var] = arrays_.size();
      arrays_.emplace_back();
    } else if (!program.names[var].is_local) {
      global_scalars_.push_back(var);
    }
  }
}

void MachineState::start_run(const InputSource& input) {
  for (const Var var : global_scalars_) registers_[var] = unwritten();
  for (PagedArray& array : arrays_) array.declare(0, nullptr, no_statement);
  cells_held_ = 0;
  for (const std::uint32_t address : calls_) {
    activations_[program_.calls[code_.instructions[address].b].procedure] = 0;
  }
  calls_.clear();
  saved_.clear();
  input_ = &input;
  result_ = {};
  has_ended_ = false;
}

void MachineState::stop(End end) {
  if (!std::exchange(has_ended_, true)) result_.end = end;
}

void MachineState::check(bool holds, CheckKind kind, Position at) {
  if (holds || has_ended_) return;
  result_.failed = {at, kind};
  stop(End::failed);
}

Word MachineState::input(TermId site, const Integer& index, StatementId unwritten_by) {
  if (has_ended_) return 0;
  const InputRequest request = request_for(program_, site, index, statement_, unwritten_by);
  const std::optional<Integer> value = (*input_)(request);
  if (!value || !program_.word.contains(*value)) {
    stop(End::no_input);
    return 0;
  }
  if (request.range != nullptr && !request.range->contains(*value)) stop(End::assumed_away);
  return pool_.word_of(result_.inputs.emplace_back(*value));
}

Word MachineState::read(Register place, TermId site) {
  Word& word = registers_[place];
  if (is_unwritten(word)) {
    check(!program_.is_strict, CheckKind::uninitialized, program_.terms[site].at);
    word = input(site, 0, unwritten_by(word));
  }
  return word;
}

Integer MachineState::compute(Opcode opcode, const Term& term, const Integer& a, const Integer& b) {
  if (opcode >= Opcode::less && opcode <= Opcode::either) return relates(opcode, a, b) ? 1 : 0;
  switch (opcode) {
    case Opcode::move: return a;
    case Opcode::add: return a + b;
    case Opcode::subtract: return a - b;
    case Opcode::multiply:
      if (a.bits() + b.bits() > largest_product_bits) stop(End::too_large);
      return has_ended_ ? 0 : a * b;
    case Opcode::quotient:
    case Opcode::remainder:
      check(program_.is_strict ? a >= 0 && b > 0 : b != 0, CheckKind::division, term.at);
      if (has_ended_) return 0;
      return opcode == Opcode::quotient ? a / b : a % b;
    case Opcode::wrapping_multiply:
      return compute(Opcode::general, term, compute(Opcode::multiply, term, a, b), 0);
    default: break;
  }
  const std::optional<Integer> value = value_of_function(term, a, b);
  if (!value) stop(End::too_large);
  return value.value_or(0);
}

// Null if the run ends here.
Word* MachineState::cell(Var name, const Integer& index, Position at) {
  PagedArray& cells = array(name);
  check(index >= 0 && index < cells.length(), CheckKind::bounds, at);
  if (cells_held_ > most_words) stop(End::too_large);
  if (has_ended_) return nullptr;
  cells_held_ -= cells.cells_held();
  Word* found = &cells.cell(index);
  cells_held_ += cells.cells_held();
  return found;
}

void MachineState::declare(const Integer& length) {
  const Statement& s = program_.statements[statement_];
  const std::vector<Word>* table = s.table ? &tables_[*s.table] : nullptr;
  check(length >= (table != nullptr ? std::ssize(*table) : 0), CheckKind::bounds, s.name_at);
  cells_held_ -= array(s.name).cells_held();
  array(s.name).declare(length, table, statement_);
}

void MachineState::require(bool holds) {
  const Statement& s = program_.statements[statement_];
  if (s.kind == Statement::Kind::assertion) check(holds, CheckKind::assertion, s.at);
  if (!holds) stop(End::assumed_away);
}

void MachineState::collect_garbage() {
  pool_.collect([&](const WordPool::Visit& visit) {
    for (Word& word : registers_) visit(word);
    for (Word& word : saved_) visit(word);
    for (PagedArray& cells : arrays_) {
      cells.for_each_written([&](const Integer& /*index*/, Word& word) { visit(word); });
    }
  });
}

bool MachineState::execute(std::uint32_t address) {
  if (pool_.is_crowded()) collect_garbage();
  const Instruction& i = code_.instructions[address];
  const Provenance& from = code_.provenance[address];
  const Term& term = program_.terms[from.term];
  statement_ = from.statement;
  if (i.opcode == Opcode::forget || i.opcode == Opcode::input) {
    registers_[i.c] =
        i.opcode == Opcode::forget ? unwritten(statement_) : input(from.term, 0, no_statement);
    return false;
  }
  const Integer a = value(i.a, from.a);
  switch (i.opcode) {
    case Opcode::require: require(a != 0); break;
    case Opcode::require_within: require(value(i.b, 0) <= a && a <= value(i.b + 1, 0)); break;
    case Opcode::fit: check(program_.word.contains(a), CheckKind::overflow, term.at); break;
    case Opcode::declare: declare(a); break;
    case Opcode::load:
      if (Word* found = cell(i.b, a, term.at)) {
        if (is_unwritten(*found)) *found = input(from.term, a, array(i.b).declared_by());
        registers_[i.c] = *found;
      }
      break;
    case Opcode::store: {
      const Word stored = read(i.b, from.b);
      if (Word* found = cell(i.c, a, program_.statements[statement_].name_at)) *found = stored;
      break;
    }
    default: {
      const Integer b = value(i.b, from.b);
      if (i.opcode > Opcode::general) return relates(i.opcode, a, b);
      registers_[i.c] = pool_.word_of(compute(i.opcode, term, a, b));
    }
  }
  return false;
}

void MachineState::call(std::uint32_t address) {
  if (calls_.size() == deepest_call || saved_.size() > most_words) return stop(End::too_large);
  const Instruction& i = code_.instructions[address];
  const std::uint32_t number = program_.calls[i.b].procedure;
  const Procedure& callee = program_.procedures[number];
  const std::span variables(registers_.data() + callee.first, callee.variables);
  if (activations_[number]++ > 0) saved_.insert(saved_.end(), variables.begin(), variables.end());
  std::copy_n(registers_.data() + i.a, callee.parameters, variables.begin());
  std::ranges::fill(variables.subspan(callee.parameters), unwritten());
  calls_.push_back(address);
}

std::uint32_t MachineState::leave(std::uint32_t address) {
  const std::uint32_t caller = calls_.back();
  const Call& call = program_.calls[code_.instructions[caller].b];
  const Procedure& callee = program_.procedures[call.procedure];
  calls_.pop_back();
  statement_ = code_.provenance[address].statement;
  results_.clear();
  for (std::size_t i = 0; i < call.targets.size(); ++i) {
    results_.push_back(read(callee.first + callee.parameters + i, callee.results[i]));
  }
  if (--activations_[call.procedure] > 0) {
    std::copy(saved_.end() - callee.variables, saved_.end(), registers_.begin() + callee.first);
    saved_.resize(saved_.size() - callee.variables);
  }
  for (std::size_t i = 0; i < results_.size(); ++i) registers_[call.targets[i]] = results_[i];
  return caller;
}

Memory MachineState::memory() {
  const std::size_t names = program_.names.size();
  Memory memory{std::vector<std::optional<Integer>>(names), std::vector<Memory::Array>(names),
                std::vector<StatementId>(names, no_statement)};
  const auto convert = [&](Word word, std::optional<Integer>& value, StatementId& by) {
    by = is_unwritten(word) ? unwritten_by(word) : no_statement;
    if (!is_unwritten(word)) value = pool_.value_of(word);
  };
  const auto convert_variable = [&](Var var) {
    convert(registers_[var], memory.scalars[var], memory.unwritten_by[var]);
  };
  std::ranges::for_each(global_scalars_, convert_variable);
  std::vector<bool> is_active(program_.procedures.size());
  auto saved = saved_.begin();
  for (const std::uint32_t address : calls_) {
    Memory::Frame& frame = memory.frames.emplace_back();
    frame.call = code_.provenance[address].statement;
    const std::uint32_t number = program_.calls[code_.instructions[address].b].procedure;
    const Procedure& callee = program_.procedures[number];
    for (Var var = callee.first; var < callee.first + callee.variables; ++var) {
      if (is_active[number]) {
        convert(*saved++, frame.scalars.emplace_back(), frame.unwritten_by.emplace_back());
      } else {
        convert_variable(var);
      }
    }
    is_active[number] = true;
  }
  for (Var var = 0; var < names; ++var) {
    if (!program_.names[var].is_array || array(var).declared_by() == no_statement) continue;
    const Statement& declaration = program_.statements[array(var).declared_by()];
    Memory::Array& copy = memory.arrays[var];
    copy.length = array(var).length();
    if (declaration.table) copy.table = &program_.tables[*declaration.table];
    memory.unwritten_by[var] = array(var).declared_by();
    array(var).for_each_written([&](const Integer& index, Word& word) {
      copy.cells.emplace_hint(copy.cells.end(), index, pool_.value_of(word));
    });
  }
  return memory;
}

}  // namespace polycert::w
