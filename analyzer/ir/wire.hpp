// Numbers and expressions between processes.
#pragma once

#include "analyzer/ir/expr.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert {

void transmit(Wire& wire, Integer& value);
void transmit(Wire& wire, ExprType& type);
// Keeps shared nodes shared.
void transmit(Wire& wire, Expr& e);

}  // namespace polycert
