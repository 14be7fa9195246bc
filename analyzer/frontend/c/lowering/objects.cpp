#include "analyzer/frontend/c/lowering/objects.hpp"

#include <fmt/format.h>
#include <llvm/TargetParser/Triple.h>

#include "analyzer/frontend/c/module/queries.hpp"
#include "analyzer/frontend/c/refusal.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

constexpr std::uint64_t largest_alignment = 16;

// What `malloc` promises.
std::uint64_t heap_alignment(const Program& program) {
  if (program.layout().getPointerSize() > 4 || Triple(program.module.getTargetTriple()).isX86())
    return 16;
  return program.layout().getABIIntegerTypeAlignment(64).value();
}

// Arrays of `.w` cost only the cells that are used.
Number pool_length() { return Integer::power_of_two(62); }
Range naturals() { return Range::of_bits(128, false); }

// The guesses that the lowering itself relies on.
bool is_well_formed(const Object& guess, const DataLayout& layout) {
  std::uint64_t end = 0;
  for (const Segment& segment : guess.segments) {
    if (segment.begin < end || segment.end <= segment.begin || !std::has_single_bit(segment.cell) ||
        segment.cell > 16 || (segment.end - segment.begin) % segment.cell != 0 ||
        segment.shape.unit != 1) {
      return false;
    }
    end = segment.end;
  }
  const bool is_whole =
      guess.segments.empty() || (guess.segments.size() == 1 && guess.segments[0].begin == 0);
  if ((guess.is_pooled || !guess.size) && !is_whole) return false;
  if (const auto* global = dyn_cast<GlobalVariable>(guess.site)) {
    Type* type = global->getValueType();
    return !guess.is_pooled &&
           guess.size == (type->isSized() ? layout.getTypeAllocSize(type).getFixedValue() : 0);
  }
  // The sizes of the others are checked when they are made.
  return !isa<Function>(guess.site) || (!guess.is_pooled && guess.size == 0);
}

}  // namespace

Objects::Objects(Code& code, const Program& program, const Guesses& guesses)
    : code_(code),
      program_(program),
      guesses_(guesses),
      id_bits_(std::bit_width(guesses.objects().size() | 1)) {
  if (id_bits_ > most_id_bits) throw std::logic_error("there are too many objects");
  for (const Object& guess : guesses.objects()) {
    if (!is_well_formed(guess, program.layout()) ||
        !ids_.emplace(guess.site, ids_.size() + 1).second) {
      throw std::logic_error("the layout of '" + guess.name + "' is malformed");
    }
    declare(guess);
  }
}

const Storage& Objects::at(const Value& site) const { return storages_[ids_.at(&site) - 1]; }

std::vector<std::string> Objects::names() const {
  std::vector<std::string> names{""};
  for (const Object& object : guesses_.objects()) names.push_back(object.name);
  names.resize(std::size_t{1} << id_bits_);
  return names;
}

Start Objects::start_of(const Storage& storage, Input& input) const {
  if (const auto* global = dyn_cast<GlobalObject>(storage.site)) {
    const bool is_unsized = global->getValueType()->isArrayTy() && storage.size == 0;
    if (global->hasExternalWeakLinkage() || (global->isDeclaration() && is_unsized)) {
      throw Refusal{program_.sources.message(
          program_.start,
          "'" + c_name_of(*global) +
              "' is weak or has no length, and no file defines it; --link adds files")};
    }
    input.kind = Input::Kind::external;
    return global->isDeclaration() ? Start::arbitrary : Start::given;
  }
  if (storage.is_heap() && marker_of(*storage.site) != Marker::allocate) {
    input.kind = Input::Kind::parameter;
    return Start::arbitrary;
  }
  input.kind = Input::Kind::uninitialized;
  if (!storage.is_heap()) return Start::unwritten;
  const auto* mode = cast<ConstantInt>(cast<CallInst>(storage.site)->getArgOperand(1));
  if (mode->isZero()) return Start::unwritten;
  if (mode->isOne()) return Start::given;
  input.kind = Input::Kind::external;
  return Start::arbitrary;
}

void Objects::declare(const Object& guess) {
  Storage& storage = storages_.emplace_back(
      Storage{static_cast<ObjectId>(storages_.size() + 1), guess.site, guess.size});
  storage.is_pooled = guess.is_pooled;
  const auto* global = dyn_cast<GlobalVariable>(guess.site);
  const auto* local = dyn_cast<AllocaInst>(guess.site);
  storage.is_read_only = global != nullptr && global->isConstant();
  storage.alignment = storage.is_heap()
                          ? heap_alignment(program_)
                          : guess.site->getPointerAlignment(program_.layout()).value();
  const auto companion = [&](const char* suffix) {
    return code_.global(
        {.name = guess.name + suffix, .is_temporary = suffix != std::string_view("_bytes")});
  };
  const bool is_made_by_program =
      storage.is_heap() || (local != nullptr && !local->isStaticAlloca());
  if (storage.is_pooled || storage.is_heap() || (local != nullptr && is_captured(*local)))
    storage.life = companion("_life");
  if (storage.is_pooled || !storage.size) storage.bytes = companion("_bytes");
  if (storage.is_pooled) {
    storage.starts = companion("_starts");
    storage.top = companion("_top");
  } else if (is_made_by_program) {
    storage.is_alive = companion("_is_alive");
  }
  Cells::Plan plan{.function = local != nullptr ? c_name_of(*local->getFunction()) : "",
                   .has_shadow = guess.has_shadow,
                   .is_pooled = guess.is_pooled,
                   .is_little_endian = program_.layout().isLittleEndian()};
  plan.start = start_of(storage, plan.input);
  for (const Segment& segment : guess.segments) {
    plan.segment = segment;
    plan.input.name = segment.name;
    plan.input.address = {guess.name, static_cast<std::int64_t>(segment.begin), segment.cell};
    plan.is_array =
        storage.is_pooled || !storage.size || segment.end - segment.begin > segment.cell;
    storage.segments.emplace_back(code_, plan);
  }
}

void Objects::start_program() const {
  for (const Storage& storage : storages_) {
    if (!storage.life.empty()) code_.assign(storage.life, storage.is_pooled ? 0 : storage.id);
    if (!storage.is_alive.empty()) code_.assign(storage.is_alive, 0);
    if (storage.is_pooled) {
      code_.assign(storage.top, 0);
      for (const std::string& table : {storage.bytes, storage.starts}) {
        code_.line(fmt::format("array {}[{}] := []", table, pool_length().text()));
      }
      for (const Cells& cells : storage.segments) cells.reset(pool_length());
    } else if (isa<GlobalVariable>(storage.site) && !storage.segments.empty()) {
      const std::vector<std::vector<Scalar>> given = initial_cells(program_, *this, storage);
      for (const auto [cells, first] : zip(storage.segments, given))
        cells.reset(cells_in(sole_instance(storage), cells), first);
    }
  }
}

Number Objects::life_of(const Storage& storage) const {
  return storage.life.empty() ? Number(storage.id) : Number(storage.life, {1, naturals().high});
}

Number Objects::id_in(const Number& life) const {
  if (life.is_constant()) return life.constant() % Integer::power_of_two(id_bits_);
  return {fmt::format("unsigned({}, {})", life.text(), id_bits_),
          {0, Integer::power_of_two(id_bits_)}};
}

Instance Objects::sole_instance(const Storage& storage) const {
  return {storage, storage.size ? Number(*storage.size) : Number(storage.bytes, naturals()), 0};
}

Scalar Objects::address_of(const Storage& storage) const {
  return {pointer_width(), 0, life_of(storage), 0, storage.id, true};
}

Number Objects::cells_in(const Instance& instance, const Cells& cells) const {
  const Segment& segment = cells.segment();
  if (instance.storage.size) return (segment.end - segment.begin) / segment.cell;
  // More than enough, and linear.
  return instance.size;
}

void Objects::reset(const Storage& storage, const Number& life, const Number& size) const {
  if (!storage.is_pooled) {
    for (const Cells& cells : storage.segments)
      cells.reset(cells_in(sole_instance(storage), cells));
    return;
  }
  // No life has used the cells from the top on.
  code_.line(fmt::format("{}[{}] := {}", storage.starts,
                         shifted_right(code_, life, id_bits_).text(), storage.top));
  const unsigned cell = storage.segments.empty() ? 1 : storage.segments[0].segment().cell;
  code_.assign(storage.top, Number(storage.top, naturals()) +
                                shifted_right(code_, size, std::countr_zero(cell)) + 1);
}

Number Objects::begin_life(const Storage& storage, const Number& size) const {
  if (storage.size) code_.guess(equal(size, *storage.size), "an object of an unexpected size");
  if (storage.is_pooled) {
    const Number count(storage.life, naturals());
    code_.assign(storage.life, count + 1);
    code_.line(fmt::format("{}[{}] := {}", storage.bytes, storage.life, (size + 1).text()));
    const Number serial = count.times(Integer::power_of_two(id_bits_));
    reset(storage, serial, size);
    return code_.copy(serial + storage.id);
  }
  if (!storage.is_alive.empty()) {
    code_.guess(equal(Number(storage.is_alive, {0, 1}), 0),
                "an allocation that is repeated while its object lives");
    code_.assign(storage.is_alive, 1);
  }
  if (!storage.size) code_.assign(storage.bytes, size);
  reset(storage, life_of(storage), size);
  return life_of(storage);
}

void Objects::end_life(const Storage& storage, const Number& life) const {
  if (storage.is_pooled) {
    return code_.line(
        fmt::format("{}[{}] := 0", storage.bytes, shifted_right(code_, life, id_bits_).text()));
  }
  if (!storage.life.empty())
    code_.assign(storage.life, life_of(storage) + Integer::power_of_two(id_bits_));
  if (!storage.is_alive.empty()) code_.assign(storage.is_alive, 0);
}

// Whether a `char` array may hold an `int` is the compiler's choice. Where the processor does not
// mind, it is taken to, and a note says so.
bool Objects::is_aligned(const Storage& storage, unsigned alignment) const {
  if (storage.alignment >= alignment) return true;
  const Triple target(program_.module.getTargetTriple());
  if (!target.isX86() && !target.isAArch64()) return false;
  code_.note("'" + guesses_.objects()[storage.id - 1].name +
             "' is taken to be aligned for this access, which its declaration does not promise");
  return true;
}

Number Objects::alignment_of(const Scalar& pointer) const {
  if (pointer.known != 0) return storages_[pointer.known - 1].alignment;
  // A plain number's low bits are its own.
  Number alignment = code_.compute(std::to_string(largest_alignment), {1, largest_alignment});
  for (const Storage& storage : storages_) {
    const bool may_be_pointed_to = !storage.life.empty() || isa<GlobalObject>(storage.site);
    if (storage.alignment >= largest_alignment || !may_be_pointed_to) continue;
    code_.when(equal(id_in(pointer.object), storage.id),
               [&] { code_.assign(alignment.operand(), storage.alignment); });
  }
  return alignment;
}

void Objects::dispatch(const Scalar& pointer, const std::vector<ObjectId>& candidates,
                       const std::function<bool(const Storage&)>& is_wanted,
                       const std::function<void(const Instance&)>& found,
                       const std::function<void()>& otherwise) const {
  if (pointer.known != 0) {
    const Storage& storage = storages_[pointer.known - 1];
    return is_wanted(storage) ? found(sole_instance(storage)) : otherwise();
  }
  const std::string done = code_.label();
  std::vector<std::string> excuses{equal(pointer.object, 0).operand()};
  for (const ObjectId id : candidates) {
    const Storage& storage = storages_.at(id - 1);
    const Number is_this = equal(id_in(pointer.object), id);
    if (!is_wanted(storage) || !storage.life.empty()) excuses.push_back(is_this.operand());
    if (!is_wanted(storage)) continue;
    const std::string next = code_.label();
    code_.jump(next, !(storage.is_pooled ? is_this : equal(pointer.object, life_of(storage))));
    if (storage.is_pooled) {
      const std::string life = shifted_right(code_, pointer.object, id_bits_).text();
      const Number size = code_.compute(storage.bytes + "[" + life + "]", naturals()) - 1;
      code_.jump(next, less(size, 0));
      found({storage, size.within(naturals()),
             code_.compute(storage.starts + "[" + life + "]", naturals())});
    } else {
      found(sole_instance(storage));
    }
    code_.jump(done);
    code_.place(next);
  }
  if (!pointer.object.is(0)) {
    code_.guess({fmt::format("({})", fmt::join(excuses, " | ")), {0, 1}},
                "a pointer to an object that it was not expected to reach");
  }
  otherwise();
  code_.place(done);
}

}  // namespace polycert::c
