#include "analyzer/frontend/c/memory.hpp"

namespace polycert::c {

namespace {

using Kind = Line::Kind;

// More zeros than this are written by a loop.
constexpr std::int64_t most_listed_zeros = 64;

}  // namespace

void Memory::access(const Operand& place, bool is_write) {
  accesses.push_back({place.object, is_write, 0});
  if (!place.object->length && place.value)
    code_.require(CheckKind::bounds, place.value->equals(0));
}

Line& Memory::access_cell(Line line, const Object& array, const Value& index) {
  const Value& length = *array.length;
  const Expr is_inside =
      index.at_least(0) && (index.high < length.low ? Expr() : less(index.expr, length.expr));
  return code_.add_checked(std::move(line), CheckKind::bounds, is_inside);
}

Value Memory::load(const Operand& place) {
  const Object& object = *place.object;
  access(place, false);
  Value value = object.contents;
  if (object.length) {
    const Expr& index = place.value->expr;
    value.expr = Expr::variable(code_.temporary());
    const Expr cell = Expr::make(Op::select, {Expr::variable(object.var, Sort::array), index});
    access_cell({Kind::assign, cell, value.expr.var()}, object, *place.value).origin.input = {
        object.unwritten, object.name};
    if (object.watched) {
      code_.require(CheckKind::uninitialized, !equal(index, Expr::variable(*object.watched)));
    }
    code_.state(value.bounds());
  } else if (object.depth > 0) {
    code_.add(Kind::read, {}, object.var);
  }
  if (object.is_volatile) {
    return Arithmetic(code_).approximate(object.type, "the volatile '" + object.name + "'");
  }
  return value.low == value.high ? Value::constant(value.low) : value;
}

Value Memory::store(const Operand& place, const Value& value) {
  const Object& object = *place.object;
  access(place, true);
  if (!object.length) {
    if (!object.type.is_floating()) code_.move_into(object.var, value.expr);
    if (object.depth > 0) code_.add(Kind::written, {}, object.var);
    if (value.is_constant() || object.type.is_floating()) return value;
    return {Expr::variable(object.var), value.low, value.high};
  }
  const Expr& index = place.value->expr;
  access_cell({Kind::store, value.expr, object.var, index}, object, *place.value);
  if (object.watched) {
    code_.add(Kind::if_then, equal(index, Expr::variable(*object.watched)));
    code_.assign(*object.watched, object.length->expr);
    code_.add(Kind::fi);
  }
  return value;
}

void Memory::declare(const Object& array) {
  code_.add(Kind::declare, array.length->expr, array.var);
}

void Memory::forget(const Object& object) {
  if (!object.length) {
    const Expr range = Value::of_type(Expr::variable(object.var), object.type).bounds();
    code_.add(Kind::forget, range, object.var).origin.input = {object.unwritten, object.name};
    return;
  }
  declare(object);
  if (!object.watched) return;
  const Expr watched = Expr::variable(*object.watched);
  code_.add(Kind::input, {}, *object.watched).origin.input = {Input::Kind::watch, object.name};
  code_.state(less_equal(Expr::number(0), watched) && less_equal(watched, object.length->expr));
}

void Memory::set_cell(const Object& array, const Expr& index, const Expr& value) {
  code_.add({Kind::store,
             value,
             array.var,
             index,
             {},
             {.role = Origin::Role::assumed_check, .kind = CheckKind::bounds}});
}

void Memory::fill(const Object& array, const std::vector<std::pair<Integer, Value>>& cells) {
  declare(array);
  std::set<Integer> given;
  for (const auto& [index, value] : cells) given.insert(index);
  const Integer& length = array.length->low;
  const Expr zero = Expr::number(0);
  if (length - static_cast<std::int64_t>(given.size()) > most_listed_zeros) {
    const Expr index = code_.hold(Value::constant(0)).expr;
    code_.add(Kind::loop, less(index, array.length->expr));
    set_cell(array, index, zero);
    code_.assign(index.var(), index + Expr::number(1));
    code_.add(Kind::od);
  } else {
    for (Integer index = 0; index < length; index += 1) {
      if (!given.contains(index)) set_cell(array, Expr::number(index), zero);
    }
  }
  for (const auto& [index, value] : cells) set_cell(array, Expr::number(index), value.expr);
  if (array.watched) code_.assign(*array.watched, array.length->expr);
}

}  // namespace polycert::c
