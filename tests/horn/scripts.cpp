// Whole SMT-LIB scripts through verify: which problem they pose, and what is printed.
#include <catch2/catch.hpp>

#include "tests/support/inputs.hpp"

namespace polycert::test {

namespace {

using Catch::Contains;
using Catch::StartsWith;

const std::string counter =
    "(set-logic HORN) (declare-fun p (Int) Bool) (assert (p 0))\n"
    "(assert (forall ((x Int)) (=> (and (p x) (< x 6)) (p (+ x 2)))))\n";

const std::string rules =
    "(declare-rel p (Int)) (declare-rel q (Int Bool)) (declare-var x Int) (declare-var y Int)\n"
    "(declare-var b Bool) (rule (p 0) start) (rule (=> (and (= y (+ x 2)) (p x) (< x 6)) (p y)))\n";

Outcome verify(const std::string& script, const std::string& flags = "") {
  const Scratch scratch;
  scratch.write("p.smt2", script);
  return scratch.run("verify p.smt2 --timeout inf --no-check " + flags);
}

}  // namespace

TEST_CASE("each shared SMT-LIB file gets what it expects") {
  const auto folder = shared_dir("cases/smtlib");
  if (!folder) return;
  const auto paths = files_under(*folder, ".smt2");
  REQUIRE(!paths.empty());
  for (const auto& path : paths) {
    const std::string text = read_file(path);
    const Outcome outcome = verify(text);
    INFO(path << outcome.out << outcome.err);
    CHECK(outcome.status == (text.starts_with("; expect: safe")     ? kSafe
                             : text.starts_with("; expect: unsafe") ? kUnsafe
                                                                    : kRefused));
  }
}

TEST_CASE("a script poses the assertions in force at its check-sat") {
  const auto [commands, status] = GENERATE(table<std::string, int>({
      {"(push) (assert (not (p 4))) (pop) (check-sat)", kSafe},
      {"(push 1) (assert (not (p 4))) (check-sat) (pop 1) (push) (get-info :name)", kUnsafe},
      {"(push 3) (assert false) (pop 1) (assert (not (p 4))) (pop 2)", kSafe},
      {"(push) (assert false) (push 0) (pop 0)", kUnsafe},
      {"(push) (assert (p 9)) (push 2) (assert false) (pop 3) (assert (not (p 4)))", kUnsafe},
      {"(push 999999999) (assert false) (pop 999999999)", kSafe},
      {"(push) (define-fun k () Int 4) (pop) (define-fun k () Int 3) (assert (not (p k)))", kSafe},
      {"(push) (declare-fun r () Bool) (assert r) (pop) (declare-fun r (Int) Bool) (assert (r 1))",
       kSafe},
      {"(define-sort I () Int) (define-sort Second (A B) B) (define-sort J (A) (Second Bool A))"
       "(assert (forall ((x (J I))) (=> (p x) (< x 6))))",
       kUnsafe},
      {"(assert (forall ((x Int)) (=> (p x) ((_ divisible 2) (- x 8)))))", kSafe},
      {"(assert (forall ((x Int)) (=> (p x) ((_ divisible 4) x))))", kUnsafe},
      {"(assert (p (! 4 :named four))) (assert (not (p (+ four 2))))", kUnsafe},
      {"(assert (=> (! (exists ((x Int)) (and (p x) (> x 5))) :named big) (p 1)))"
       "(assert (not (and big big (p 1))))",
       kUnsafe},
      {"(define-fun f ((x Int)) Int (abs x)) (define-fun abs ((x Int)) Int 1)"
       "(assert (not (p (f (- 2)))))",
       kUnsafe},
      {"; note\u2028(exit)\n(assert (not (p 4)))", kUnsafe},
      {"; note\u0085(assert false)\n; note\u2029(assert false)\n; note\f(assert false)", kSafe},
      {"; note\r(assert (not (p 4)))", kUnsafe},
  }));
  const Outcome outcome = verify(counter + commands);
  INFO(commands << "\n" << outcome.out << outcome.err);
  CHECK(outcome.status == status);
  CHECK_THAT(outcome.out, StartsWith(status == kSafe ? "sat\n" : "unsat\n"));
}

TEST_CASE("a script that poses no one problem is refused with the cause") {
  const auto [script, cause] = GENERATE(table<std::string, std::string>({
      {counter + "(check-sat)\n(assert false)",
       "4:1: error: 'assert' comes after the 'check-sat' of line 3"},
      {counter + "(check-sat)\n(check-sat)", "only one question"},
      {counter + "(check-sat) (define-sort I () Int)", "'define-sort' comes after"},
      {counter + "(check-sat (p 1))", "expected (check-sat)"},
      {counter + "(check-sat-assuming ())", "'check-sat-assuming' is not supported"},
      {counter + "(reset-assertions)", "'reset-assertions' is not supported"},
      {counter + "(|assert| false)", "expected a command"},
      {counter + "(push) (pop 2)", "3:8: error: 'pop' removes 2 levels"},
      {counter + "(check-sat) (pop)", "'pop' removes 1 level"},
      {counter + "(push -1)", "a number of levels"},
      {counter + "(push) (declare-fun r () Bool) (pop) (assert r)", "'r' is not declared"},
      {counter + "(push) (define-sort I () Int) (pop) (declare-fun r (I) Bool)", "the sort 'I'"},
      {counter + "(push) (assert (! (p 2) :named n)) (pop) (assert n)", "'n' is not declared"},
      {"(set-option :global-declarations true) (push) (pop)", "global declarations"},
      {"(define-sort A () (Array Int Int))", "the sort '(Array Int Int)'"},
      {"(define-sort A (X) X) (declare-fun r (A) Bool)", "takes 1 argument, not 0"},
      {"(define-sort Int () Bool)", "'Int' is built in"},
      {"(assert ((_ divisible 0) 1))", "a numeral N above 0"},
      {"(assert ((_ divisible -2) 1))", "a numeral N above 0"},
      {"(assert ((|_| divisible 2) 1))", "expected a term"},
      {"(declare-fun let () Bool)", "write |let|"},
      {counter + "(assert (forall ((x Int)) (! (p x) :named n))) (assert n)", "not closed"},
      {counter + "(assert (! (p 2) :named n)) (assert (! (p 4) :named n)) (assert n)",
       "more than one"},
      {"(set-info :a |x\\|) (assert false) (set-info :b |y|)", "backslash"},
      {"(set-info :a #|) (assert false) (set-info :b |#)", "'#|'"},
      {"(echo \"\u2028\")\r\n; \u0085\r(echo \"\u2029\") (oops)", "3:12: error"},
      {rules, "2:22: error: the file has rules but no 'query'"},
      {rules + "(query p) (rule (p 1))", "'rule' comes after the 'query' of line 3"},
      {rules + "(query p) (query q)", "only one question"},
      {rules + "(assert (p 1)) (query p)", "'assert' cannot be mixed with the 'rule' of line 2"},
      {rules + "(check-sat)", "'check-sat' cannot be mixed"},
      {counter + "(query p)", "'query' cannot be mixed with the 'assert' of line 1"},
      {rules + "(rule (=> (p x) (> x 0))) (query q)", "must conclude a relation"},
      {rules + "(query (not (p 1)))", "cannot negate a relation"},
      {rules + "(query p :engine)", "an attribute and its value"},
      {rules + "(define-fun f () Int x) (query p)", "'x' comes from 'declare-var'"},
      {rules + "(declare-const c Bool) (rule (=> c (q 1 c))) (query q)", "not a Horn clause"},
      {rules + "(declare-const c Bool) (rule (=> c (q 1 b))) (query q)", "'c' is not a relation"},
      {rules + "(push) (rule (q 1 b)) (pop) (query q)", "Z3 keeps a rule"},
      {"(declare-var x Int) (assert (> x 0))", "'x' comes from 'declare-var'"},
  }));
  INFO(script);
  require_refusal(verify(script), cause);
}

TEST_CASE("on rules, unsat means that the query is unreachable") {
  const auto [commands, status] = GENERATE(table<std::string, int>({
      {"(query p)", kUnsafe},
      {"(query q :print-certificate true)", kSafe},
      {"(rule (=> (and b (p y) (> y 5)) (q y b))) (push) (query q) (pop)", kUnsafe},
      {"(query (and (p x) (> x 6)))", kSafe},
      {"(query (exists ((z Int)) (and (p z) (p y) (= z (+ y 4)))))", kUnsafe},
      {"(rule (forall ((x Bool)) (=> (and x (p y) (> y 1)) (q y x)))) (query (q 2 b))", kUnsafe},
      {"(push) (declare-rel r ()) (pop) (declare-rel r (Int)) (query r)", kSafe},
  }));
  const Outcome outcome = verify(rules + commands);
  INFO(commands << "\n" << outcome.out << outcome.err);
  CHECK(outcome.status == status);
  CHECK_THAT(outcome.out, StartsWith(status == kSafe ? "unsat\n" : "sat\n"));
  CHECK_THAT(outcome.last_line(), StartsWith(status == kSafe ? "SAFE" : "UNSAFE"));
}

TEST_CASE("the first line on rules is Z3's") {
  if (!has_program("z3")) return;
  const std::string bound = GENERATE("5", "6");
  const std::string script =
      rules + "(rule (=> (and (p x) (> x " + bound + ")) (q x b))) (query q)";
  const Scratch scratch;
  scratch.write("p.smt2", script);
  const Outcome z3 = scratch.run("z3 p.smt2");
  REQUIRE(z3.status == 0);
  CHECK_THAT(verify(script).out, StartsWith(z3.out));
}

TEST_CASE("get-model prints a model that certcheck accepts, between the first line and the last") {
  const std::string script = counter + "(assert (not (p 3))) (check-sat)";
  CHECK(!verify(script).says("define-fun"));
  CHECK(!verify(counter + "(assert (not (p 4))) (check-sat) (get-model)").says("define-fun"));
  const Outcome text = verify(script + "(get-model)");
  CHECK_THAT(text.out, StartsWith("sat\n(\n  (define-fun p ((x1 Int)) Bool\n"));
  CHECK_THAT(text.last_line(), StartsWith("SAFE"));
  const Scratch scratch;
  scratch.write("p.smt2", script + "(get-model)");
  scratch.write("p.smt2.cert", text.out.substr(0, text.out.rfind("SAFE")));
  CHECK(scratch.run("certcheck p.smt2").status == kSafe);
  const Outcome json = verify(script + "(get-model)", "--format json");
  CHECK(std::ranges::count(json.out, '\n') == 1);
  CHECK_THAT(json.out, Contains(R"("model":"(\n  (define-fun p)"));
}

TEST_CASE("a quoted reserved word is a name, and is written between bars") {
  const std::string name = GENERATE("|let|", "|forall|", "|exists|", "|!|", "|_|", "|assert|",
                                    "|push|", "|exit|", "|NUMERAL|", "|a b|", "|-1|", "|:named|");
  const Scratch scratch;
  scratch.write("p.smt2", replaced("(declare-fun P (Int) Bool) (assert (P 1))"
                                   "(assert (let ((|par| 2)) (not (P |par|))))",
                                   "P", name));
  const Outcome outcome =
      scratch.run("verify p.smt2 --timeout inf --no-check --emit-cert --horn-file out.smt2");
  INFO(name << outcome.out << outcome.err);
  CHECK(outcome.status == kSafe);
  CHECK_THAT(scratch.read("p.smt2.cert"), Contains("(define-fun " + name + " "));
  CHECK_THAT(scratch.read("out.smt2"), Contains("(declare-fun " + name + " "));
}

}  // namespace polycert::test
