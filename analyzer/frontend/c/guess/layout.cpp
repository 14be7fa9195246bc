#include "analyzer/frontend/c/guess/layout.hpp"

#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

#include "analyzer/frontend/c/guess/multiplicity.hpp"
#include "analyzer/frontend/c/guess/names.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

constexpr std::int64_t largest_cell = 16;
constexpr std::size_t most_pieces = 32;

// The largest power of two, up to `limit`, that divides the number.
std::int64_t power_in(std::int64_t number, std::int64_t limit) { return std::gcd(number, limit); }

struct Touch {
  Offsets offsets;
  std::int64_t size = 0;
  const Value* value = nullptr;  // What is loaded or stored; null for a copy.
};

class Planner {
 public:
  Planner(const Program& program, const PointsTo& points_to)
      : program_(program), points_to_(points_to), touches_(points_to.sites().size()) {}

  Layout run() {
    const Multiplicity multiplicity(program_, points_to_);
    for (const Value* site : points_to_.sites()) {
      result_.objects.push_back(
          {site, name_of(*site), size_of(*site), multiplicity.is_pooled(*site)});
    }
    for (const Function* function : points_to_.functions()) {
      for (const BasicBlock& block : *function) {
        const bool is_live = !is_dead(block);
        for (const Instruction& instruction : block) {
          if (is_live || isa<MemIntrinsic>(instruction)) visit(instruction);
        }
      }
    }
    // All plans are made from the loads and stores alone.
    for (const MemIntrinsic* copy : copies_) result_.plans[copy] = plan(*copy);
    for (const MemIntrinsic* copy : copies_) touch(*copy, result_.plans[copy]);
    spread_shadows();
    for (ObjectId id = 1; id <= touches_.size(); ++id) cut(id);
    return std::move(result_);
  }

 private:
  Object& object(ObjectId id) { return result_.objects[id - 1]; }

  static std::string name_of(const Value& site) {
    if (const auto* call = dyn_cast<CallInst>(&site)) {
      const StringRef name = callee_of(*call)->getName();
      return marker_of(site) ? "heap" : name.substr(pointee_prefix.size()).split('_').second.str();
    }
    const std::string name =
        isa<Function>(site) ? c_name_of(site) : describe(site, 0, UINT32_MAX).name;
    if (!name.empty()) return name;
    if (site.getName().starts_with(".str")) return "string";
    return c_name_of(site).empty() ? "unnamed" : c_name_of(site);
  }

  std::optional<std::uint64_t> size_of(const Value& site) const {
    if (isa<Function>(site)) return 0;
    if (const auto* global = dyn_cast<GlobalVariable>(&site)) {
      return global->getValueType()->isSized()
                 ? program_.layout().getTypeAllocSize(global->getValueType()).getFixedValue()
                 : 0;
    }
    if (const auto* local = dyn_cast<AllocaInst>(&site)) {
      const std::optional<TypeSize> size = local->getAllocationSize(program_.layout());
      return size ? std::optional(size->getFixedValue()) : std::nullopt;
    }
    const Offsets sizes = points_to_.numbers_in(*cast<CallInst>(site).getArgOperand(0));
    return sizes.is_constant() && sizes.low >= 0 ? std::optional<std::uint64_t>(sizes.low)
                                                 : std::nullopt;
  }

  Targets objects_at(const Value& pointer) const {
    Targets targets = points_to_.of(pointer);
    targets.erase(0);
    return targets;
  }

  bool starts_unwritten(ObjectId id) {
    const Value& site = *object(id).site;
    return isa<AllocaInst>(site) ||
           (marker_of(site) == Marker::allocate &&
            cast<Constant>(cast<CallInst>(site).getArgOperand(1))->isNullValue());
  }

  // The library chooses among stores of several sizes by a constant, and only one of them counts.
  bool is_dead(const BasicBlock& block) const {
    const BasicBlock* before = block.getSinglePredecessor();
    const auto* branch =
        before != nullptr ? dyn_cast<BranchInst>(before->getTerminator()) : nullptr;
    const auto* test = branch != nullptr && branch->isConditional()
                           ? dyn_cast<ICmpInst>(branch->getCondition())
                           : nullptr;
    if (test == nullptr || test->getPredicate() != ICmpInst::ICMP_EQ ||
        !block.getParent()->hasFnAttribute(library_attribute))
      return false;
    const Offsets left = points_to_.numbers_in(*test->getOperand(0));
    const Offsets right = points_to_.numbers_in(*test->getOperand(1));
    if (!left.is_constant() || !right.is_constant() ||
        !test->getOperand(0)->getType()->isIntegerTy(32))
      return false;
    return (left == right) != (branch->getSuccessor(0) == &block) || is_dead(*before);
  }

  void visit(const Instruction& instruction) {
    if (const auto* copy = dyn_cast<MemIntrinsic>(&instruction)) copies_.push_back(copy);
    const Value* pointer = getLoadStorePointerOperand(&instruction);
    if (pointer == nullptr || (isa<AllocaInst>(pointer) && is_named(*pointer))) return;
    const auto* load = dyn_cast<LoadInst>(&instruction);
    const Value* value = load != nullptr ? load : instruction.getOperand(0);
    if (const StoreInst* store = load != nullptr ? byte_copy_of(*load) : nullptr) {
      flows_.push_back({objects_at(*store->getPointerOperand()), objects_at(*pointer)});
    }
    // The parts of a struct that was passed or returned in registers.
    const auto* parameter = dyn_cast<llvm::Argument>(value);
    const bool stores_raw =
        load == nullptr &&
        (isa<ExtractValueInst>(value) ||
         (parameter != nullptr && !parameter->hasAttribute(Attribute::NoUndef)) ||
         (isa<CallInst>(value) && may_be_struct(*pointer, *value)));
    for (const auto& [id, offsets] : objects_at(*pointer)) {
      for (const Leaf& leaf : leaves_of(value->getType(), program_.layout())) {
        const std::int64_t size = program_.layout().getTypeStoreSize(leaf.type);
        touches_[id - 1].push_back({offsets + Offsets::of(leaf.offset), size, value});
      }
      if (stores_raw || (load != nullptr && is_raw(*load) && starts_unwritten(id)))
        object(id).has_shadow = true;
    }
  }

  bool may_be_struct(const Value& pointer, const Value& result) const {
    const auto* local = dyn_cast<AllocaInst>(pointer.stripInBoundsConstantOffsets());
    return pointer.getName().contains("coerce") || result.getType()->isAggregateType() ||
           (local != nullptr && &pointer == local && local->getAllocatedType()->isStructTy()) ||
           any_of(points_to_.callees_of(cast<CallInst>(result)), returns_struct);
  }

  bool is_named(const Value& local) {
    const auto [known, is_new] = is_named_.try_emplace(&local);
    if (is_new) known->second = is_variable(local);
    return known->second;
  }

  std::vector<Targets> sides_of(const MemIntrinsic& copy) const {
    std::vector<Targets> sides{objects_at(*copy.getRawDest())};
    if (isa<MemTransferInst>(copy)) sides.push_back(objects_at(*copy.getArgOperand(1)));
    return sides;
  }

  // The unit is that of the widest load or store nearby, and the pieces end where fields do.
  CopyPlan plan(const MemIntrinsic& copy) const {
    const Offsets length = points_to_.numbers_in(*copy.getLength());
    const std::int64_t word = program_.layout().getPointerSize();
    std::int64_t alignment = word;
    std::int64_t widest = 0;
    std::set<std::int64_t> ends{length.low};
    for (const Targets& side : sides_of(copy)) {
      for (const auto& [id, offsets] : side) {
        alignment = power_in(offsets.divisor(), alignment);
        if (!points_to_.contents_of(id).empty()) widest = word;
        for (const Touch& touch : touches_[id - 1]) {
          if (!offsets.overlaps(length.is_constant() ? length.low : Offsets::far, touch.offsets,
                                touch.size))
            continue;
          widest = std::max(widest, power_in(touch.size, word));
          if (!offsets.is_constant()) continue;
          ends.insert(
              {touch.offsets.low - offsets.low, touch.offsets.high + touch.size - offsets.low});
        }
      }
    }
    const std::int64_t unit = widest == 0 ? alignment : std::min(widest, alignment);
    CopyPlan result{{}, static_cast<unsigned>(power_in(length.divisor(), unit))};
    if (!length.is_constant() || length.low < 0) return result;
    for (std::int64_t done = 0; done < length.low; done += result.pieces.back()) {
      if (result.pieces.size() == most_pieces) return {{}, result.unit};
      const std::uint64_t room = std::min(*ends.upper_bound(done) - done, power_in(done, unit));
      result.pieces.push_back(std::bit_floor(room));
    }
    return result;
  }

  void touch(const MemIntrinsic& copy, const CopyPlan& plan) {
    const Offsets length = points_to_.numbers_in(*copy.getLength());
    const Offsets steps{0, length.is_constant() ? length.low - plan.unit : Offsets::far, plan.unit,
                        0};
    for (const Targets& side : sides_of(copy)) {
      for (const auto& [id, offsets] : side) {
        if (plan.pieces.empty()) touches_[id - 1].push_back({offsets + steps, plan.unit});
        std::int64_t done = 0;
        for (const unsigned piece : plan.pieces) {
          touches_[id - 1].push_back({offsets + Offsets::of(done), piece});
          done += piece;
        }
      }
    }
  }

  void spread_shadows() {
    for (const MemIntrinsic* copy : copies_) flows_.push_back(sides_of(*copy));
    for (bool has_spread = true; std::exchange(has_spread, false);) {
      for (const std::vector<Targets>& sides : flows_) {
        if (sides.size() == 1) continue;
        bool has_shadow = false;
        for (const auto& [id, offsets] : sides[1])
          has_shadow |= object(id).has_shadow |= starts_unwritten(id);
        for (const auto& [id, offsets] : sides[0]) {
          if (has_shadow) has_spread |= !std::exchange(object(id).has_shadow, true);
        }
      }
    }
  }

  void cut(ObjectId id) {
    Object& whole = object(id);
    const std::int64_t size = whole.size.value_or(Offsets::far);
    const bool is_one_segment = whole.is_pooled || !whole.size;
    // From each touch's first byte in the object to the end of its last.
    std::multimap<std::int64_t, std::pair<std::int64_t, const Touch*>> ranges;
    for (const Touch& touch : touches_[id - 1]) {
      const std::int64_t begin = std::max<std::int64_t>(touch.offsets.low, 0);
      const std::int64_t end = std::min(touch.offsets.high + touch.size, size);
      if (begin < end)
        ranges.emplace(is_one_segment ? 0 : begin, std::pair(is_one_segment ? size : end, &touch));
    }
    for (auto range = ranges.begin(); range != ranges.end();) {
      const std::int64_t begin = range->first;
      std::int64_t end = begin + 1;
      std::vector<const Touch*> touches;
      for (; range != ranges.end() && range->first < end; ++range) {
        end = std::max(end, range->second.first);
        touches.push_back(range->second.second);
      }
      whole.segments.push_back(segment_of(id, begin, end, touches));
    }
  }

  Segment segment_of(ObjectId id, std::int64_t begin, std::int64_t end,
                     const std::vector<const Touch*>& touches) {
    std::int64_t cell = largest_cell;
    for (const Touch* touch : touches) {
      cell =
          power_in(std::gcd((touch->offsets + Offsets::of(-begin)).divisor(), touch->size), cell);
    }
    // Only the last segment can end inside a cell, past the object's end.
    end += (cell - (end - begin) % cell) % cell;
    const Description description = describe(*object(id).site, begin, end);
    Segment segment{static_cast<std::uint64_t>(begin), static_cast<std::uint64_t>(end),
                    static_cast<unsigned>(cell)};
    segment.name = description.name.empty() ? object(id).name : description.name;
    segment.is_shown =
        !object(id).is_pooled && (isa<CallInst>(object(id).site) || !description.name.empty());
    segment.shape.may_point = any_of(points_to_.contents_of(id), [&](const auto& content) {
      const auto& [place, targets] = content;
      return targets.rbegin()->first != 0 &&
             Offsets::of(begin).overlaps(end - begin, place.first, place.second);
    });
    std::optional<View> view = description.view;
    bool has_pointer = false;
    bool has_number = false;
    for (const Touch* touch : touches) {
      if (touch->value == nullptr) continue;
      Type* type = touch->value->getType();
      (type->isPointerTy() ? has_pointer : has_number) = true;
      if (!view) view = type->isIntegerTy() ? view_by_usage(*touch->value) : View::as_unsigned;
    }
    segment.shape.view = view.value_or(cell == 1 ? View::as_unsigned : View::as_signed);
    if (any_of(touches, [&](const Touch* touch) { return touch->size != cell; })) {
      segment.shape.view = View::as_unsigned;
    } else if (has_pointer && !has_number) {
      segment.shape.view = View::as_offset;
      segment.form = Variable::Form::pointer;
    } else if (description.form == Variable::Form::floating && (cell == 4 || cell == 8)) {
      segment.form = description.form;
    }
    return segment;
  }

  const Program& program_;
  const PointsTo& points_to_;
  std::vector<std::vector<Touch>> touches_;  // By object, from 1.
  std::vector<const MemIntrinsic*> copies_;
  std::vector<std::vector<Targets>> flows_;  // The targets and the sources of each kind of copy.
  std::map<const Value*, bool> is_named_;
  Layout result_;
};

}  // namespace

bool returns_struct(const Function* callee) {
  return !callee->isDeclaration() &&
         any_of(callee->getEntryBlock(), [](const Instruction& instruction) {
           return instruction.getName() == "retval" &&
                  cast<AllocaInst>(instruction).getAllocatedType()->isStructTy();
         });
}

Layout lay_out(const Program& program, const PointsTo& points_to) {
  return Planner(program, points_to).run();
}

}  // namespace polycert::c
