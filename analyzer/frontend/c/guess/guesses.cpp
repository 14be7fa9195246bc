#include "analyzer/frontend/c/guess/guesses.hpp"

#include "analyzer/frontend/c/guess/layout.hpp"
#include "analyzer/frontend/c/guess/names.hpp"
#include "analyzer/frontend/c/module/queries.hpp"

namespace polycert::c {

using namespace llvm;

namespace {

std::vector<ObjectId> objects_in(const Targets& targets) {
  std::vector<ObjectId> objects;
  for (const auto& [object, offsets] : targets) {
    if (object != 0) objects.push_back(object);
  }
  return objects;
}

View view_of(const Value& value, const Type& type) {
  if (type.isPointerTy()) return View::as_offset;
  if (!type.isIntegerTy() || type.isIntegerTy(1)) return View::as_unsigned;
  if (const auto* function = dyn_cast<Function>(&value)) {
    return function->hasFnAttribute(unsigned_attribute) ? View::as_unsigned : View::as_signed;
  }
  std::optional<View> view =
      isa<AllocaInst>(value) ? describe(value, 0, 1).view : view_by_usage(value);
  // A variable of the compiler's is like what is stored in it, and a phi like what flows into it.
  for (const User* user : value.users()) {
    if (!view && isa<AllocaInst>(value) && isa<StoreInst>(user))
      view = view_by_usage(*user->getOperand(0));
  }
  if (const auto* phi = dyn_cast<PHINode>(&value)) {
    for (const Value* incoming : phi->incoming_values())
      view = view ? view : view_by_usage(*incoming);
  }
  return view.value_or(View::as_signed);
}

// A small struct or union is passed in registers, whichever of its members was written.
bool is_part_of_struct(const Value& value, const PointsTo& points_to) {
  if (const auto* function = dyn_cast<Function>(&value)) return returns_struct(function);
  if (const auto* load = dyn_cast<LoadInst>(&value)) return is_raw(*load);
  if (const auto* call = dyn_cast<CallInst>(&value))
    return any_of(points_to.callees_of(*call), returns_struct);
  if (const auto* parameter = dyn_cast<llvm::Argument>(&value))
    return !parameter->hasAttribute(Attribute::NoUndef);
  return isa<ExtractValueInst>(value);
}

}  // namespace

struct Guesses::State {
  explicit State(const Program& program)
      : points_to(program), layout(lay_out(program, points_to)) {}

  PointsTo points_to;
  Layout layout;
};

Guesses::Guesses(const Program& program) : state_(std::make_unique<State>(program)) {}
Guesses::~Guesses() = default;

const std::vector<Object>& Guesses::objects() const { return state_->layout.objects; }

std::vector<ObjectId> Guesses::targets_of(const Value& pointer) const {
  return objects_in(state_->points_to.of(pointer));
}

std::vector<ObjectId> Guesses::targets_inside(ObjectId object) const {
  Targets all;
  for (const auto& [place, targets] : state_->points_to.contents_of(object))
    all.insert(targets.begin(), targets.end());
  return objects_in(all);
}

std::optional<std::size_t> Guesses::segment_of(ObjectId object, const Value& pointer,
                                               std::uint64_t offset) const {
  const Targets targets = state_->points_to.of(pointer);
  if (!targets.contains(object)) return std::nullopt;
  const std::uint64_t first =
      std::max<std::int64_t>((targets.at(object) + Offsets::of(offset)).low, 0);
  const std::vector<Segment>& segments = objects()[object - 1].segments;
  const auto found = std::ranges::upper_bound(segments, first, {}, &Segment::end);
  if (found == segments.end()) return std::nullopt;
  return found - segments.begin();
}

Shape Guesses::shape_of(const Value& value) const {
  const auto* function = dyn_cast<Function>(&value);
  const auto* variable = dyn_cast<AllocaInst>(&value);
  const Type* type = function != nullptr   ? function->getReturnType()
                     : variable != nullptr ? variable->getAllocatedType()
                                           : value.getType();
  const Targets targets =
      function != nullptr ? state_->points_to.result_of(*function) : state_->points_to.of(value);
  Shape shape{view_of(value, *type), type->isPointerTy() || !objects_in(targets).empty()};
  if (!type->isPointerTy() || is_part_of_struct(value, state_->points_to)) return shape;
  constexpr std::int64_t largest_unit = 16;
  std::int64_t divisor = 0;
  for (const auto& [object, offsets] : targets) divisor = std::gcd(divisor, offsets.divisor());
  shape.unit = std::gcd(divisor, largest_unit);
  return shape;
}

CopyPlan Guesses::plan_of(const CallInst& copy) const { return state_->layout.plans.at(&copy); }

std::string Guesses::name_of(const Value& variable) const {
  return describe(variable, 0, UINT32_MAX).name;
}

}  // namespace polycert::c
