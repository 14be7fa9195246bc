#include <catch2/catch.hpp>
#include <set>
#include <thread>

#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/ir/operators.hpp"
#include "analyzer/ir/wire.hpp"
#include "analyzer/logic/solver.hpp"
#include "analyzer/logic/tidying.hpp"
#include "analyzer/numeric/dice.hpp"

using namespace polycert;

namespace {

const ExprType byte = ExprType::bit_vector(8);
const ExprType matrix = ExprType::array(Sort::integer, ExprType::array(byte, Sort::real));

// Random terms of a given type, from every row of the table of operators.
class TermGenerator {
 public:
  TermGenerator(std::uint64_t seed, bool folds) : dice_(seed), folds_(folds) {}

  Expr term(const ExprType& type, int depth) {
    while (depth > 0 && dice_.below(200) > 0) {
      const OperatorInfo& info = all_operators()[dice_.below(all_operators().size())];
      if (info.signature == Signature::leaf || info.signature == Signature::binder) continue;
      std::vector<Expr> shapes(info.arity == OperatorInfo::any_arity ? 2 : info.arity);
      for (Expr& shape : shapes) shape = Expr::variable(0, types_[dice_.below(types_.size())]);
      if (!is_well_typed(info.op, shapes) || result_type(info.op, shapes) != type) continue;
      std::vector<Expr> operands;
      operands.reserve(shapes.size());
      for (const Expr& shape : shapes) operands.push_back(term(shape.type(), depth - 1));
      // Products of unknowns would make the oracle slow, and a divisor of 0 has no meaning.
      if (info.op == Op::multiply || info.signature == Signature::division) {
        operands[1] = Expr::number(dice_.below(2) == 0 ? 3 : -2, operands[1].type());
      }
      return folds_ ? Expr::fold(info.op, operands) : Expr::make(info.op, operands);
    }
    if (type.sort() == Sort::array || dice_.below(2) == 0) {
      return Expr::variable(dice_.below(2), type);
    }
    if (type == Sort::boolean) return Expr::truth(dice_.below(2) == 0);
    return Expr::number(Integer(dice_.below(3)) - 1, type);
  }

 private:
  Dice dice_;
  bool folds_;
  std::vector<ExprType> types_{Sort::integer, Sort::boolean, Sort::real,
                               byte,          matrix,        matrix.element()};
};

}  // namespace

TEST_CASE("equal terms are one node, and others are not") {
  const auto sum = [](const ExprType& type) {
    return Expr::variable(3, type) + Expr::number(Integer::power_of_two(80), type);
  };
  const Expr first = sum(Sort::integer);
  CHECK(first.id() == sum(Sort::integer).id());
  CHECK(first.id() != sum(Sort::real).id());
  CHECK(Expr::variable(0, byte).id() != Expr::variable(0, ExprType::bit_vector(9)).id());
  CHECK(Expr::variable(0, Sort::array).id() ==
        Expr::variable(0, ExprType::array(Sort::integer, Sort::integer)).id());
  CHECK(Expr::number(-1, byte).id() == Expr::number(255, byte).id());
  CHECK(Expr::number(1).id() != Expr::truth(true).id());
}

TEST_CASE("threads can make and drop the same terms at once") {
  const auto chain = [] {
    Expr sum = Expr::variable(0);
    for (int i = 1; i < 50; ++i) sum = sum + Expr::number(i);
    return sum;
  };
  std::array<Expr, 2> last;
  {
    const auto work = [&](Expr* result) {
      for (int round = 0; round < 500; ++round) chain();
      *result = chain();
    };
    const std::jthread first(work, &last[0]);
    const std::jthread second(work, &last[1]);
  }
  CHECK(last[0].id() == last[1].id());
}

TEST_CASE("the table of operators gives each application its type, or none") {
  const Expr cells = Expr::variable(0, matrix);
  const Expr row = Expr::make(Op::select, {cells, Expr::number(4)});
  const Expr cell = Expr::make(Op::select, {row, Expr::number(1, byte)});
  CHECK(row.type() == ExprType::array(byte, Sort::real));
  CHECK((cell + cell).type() == Sort::real);
  CHECK(Expr::make(Op::store, {cells, Expr::number(0), row}).type() == matrix);
  CHECK(!is_well_typed(Op::select, std::array{row, Expr::number(1)}));
  CHECK(!is_well_typed(Op::add, std::array{cell, Expr::number(1)}));
  CHECK(!is_well_typed(Op::mod, std::array{cell, cell}));
  CHECK(!is_well_typed(Op::negate, std::array{cell, cell}));
  std::set<Op> listed;
  for (const OperatorInfo& info : all_operators()) {
    CHECK(listed.insert(info.op).second);
    CHECK(&info_of(info.op) == &info);
  }
}

TEST_CASE("a comparison of reals is never tightened as one of integers") {
  const Expr below = less(Expr::variable(0, Sort::real), Expr::number(1, Sort::real));
  CHECK(!below.is_comparison());
  CHECK(!constraint_of(below));
  CHECK(!linear_form_of(below[0]));
}

TEST_CASE("folding keeps a term's type and, as Z3 sees it, its value") {
  Smt smt;
  Solver solver(smt, Deadline());
  int changed = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    const ExprType type =
        std::array<ExprType, 4>{Sort::boolean, Sort::integer, Sort::real, byte}[seed % 4];
    const Expr plain = TermGenerator(seed, false).term(type, 3);
    const Expr folded = TermGenerator(seed, true).term(type, 3);
    REQUIRE(folded.type() == type);
    changed += folded.id() == plain.id() ? 0 : 1;
    CHECK(solver.check_with(!Expr::make(Op::equal, {plain, folded})) == Answer::unsat);
    CHECK(Wire::decode<Expr>(Wire::encode(plain)).id() == plain.id());
  }
  CHECK(changed > 50);
}

TEST_CASE("tidying tells apart conjuncts that print alike") {
  const Expr flag = Expr::variable(0, Sort::boolean);
  const Expr as_real = less(Expr::variable(1, Sort::real), Expr::number(0, Sort::real));
  const Expr as_whole = less(Expr::variable(1), Expr::number(0));
  CHECK(conjuncts_of(tidied(as_real && as_whole && as_real)).size() == 2);
  CHECK(tidied((flag && as_whole) || flag).id() == flag.id());
}
