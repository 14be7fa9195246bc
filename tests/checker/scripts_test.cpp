// Whole SMT-LIB scripts: certcheck must find in them the problem that verify and Z3 find.
#include "tests/checker/certcheck.hpp"

namespace polycert::test {
namespace {

using std::string;

const string kEvens =
    "(set-logic HORN) (declare-fun p (Int) Bool) (assert (p 0))\n"
    "(assert (forall ((x Int)) (=> (and (p x) (< x 6)) (p (+ x 2)))))\n";
const string kLeastModel = "(define-fun p ((x Int)) Bool (and (<= 0 x 6) (= (mod x 2) 0)))";

const string kRules =
    "(declare-rel p (Int)) (declare-rel q (Int Bool)) (declare-var x Int) (declare-var y Int)\n"
    "(declare-var b Bool) (rule (p 0) start) (rule (=> (and (= y (+ x 2)) (p x) (< x 6)) (p y)))\n";

// verify finds the status, and certcheck accepts its certificate.
void require_agreement(const string& script, int status) {
  const Scratch scratch;
  scratch.write("p.smt2", script);
  CHECK(scratch.run("verify p.smt2 --timeout inf --no-check --emit-cert").status == status);
  const Outcome outcome = scratch.run("certcheck p.smt2 --timeout inf");
  INFO(script << "\n" << scratch.read("p.smt2.cert") << outcome.out << outcome.err);
  CHECK(outcome.status == status);
}

TEST_CASE("certcheck judges the assertions in force at the check-sat") {
  const auto [commands, status] = GENERATE(table<string, int>({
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
      // A macro's binders count in the order of its text, used or not.
      {"(define-fun m () Bool (let ((a (exists ((x Int)) (= x 1))) (u (exists ((x Bool)) x))"
       " (c (exists ((x Int)) (= x 2)))) (and c a))) (assert (not m))",
       kUnsafe},
      {"(declare-fun |let| (Int) Bool) (declare-fun |assert| () Bool) (assert (|let| 1))"
       "(assert (let ((|forall| 1)) (=> (|let| |forall|) |assert|))) (assert (not |assert|))",
       kUnsafe},
      {"(exit) (assert false) |", kSafe},
      {"; note\u2028(exit)\n(assert (not (p 4)))", kUnsafe},
      {"; note\u0085(assert false)\n; note\u2029(assert false)\n; note\f(assert false)", kSafe},
      {"; note\r(assert (not (p 4)))", kUnsafe},
  }));
  INFO(commands);
  require_agreement(kEvens + commands, status);
  if (status == kUnsafe) CHECK(check_clauses(kEvens + commands, kLeastModel).status == kInvalid);
}

TEST_CASE("certcheck judges rules and a query") {
  const auto [commands, status] = GENERATE(table<string, int>({
      {"(query p)", kUnsafe},
      {"(query q :print-certificate true)", kSafe},
      {"(rule (=> (and b (p y) (> y 5)) (q y b))) (push) (query q) (pop)", kUnsafe},
      {"(query (and (p x) (> x 6)))", kSafe},
      {"(query (exists ((z Int)) (and (p z) (p y) (= z (+ y 4)))))", kUnsafe},
      {"(rule (forall ((x Bool)) (=> (and x (p y) (> y 1)) (q y x)))) (query (q 2 b))", kUnsafe},
      {"(push) (declare-rel r ()) (pop) (declare-rel r (Int)) (query r)", kSafe},
  }));
  require_agreement(kRules + commands, status);
}

TEST_CASE("a step on rules gives the variables in order of first occurrence, then the binders") {
  const string script =
      kRules + "(rule (forall ((z Int)) (=> (and b (p y) (= z 7)) (q z b)))) (query q)";
  const auto status_of = [&](const string& steps) {
    return check_clauses(script, "(derivation (step 1) " + steps + ")").status;
  };
  CHECK(status_of("(step 2 2 0) (step 3 true 2 7) (step 4 7 true)") == kUnsafe);
  CHECK(status_of("(step 2 0 2) (step 3 true 2 7) (step 4 7 true)") == kInvalid);
  CHECK(status_of("(step 2 2 0) (step 3 7 true 2) (step 4 7 true)") == kInvalid);
  CHECK(status_of("(step 2 2 0) (step 3 true 2 7) (step 4)") == kInvalid);
}

TEST_CASE("both programs refuse a script that poses no one problem") {
  const auto [script, cause] = GENERATE(table<string, string>({
      {kEvens + "(check-sat)\n(assert false)", "4:1: error: 'assert' after check-sat"},
      {kEvens + "(check-sat)\n(check-sat)", "a second check-sat"},
      {kEvens + "(check-sat) (define-sort I () Int)", "'define-sort' after check-sat"},
      {kEvens + "(check-sat) (declare-fun r () Bool)", "'declare-fun' after check-sat"},
      {kEvens + "(check-sat (p 1))", "expected ')'"},
      {kEvens + "(check-sat-assuming ())", "'check-sat-assuming' is not supported"},
      {kEvens + "(reset-assertions)", "'reset-assertions' is not supported"},
      {kEvens + "(get-consequences () ())", "'get-consequences' is not supported"},
      {kEvens + "(set-initial-value x 1)", "'set-initial-value' is not supported"},
      {kEvens + "(|assert| false)", "not a command"},
      {kEvens + "(exit 1) (assert false)", "expected (exit)"},
      {kEvens + "(push) (pop 2)", "3:8: error: 'pop' takes more levels"},
      {kEvens + "(check-sat) (pop)", "'pop' takes more levels"},
      {kEvens + "(push -1)", "the number of levels"},
      {kEvens + "(push) (declare-fun r () Bool) (pop) (assert r)", "unknown symbol 'r'"},
      {kEvens + "(push) (define-sort I () Int) (pop) (declare-fun r (I) Bool)", "the sort I"},
      {kEvens + "(push) (assert (! (p 2) :named n)) (pop) (assert n)", "unknown symbol 'n'"},
      {kEvens + "(push) (assert (or (p 1) (p 2))) (pop)", "not a Horn clause"},
      {"(set-option :global-declarations true) (push) (pop)", ":global-declarations"},
      {"(set-option :GLOBAL_DECLS true) (push) (pop)", ":global-declarations"},
      {"(define-sort A () (Array Int Int))", "the sort Array"},
      {"(define-sort A (X) X) (declare-fun r (A) Bool)", "another number of sorts"},
      {"(define-sort Int () Bool)", "'Int' is built in"},
      {"(define-sort A (Int) Int)", "'Int' is built in"},
      {"(define-fun + ((x Int) (y Int)) Int 0)", "'+' is built in"},
      {"(assert (= (mod 7 4 2) 1))", "'mod' is no function, or takes other arguments"},
      {"(assert ((_ divisible 0) 1))", "a positive numeral"},
      {"(assert ((_ divisible -2) 1))", "a positive numeral"},
      {"(assert ((|_| divisible 2) 1))", "expected '_'"},
      {"(declare-fun let () Bool)", "write |let|"},
      {"(declare-fun |let| () Bool) (assert let)", "'let' cannot stand here"},
      {"(declare-fun :p () Bool)", "unexpected ':p'"},
      {kEvens + "(assert (forall ((p Int)) (p 1)))", "a variable here"},
      {kEvens + "(assert (forall ((x Int)) (! (p x) :named n))) (assert n)", "not closed"},
      {kEvens + "(assert (let ((x 1)) (! (p x) :named n))) (assert n)", "not closed"},
      {kEvens + "(assert (! (p 2) :named n)) (assert (! (p 4) :named n)) (assert n)",
       "more than one"},
      {"(set-info :a |x\\|) (assert false) (set-info :b |y|)", "backslash"},
      {"(set-info :a #|) (assert false) (set-info :b |#)", "'#|'"},
      {"(echo \"\u2028\")\r\n; \u0085\r(echo \"\u2029\") (oops)", "3:12: error"},
      {kRules, "the rules have no query"},
      {kRules + "(query p) (rule (p 1))", "'rule' after query"},
      {kRules + "(query p) (query q)", "a second query"},
      {kRules + "(assert (p 1)) (query p)", "cannot be mixed"},
      {kRules + "(check-sat)", "cannot be mixed"},
      {kEvens + "(query p)", "cannot be mixed"},
      {kRules + "(rule (=> (p x) (> x 0))) (query q)", "must conclude a relation"},
      {kRules + "(query (not (p 1)))", "cannot negate a relation"},
      {kRules + "(query p :engine)", "an attribute and its value"},
      {kRules + "(define-fun f () Int x) (query p)", "a variable of declare-var"},
      {kRules + "(declare-const c Bool) (rule (=> c (q 1 c))) (query q)", "not a Horn clause"},
      {kRules + "(declare-const c Bool) (rule (=> c (q 1 b))) (query q)", "'c' is not a relation"},
      {kRules + "(declare-const c Bool) (query c)", "'c' is not a relation"},
      {kRules + "(push) (rule (q 1 b)) (pop) (query q)", "Z3 keeps a rule"},
      {"(declare-var x Int) (assert (> x 0))", "a variable of declare-var"},
  }));
  INFO(script);
  const Scratch scratch;
  scratch.write("p.smt2", script);
  require_refusal(scratch.run("certcheck p.smt2 /dev/null --timeout inf"), cause);
  CHECK(scratch.run("verify p.smt2 --timeout inf").status == kRefused);
}

TEST_CASE("certcheck gives each shared SMT-LIB file what it expects") {
  const auto folder = shared_dir("cases/smtlib");
  if (!folder) return;
  const auto paths = files_under(*folder, ".smt2");
  REQUIRE(!paths.empty());
  for (const auto& path : paths) {
    const string text = read_file(path);
    INFO(path);
    if (text.starts_with("; expect: refused")) {
      CHECK(check_clauses(text, "").status == kRefused);
    } else {
      require_agreement(text, text.starts_with("; expect: safe") ? kSafe : kUnsafe);
    }
  }
}

const string kWithMacros =
    "(set-logic HORN) (define-fun next ((x Int)) Int (+ x 1)) (define-fun least () Int 0)\n"
    "(declare-fun p (Int) Bool) (assert (! (p 0) :named start))\n"
    "(assert (! (forall ((x Int)) (! (=> (p x) (p (next x))) :pattern ((p x)))) :named step))\n"
    "(assert (forall ((x Int)) (=> (p x) (>= x least)))) (check-sat)\n";

TEST_CASE("a model's copy of a macro or a named term is passed over, and redefines nothing") {
  const string right = "(define-fun p ((x Int)) Bool (>= x 0))";
  CHECK(check_clauses(kWithMacros, right + "(define-fun start () Bool (p 0))" +
                                       "(define-fun next ((x Int)) Int (- x 1))")
            .status == kSafe);
  const Outcome forged = check_clauses(
      kWithMacros, "(define-fun next ((x Int)) Int x) (define-fun p ((x Int)) Bool (= x 0))");
  CHECK(forged.status == kInvalid);
  CHECK(forged.says("the model violates clause 2"));
  CHECK(check_clauses(kWithMacros, right + "(define-fun other () Int 0)").last_line() ==
        "INVALID: a definition names no place or predicate");
  const string borrowing = "(define-fun least () Int 0) (define-fun p ((x Int)) Bool (>= x least))";
  require_refusal(check_clauses(kWithMacros, borrowing), "unknown symbol 'least'");
}

TEST_CASE("Z3's model of a problem with macros and named terms is accepted") {
  if (!has_program("z3")) return;
  const Scratch scratch;
  for (const string ending : {"", "(get-model)"}) {
    scratch.write("p.smt2", kWithMacros + ending);
    CHECK(scratch.run("z3 -model p.smt2 | certcheck p.smt2 - --timeout inf").status == kSafe);
  }
}

TEST_CASE("a certificate may hold other information, and its comments end at LF or CR") {
  const string information = "(set-info :source |a\n(solver)|) (set-info :notes (1 \"a\"\")\"))";
  CHECK(check_clauses(kEvens, information + kLeastModel).status == kSafe);
  CHECK(check_program("assert 1", information).status == kSafe);
  CHECK(check_program("assert 1", "; note\u2028(counterexample)").status == kSafe);
  CHECK(check_program("assert 1", "; note\r(counterexample)").status == kInvalid);
}

}  // namespace
}  // namespace polycert::test
