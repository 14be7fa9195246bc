#include "analyzer/frontend/c/lowering/memory.hpp"

#include <numeric>

namespace polycert::c {
namespace {

constexpr unsigned deepest_havoc = 3;
constexpr const char* outside_layout = "an access that does not fit the cells of its object";

bool holds_data(const Storage& storage) { return !storage.is_function(); }

}  // namespace

void Memory::fail_pointer_check(const Scalar& pointer, const Number& is_allowed) const {
  if (!code_.checks(CheckKind::pointer)) {
    code_.guess(is_allowed || !equal(pointer.object, 0) || is_near_null(code_, pointer),
                "a pointer that is a plain number");
  }
  // It reads the offset, so that a report sees whether the failure rests on an approximation.
  const std::string offset = pointer.bits.operand();
  const Number never =
      pointer.bits.is_constant() ? 0 : Number("(" + offset + " < " + offset + ")", {0, 1});
  code_.check(CheckKind::pointer, is_allowed || never);
}

Scalar Memory::as_compared_with(const Place& a, const Place& b) const {
  const Number may_meet = !equal(a.pointer.object, b.pointer.object) &&
                          !is_near_null(code_, a.pointer) && !is_near_null(code_, b.pointer);
  if (may_meet.is(0)) return b.pointer;
  Scalar result = b.pointer;
  result.known = 0;
  result.object = code_.compute(b.pointer.object.text(), Range::of_objects());
  result.bits = code_.compute(b.pointer.bits.text(), Range::of_offsets());
  code_.when(may_meet, [&] {
    // A plain number, a dead pointer and one past its object may each be another object's address.
    const Number sure = code_.compute("0", {0, 2});
    for (const Place* side : {&a, &b}) {
      const Number& offset = side->pointer.bits;
      const auto found = [&](const Instance& instance) {
        const Number size = instance.storage.is_function() ? 1 : instance.size;
        code_.when(at_most(0, offset) && less(offset, size),
                   [&] { code_.assign(sure.operand(), sure + 1); });
      };
      objects_.dispatch(
          side->pointer, guesses_.targets_of(side->operand), [](const Storage&) { return true; },
          found, [] {});
    }
    code_.when(less(sure, 2), [&] {
      code_.when(
          code_.input({Input::Kind::approximation, "whether two addresses are equal"}, {0, 1}),
          [&] {
            code_.assign(result.object.operand(), a.pointer.object);
            code_.assign(result.bits.operand(), a.pointer.bits);
          });
    });
  });
  return result;
}

void Memory::access(const Place& place, unsigned bytes, bool writes, const Use& use) const {
  const Number offset = offset_of(code_, place.pointer) + place.offset;
  const auto otherwise = [&] {
    // A device's register has a constant address, which is not a null pointer plus a field.
    const Number is_null =
        place.pointer.object.is(0) ? equal(offset, 0) : is_near_null(code_, place.pointer);
    fail_pointer_check(place.pointer,
                       place.is_volatile ? equal(place.pointer.object, 0) && !is_null : 0);
  };
  objects_.dispatch(
      place.pointer, guesses_.targets_of(place.operand),
      [&](const Storage& storage) {
        return holds_data(storage) && !(writes && storage.is_read_only);
      },
      [&](const Instance& instance) { access(instance, place, offset, bytes, use); }, otherwise);
}

void Memory::access(const Instance& instance, const Place& place, const Number& offset,
                    unsigned bytes, const Use& use) const {
  const Storage& storage = instance.storage;
  const Number is_inside = at_most(0, offset) && at_most(offset + bytes, instance.size);
  code_.check(CheckKind::bounds, is_inside);
  const bool is_aligned = objects_.is_aligned(storage, place.alignment);
  code_.check(CheckKind::pointer, is_aligned ? is_multiple(offset, place.alignment) : 0);
  if (is_inside.is(0) || !use) return;
  const std::optional<std::size_t> chosen =
      guesses_.segment_of(storage.id, place.operand, place.offset);
  if (!chosen || bytes % storage.segments.at(*chosen).segment().cell != 0)
    return code_.guess(0, outside_layout);
  const Cells& cells = storage.segments[*chosen];
  const Segment& segment = cells.segment();
  if (segment.begin > 0) code_.guess(at_most(segment.begin, offset), outside_layout);
  if (storage.size && segment.end < *storage.size)
    code_.guess(at_most(offset + bytes, segment.end), outside_layout);
  const Number index = in_units(code_, offset - segment.begin, segment.cell);
  if (is_inside.is(1)) code_.state(index, index.range());
  use(cells, instance.first_cell + index);
}

Scalar Memory::load(const Place& place, unsigned bytes, bool is_raw) const {
  if (place.is_volatile) {
    access(place, bytes, false, nullptr);
    return {8 * bytes, code_.input({Input::Kind::volatile_read, "a volatile object"},
                                   Range::of_bits(8 * bytes, false))};
  }
  const auto read = [&](const Cells& cells, const Number& index) {
    Scalar value = cells.read(index, bytes);
    if (is_raw) return value;
    if (code_.checks(CheckKind::uninitialized) || value.undefined.is(0))
      return defined(code_, value);
    // The arbitrary value stays, so that two reads agree.
    code_.when(!equal(value.undefined, 0), [&] {
      const Range range =
          Range::of_bits(8 * bytes, cells.segment().shape.view != View::as_unsigned);
      cells.write(
          index, bytes,
          {8 * bytes, code_.input({Input::Kind::uninitialized, cells.segment().name}, range)});
    });
    value = cells.read(index, bytes);
    value.undefined = 0;
    return value;
  };
  Scalar result{8 * bytes};
  if (place.pointer.known != 0) {
    access(place, bytes, false,
           [&](const Cells& cells, const Number& index) { result = read(cells, index); });
    return result;
  }
  // Each object's code leaves its value in the same temporaries.
  std::array<std::string, 3> names{code_.temporary()};
  for (const ObjectId id : guesses_.targets_of(place.operand)) {
    for (const Cells& cells : objects_.all().at(id - 1).segments) {
      if (cells.segment().shape.may_point && names[1].empty())
        names[1] = code_.compute("0", {}).operand();
      if (cells.has_shadow() && is_raw && names[2].empty())
        names[2] = code_.compute("0", {}).operand();
    }
  }
  std::optional<Range> range;
  bool is_offset = true;
  access(place, bytes, false, [&](const Cells& cells, const Number& index) {
    const Scalar value = read(cells, index);
    range = range.value_or(value.bits.range()).join(value.bits.range());
    is_offset &= value.is_offset;
    code_.assign(names[0], value.bits);
    if (!value.object.is(0)) {
      code_.assign(names[1], value.object);
      result.object = {names[1], value.object.range()};
    }
    if (!value.undefined.is(0)) code_.assign(names[2], value.undefined);
  });
  if (range) result.bits = {names[0], *range};
  if (!names[2].empty()) result.undefined = {names[2], Range::of_bits(8 * bytes, false)};
  result.is_offset = is_offset;
  return result;
}

void Memory::store(const Place& place, unsigned bytes, const Scalar& value) const {
  access(place, bytes, true,
         [&](const Cells& cells, const Number& index) { cells.write(index, bytes, value); });
}

void Memory::repeat(const Number& count, const std::function<void(const Number&)>& round) const {
  if (count.is(1)) return round(0);
  const Number done = code_.compute("0", {0, count.range().high});
  const std::string head = code_.label();
  const std::string exit = code_.label();
  code_.place(head);
  code_.jump(exit, !less(done, count));
  round(done);
  code_.assign(done.operand(), done + 1);
  code_.jump(head);
  code_.place(exit);
}

Number Memory::overlap(const Scalar& a, const Number& a_length, const Scalar& b,
                       const Number& b_length) const {
  if (a.known != 0 && b.known != 0 && a.known != b.known) return 0;
  const Number first = offset_of(code_, a);
  const Number second = offset_of(code_, b);
  return equal(a.object, b.object) && less(first, second + b_length) &&
         less(second, first + a_length) && less(0, a_length) && less(0, b_length);
}

void Memory::copy(const llvm::MemIntrinsic& call, const Place& target,
                  const std::optional<Place>& source, const Number& byte,
                  const Number& length) const {
  const CopyPlan plan = guesses_.plan_of(call);
  const auto value_at = [&](const Number& moved, std::uint64_t offset, unsigned bytes) {
    if (!source) return Scalar{8 * bytes, byte.times(Range::of_bits(8 * bytes, false).high / 255)};
    Place place = *source;
    place.pointer.bits = place.pointer.bits + moved;
    place.offset = offset;
    Scalar value = load(place, bytes, true);
    for (Number* part : {&value.bits, &value.object, &value.undefined}) *part = code_.copy(*part);
    return value;
  };
  const auto put = [&](const Number& moved, std::uint64_t offset, const Scalar& value) {
    Place place = target;
    place.pointer.bits = place.pointer.bits + moved;
    place.offset = offset;
    store(place, value.width / 8, value);
  };
  // A struct may be assigned to itself.
  if (llvm::isa<llvm::MemCpyInst>(call)) {
    const Number overlaps = overlap(target.pointer, length, source->pointer, length);
    code_.check(CheckKind::pointer, !overlaps || equal(target.pointer.bits, source->pointer.bits));
  }
  if (!plan.pieces.empty()) {
    std::vector<std::pair<std::uint64_t, Scalar>> values;
    const std::uint64_t total =
        std::accumulate(plan.pieces.begin(), plan.pieces.end(), std::uint64_t{0});
    code_.guess(equal(length, total), "a copy of an unexpected length");
    std::uint64_t offset = 0;
    for (const unsigned bytes : plan.pieces) {
      values.emplace_back(offset, value_at(0, offset, bytes));
      offset += bytes;
    }
    for (const auto& [at, value] : values) put(0, at, value);
    return;
  }
  // A length that is wrong is a fault, and no mere wrong guess.
  code_.when(!is_multiple(length, plan.unit), [&] {
    require_in_object(target, length);
    if (source) require_in_object(*source, length);
  });
  const Number count = in_units(code_, length, plan.unit);
  const auto move = [&](const Number& index) {
    put(index.times(plan.unit), 0, value_at(index.times(plan.unit), 0, plan.unit));
  };
  const Number goes_down = llvm::isa<llvm::MemMoveInst>(call)
                               ? overlap(target.pointer, length, source->pointer, length) &&
                                     less(source->pointer.bits, target.pointer.bits)
                               : 0;
  code_.when(
      goes_down, [&] { repeat(count, [&](const Number& done) { move(count - done - 1); }); },
      [&] { repeat(count, move); });
}

void Memory::require_in_object(const Place& place, const Number& bytes) const {
  const Number& offset = place.pointer.bits;
  const auto found = [&](const Instance& instance) {
    code_.check(CheckKind::bounds, at_most(0, offset) && at_most(offset + bytes, instance.size));
  };
  objects_.dispatch(place.pointer, guesses_.targets_of(place.operand), holds_data, found,
                    [&] { fail_pointer_check(place.pointer); });
}

Number Memory::heap_object(const Place& place, bool releases) const {
  const Number offset = offset_of(code_, place.pointer);
  Number size = code_.compute("0", Range::of_bits(place.pointer.width, false));
  objects_.dispatch(
      place.pointer, guesses_.targets_of(place.operand), std::mem_fn(&Storage::is_heap),
      [&](const Instance& instance) {
        code_.check(CheckKind::pointer, equal(offset, 0));
        code_.assign(size.operand(), instance.size);
        if (releases) objects_.end_life(instance.storage, place.pointer.object);
      },
      [&] { fail_pointer_check(place.pointer); });
  return size;
}

// For reports and harnesses only.
static Input input_in(const Segment& segment, const Scalar& pointer, Input input, unsigned depth) {
  input.name = input.kind == Input::Kind::written ? segment.name + " after " + input.name + "()"
                                                  : segment.name;
  if (depth > 0 || !pointer.bits.is_constant() || !pointer.bits.constant().is_small())
    input.address.reset();
  if (input.address) {
    input.address->offset = segment.begin - pointer.bits.constant().small();
    input.address->cell_bytes = segment.cell;
  }
  return input;
}

void Memory::havoc(const Scalar& pointer, const std::vector<ObjectId>& candidates,
                   const Input& input, unsigned depth) const {
  constexpr const char* doubt =
      "a function with no body that is given linked or repeatedly allocated memory";
  if (depth == deepest_havoc) return code_.guess(equal(pointer.object, 0), doubt);
  const auto found = [&](const Instance& instance) {
    const Storage& storage = instance.storage;
    if (storage.is_function())
      return code_.note(input.name + "() is given a function, and is taken not to call it");
    if (storage.is_pooled) return code_.guess(0, doubt);
    for (const Cells& cells : storage.segments) {
      const Number count = objects_.cells_in(instance, cells);
      const auto follow = [&](const Number& index) {
        const Scalar inner{pointer.width, 0, code_.copy(cells.object_at(index))};
        havoc(inner, guesses_.targets_inside(storage.id), input, depth + 1);
        if (storage.is_read_only) return;
        // The function may leave the pointer in its object, and reach that again next time.
        code_.when(!equal(inner.object, 0), [&] {
          code_.when(code_.input({Input::Kind::written, "whether a pointer is replaced"}, {0, 1}),
                     [&] { cells.drop_object(index); });
        });
      };
      if (cells.segment().shape.may_point) repeat(count, follow);
      if (storage.is_read_only) continue;
      cells.havoc(count, input_in(cells.segment(), pointer, input, depth));
      if (cells.may_forget_havoc())
        repeat(count, [&](const Number& index) { cells.mark_written(index); });
    }
  };
  // Any other number is taken to be the address of the function's own memory.
  const auto otherwise = [&] {
    const Number is_lost = equal(pointer.object, 0) && equal(Number(has_lost_address, {0, 1}), 1);
    if (depth == 0)
      code_.guess(!is_lost || is_near_null(code_, pointer),
                  "an address that was computed as a number");
  };
  objects_.dispatch(
      pointer, candidates, [](const Storage&) { return true; }, found, otherwise);
}

}  // namespace polycert::c
