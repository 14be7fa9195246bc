// The answers of certcheck: the language, the obligations, certificates and Horn clauses.
#include <map>

#include "tests/checker/certcheck.hpp"

namespace polycert::test {
namespace {

namespace fs = std::filesystem;
using std::string;
using Rows = std::vector<std::pair<string, string>>;
using Answers = std::vector<std::pair<string, ExitStatus>>;

void require_expected_answers(const fs::path& folder) {
  const std::map<string, ExitStatus> statuses = {{"safe", kSafe},
                                                 {"unsafe", kUnsafe},
                                                 {"unknown", kUnknown},
                                                 {"refused", kRefused},
                                                 {"invalid", kInvalid}};
  const std::vector<fs::path> certificates = files_under(folder, ".cert");
  REQUIRE(certificates.size() >= 10);
  for (const fs::path& certificate : certificates) {
    fs::path source = folder / certificate.stem().replace_extension(".w");
    if (!fs::exists(source)) source.replace_extension(".smt2");
    const string text = read_file(certificate), label = "; expect: ";
    const string expected = text.substr(label.size(), text.find('\n') - label.size());
    const Outcome outcome = Scratch().run("certcheck --timeout inf " + shell_quote(source) + " " +
                                          shell_quote(certificate));
    INFO(certificate << "\n" << outcome.out << outcome.err);
    CHECK(outcome.status == statuses.at(expected));
    if (expected == "refused") continue;
    string word = expected;
    for (char& letter : word) letter = char(std::toupper(letter));
    CHECK(outcome.last_line().starts_with(word + ":"));
  }
}

TEST_CASE("certificates of version 1 keep their answers") {
  require_expected_answers(source_dir() / "tests/fixtures/certificates-v1");
}

TEST_CASE("the shared certificates get their expected answers") {
  if (const auto folder = shared_dir("cases/certificates")) require_expected_answers(*folder);
}

TEST_CASE("the solver and the replay give expressions the same, right values") {
  const string huge = "1" + string(60, '0');
  const Rows values = {{"5--3", "8"},
                       {"2 + 3 * 4 - 1 - 1", "12"},
                       {"-7 / 2", "-3"},
                       {"-7 mod 2", "-1"},
                       {"7 / -2", "-3"},
                       {"7 % -2", "1"},
                       {"-7 / -2", "3"},
                       {"!0 + 1", "2"},
                       {"not 0 + 1", "0"},
                       {"NOT 1 = 2 AND 3", "1"},
                       {"1 | 0 & 0", "1"},
                       {"1 nand 1 nand 0", "1"},
                       {"(1 < 2) + (2 != 2)", "1"},
                       {"−2 × 3 ≤ −6 ∧ ¬ 1 ≠ 1 ∨ 0 ≥ 1", "1"},
                       {"0 && 1 / 0", "0"},
                       {"2 or 1 / 0", "1"},
                       {"true + TRUE + false", "2"},
                       {"007", "7"},
                       {"9223372036854775807 + 1", "9223372036854775808"},
                       {"18446744073709551616 * 18446744073709551616 - 1",
                        "340282366920938463463374607431768211455"},
                       {"(-" + huge + " - 1) / " + huge, "-1"},
                       {"(-" + huge + " - 1) mod -" + huge, "-1"},
                       {"3 < " + huge + " & -" + huge + " < 3", "1"}};
  string all;
  for (const auto& [expression, value] : values)
    all += fmt::format("assert ({}) = {};\n", expression, value);
  CHECK(check_program(all).status == kSafe);
  CHECK(check_program(all + "assert 0", "(counterexample)")
            .says(fmt::format("p.w:{}:1: this assert check fails", values.size() + 1)));
}

TEST_CASE("text outside the language is refused at its position") {
  for (const auto& [source, message] :
       Rows{{"x = 1", "p.w:1:3: error: expected ':=' but found '='\nx = 1\n  ^\n"},
            {"assert 1 < 2 < 3", "1:14: error: comparisons do not chain"},
            {"assert 1 = not 2", "1:12: error: 'not' needs parentheses"},
            {"a := 1;\na[0] := 1", "2:1: error: 'a' is both a scalar and an array"},
            {"l: l:", "1:4: error: this label is defined twice"},
            {"07: goto 7", "1:10: error: no such label"},
            {"if 1 then break fi", "1:11: error: 'break' is outside a loop"},
            {"option fast", "1:8: error: this option is unknown or repeated"},
            {"option strict option strict", "unknown or repeated"},
            {"option bits 8 option bits 8", "unknown or repeated"},
            {"option bits 1", "from 2 to 128"},
            {"option bits 129", "from 2 to 128"},
            {"skip option strict", "1:6: error: expected a statement"},
            {"while 1 do", "expected 'od' but the file ends"},
            {"skip /*/", "1:6: error: this comment never ends"},
            {"é := $", "1:6: error: stray character U+0024"},
            {"x := 3 – 1", "a typographic dash or quote counts as a letter"}}) {
    require_refusal(check_program(source), message);
  }
}

TEST_CASE("every check is listed at its token, reachable or not") {
  const Outcome outcome =
      check_program("option bits 8 option strict\nend; x++; array a[-3];\n{ +a[y] mod (1 / -x) }",
                    "", "--format json");
  const auto proved = [](const string& kind, int line, int column) {
    return listed(kind, line, column, "proved") + ",";
  };
  string expected = proved("uninitialized", 2, 6) + proved("overflow", 2, 7) +
                    proved("bounds", 2, 17) + proved("overflow", 2, 19) + proved("assert", 3, 1) +
                    proved("bounds", 3, 4) + proved("uninitialized", 3, 6) +
                    proved("division", 3, 9) + proved("overflow", 3, 14) +
                    proved("division", 3, 16) + proved("overflow", 3, 16) +
                    proved("overflow", 3, 18) + proved("uninitialized", 3, 19);
  expected.back() = ']';
  CHECK_THAT(outcome.out, Catch::Contains(R"("checks":[)" + expected));
}

TEST_CASE("the checker assumes what it says it does, and no more") {
  for (const auto& [source, status] :
       Answers{{"", kSafe},
               {"; { x > 0 } assert x > 0", kSafe},
               {"skip { x > 0 }", kUnknown},
               {"x := 1; while ? do od; assert x = 1", kUnknown},
               {"x := 1; l: assert x = 1", kSafe},
               {"x := 1; l: assert x = 1; goto l", kUnknown},
               {"end; while ? do assert 0 od", kUnknown},
               {"assume y > 0 & y < 1; assert x = 1", kSafe},
               {"if ? then while x < 5 do od else assume x = 2 fi; assert x >= 5", kUnknown},
               {"if ? then while x < 5 do od else assume x = 2 fi; assert x >= 2", kSafe},
               {"while 1 do if x > 3 then break fi od; assert x > 3", kSafe},
               {"if ? goto in; while x < 9 do in: assert x < 9 od", kUnknown},
               {"print a[0]", kUnknown},
               {"array a[1]; assert a[0] = a[0]", kSafe},
               {"array a[1]; a[0] := 1; array a[1]; assert a[0] = 1", kUnknown},
               {"option bits 4 while ? do assert x <= 7 & ? >= -8 od", kSafe},
               {"option bits 4 array a[1]; assert a[0] <= 7", kSafe},
               {"option bits 4 assert x <= 6", kUnknown},
               {"option bits 4 print -8; print -8 mod -1", kSafe},
               {"option bits 4 print -(8)", kUnknown},
               {"option bits 128 print -170141183460469231731687303715884105728", kSafe},
               {"option bits 128 print 170141183460469231731687303715884105728", kUnknown},
               {"option strict x := 1; while ? do od; print x", kUnknown},
               {"option strict print -1 / 1", kUnknown},
               {"assume a >= 0 & b > 0; assert a mod b < b & a * a >= 0", kSafe}}) {
    INFO(source);
    CHECK(check_program(source).status == status);
  }
  const string length = "(define-fun loop_2 ((a.len Int)) Bool (>= a.len 0))";
  CHECK(check_program("array a[0]; while ? do od; while ? do od", length).status == kSafe);
}

TEST_CASE("terms mean what they do in SMT-LIB") {
  const auto with = [](const string& body) {
    return check_program("x := 3; l:", "(define-fun label_l ((x Int)) Bool " + body + ")");
  };
  CHECK(
      with("(and (= (div -7 2) -4) (= (mod -7 2) 1) (= (div 7 -2) -3) (= (- 9 x 1) 5 (abs -5))"
           " (distinct x 1 2) (not (distinct x 1 3)) (> 4 x 2) (not (< 1 x 2)) (xor true true true)"
           " (=> false true false) (= (* x x x) (+ 27)) (ite (= x 3) true false) (not (or))"
           " (let ((x 1) (y x)) (= (+ x y) 4)) (exists ((x Int)) (= x 9)) (= (div x 0) (div 3 0))"
           " (let ((y x)) (forall ((x Int)) (= y 3))))")
          .status == kSafe);
  for (const string body : {"(= (div x 0) 0)", "(= (mod x 0) x)", "(= (div 0 (- x 3)) 0)",
                            "(= (div x 0) (div 4 0))", "(forall ((x Int)) (= x 3))"}) {
    INFO(body);
    CHECK(with(body).status == kInvalid);
  }
}

TEST_CASE("a malformed certificate is refused") {
  const string head = "(define-fun loop_1 ";
  for (const auto& [certificate, message] :
       Rows{{head + "((x Int) (x Int)) Bool true)", "p.w.cert:1:30: error: 'x' is repeated"},
            {head + "((y Int)) Bool true)", "no variable 'y'"},
            {head + "((x.set Bool)) Bool true)", "no variable 'x.set'"},
            {head + "((x Bool)) Bool true)", "'x' has the wrong sort"},
            {head + "((x Real)) Bool true)", "the sort Real is not supported"},
            {head + "() Bool (> x 0))", "unknown symbol 'x'"},
            {head + "() Int 0)", "must have the sort Bool"},
            {head + "() Bool 0)", "wrong sort"},
            {head + "() Bool (= 1 true))", "takes other arguments"},
            {head + "() Bool (! true false))", "expected ')'"},
            {head + "() Bool true", "the file ends"},
            {"(define-fun f () Bool true)" + head + "() Bool f)", "unknown symbol 'f'"},
            {head + "() Bool true) (counterexample)", "must stand alone"},
            {"(counterexample)" + head + "() Bool true)", "must stand alone"},
            {"(counterexample) (counterexample)", "must stand alone"},
            {"(counterexample true)", "expected an integer"},
            {"(derivation)", "'derivation' is not allowed"},
            {"(declare-const x Int)", "'declare-const' is not allowed"},
            {"(set-info :source x :certificate-version 2)", "expected certificate version 1"},
            {"(set-info :certificate-version 2)", "expected certificate version 1"}}) {
    require_refusal(check_program("while x do od", certificate), message);
  }
}

TEST_CASE("every failing obligation is reported, and then no check is proved") {
  const Outcome outcome =
      check_program("i := 0; j := 5;\nwhile i < 9 do\n  i++\nod;\nassert 1; assert i < 3",
                    "(define-fun loop_1 ((i Int) (j Int)) Bool (and (>= i 0) (<= i 8) (= j 4)))",
                    "--format json");
  CHECK(outcome.status == kInvalid);
  CHECK(outcome.says("p.w:2:1: loop_1 fails on entry: (= j 4); with j = 5"));
  CHECK(outcome.says(
      "p.w:2:1: loop_1 fails when reached from line 4: (<= i 8); with i = 9; from i = 8"));
  CHECK(!outcome.says("(>= i 0)"));
  CHECK(!outcome.says("proved"));
  CHECK(!check_program("assert 1", "(define-fun join_1 () Bool true)", "--format json")
             .says("proved"));
}

// No solver decides these, so they run out of time however fast the machine is.
TEST_CASE("when the solver finds no answer, the verdict is UNKNOWN") {
  const Outcome hard =
      check_program("assume x > 0 & y > 0 & z > 0;\nassert x * x * x + y * y * y <> z * z * z", "",
                    "--timeout 1 --format json");
  CHECK(hard.status == kUnknown);
  CHECK(!hard.says("proved"));
  const Outcome undecided = check_program("assume x > 0 & y > 0 & z > 0; l: assert 1",
                                          "(define-fun label_l ((x Int) (y Int) (z Int)) Bool "
                                          "(distinct (+ (* x x x) (* y y y)) (* z z z)))",
                                          "--timeout 1 --format json");
  CHECK(undecided.status == kUnknown);
  CHECK(!undecided.says("proved"));
}

TEST_CASE("a counterexample gives inputs in the order in which the run takes them") {
  const string source = "option bits 8 array a[9]; a[i] := a[?] + i;\nassert a[2] <> 7";
  CHECK(check_program(source, "(counterexample 2 4 5)").status == kUnsafe);
  CHECK(check_program(source, "(counterexample 2 4 5 999)").status == kUnsafe);
  CHECK(check_program(source, "(counterexample 2 4 6)").status == kInvalid);
  CHECK(check_program(source, "(counterexample 2 4)").says("input 3, for line 1, is missing"));
  CHECK(check_program(source, "(counterexample 128)").says("input 1, for line 1, is out of range"));
  // A short circuit skips what is nested in it, whatever that gave the last time.
  const string nested = "i := 1; while i >= 0 do print i && (1 && ?); i-- od; assert ?";
  CHECK(check_program(nested, "(counterexample 5 0)").status == kUnsafe);
}

const string kCounter = R"((set-info :source |by
hand|) (set-logic HORN) (set-option :produce-models true)
(define-fun small ((x Int)) Bool (< x 3))
(declare-fun |at n| (Int) Bool)
(declare-fun done () Bool)
(assert (! (|at n| 0) :named start))
(assert (forall ((x Int)) (let ((y (+ x 1))) (or (not (|at n| x)) (not (small x)) (|at n| y)))))
(assert (=> (exists ((x Int)) (and (|at n| x) (or (> x LIMIT) (< x 0)))) done))
(assert (not done))
(assert (forall ((x Int)) (=> (|at n| x) (forall ((y Int)) (=> (< y 0) (< y x))))))
(check-sat) (get-model) (exit))";

string counter(const string& limit) {
  return string(kCounter).replace(kCounter.find("LIMIT"), 5, limit);
}

TEST_CASE("clauses as people write them have models and derivations") {
  const string model =
      "(define-fun |at n| ((n Int)) Bool (<= 0 n 3)) (define-fun done () Bool false)";
  const Outcome safe = check_clauses(counter("3"), model, "--format json");
  CHECK(safe.status == kSafe);
  CHECK(safe.says("[" + listed("assert", 9, 1, "proved") + "," + listed("assert", 10, 1, "proved") +
                  "]"));
  CHECK(check_clauses(counter("2"), model)
            .says("p.smt2:8:1: the model violates clause 3; with x = 3"));
  CHECK(check_clauses(counter("3"), "").status == kInvalid);
  CHECK(check_clauses(counter("3"), model + "(define-fun large () Bool true)").status == kInvalid);
  require_refusal(check_clauses(counter("3"), "(define-fun done ((x Int)) Bool true)"),
                  "declared sorts");
  require_refusal(check_clauses(counter("3"), "(counterexample)"), "not allowed");

  const string steps = "(derivation (step 1) (step 2 0) (step 2 1) (step 3 2)";
  const Outcome unsafe = check_clauses(counter("1"), steps + "(step 4))", "--format json");
  CHECK(unsafe.status == kUnsafe);
  CHECK(unsafe.says(listed("assert", 9, 1, "failed") + "," + listed("assert", 10, 1, "open")));
  for (const string end : {")", "(step 4) (step 1))", "(step 4 0))", "(step 0))", "(step 6))",
                           "(step 2 true) (step 4))"}) {
    INFO(end);
    CHECK(check_clauses(counter("1"), steps + end).status == kInvalid);
  }
  CHECK(check_clauses(counter("1"), "(derivation)").status == kInvalid);
  require_refusal(check_clauses(counter("1"), steps + "(step 4)) (assert true)"), "not allowed");
}

TEST_CASE("a model is taken as Z3 prints it") {
  if (!has_program("z3")) return;
  const Scratch scratch;
  const string clauses = read_file(source_dir() / "tests/fixtures/certificates-v1/doubling.smt2");
  scratch.write("p.smt2", string(clauses).replace(clauses.find("(= (mod a 2) 0)"), 15, "(> a 1)"));
  CHECK(scratch.run("z3 -model p.smt2 | certcheck p.smt2 -").status == kSafe);
  CHECK(scratch.run("echo '(get-model)' >> p.smt2; z3 -model p.smt2 | certcheck p.smt2 -").status ==
        kSafe);
  const string definition = "((define-fun even ((x Int) (f Bool)) Bool (> x 1)))\n";
  require_refusal(check_clauses(clauses, "sat " + definition + definition + "()"), "defined twice");
}

TEST_CASE("a step may not depend on a division by zero") {
  for (const auto& [body, status] : Answers{{"(= (div 1 x) 0)", kInvalid},
                                            {"(distinct (mod 1 x) 7)", kInvalid},
                                            {"(p (div 0 x))", kInvalid},
                                            {"(or (= (div 1 x) 0) (p x))", kUnsafe},
                                            {"(= (ite (= x 0) 1 (div 1 x)) 1)", kUnsafe},
                                            {"(forall ((y Int)) (= y 0))", kInvalid}}) {
    INFO(body);
    const string source =
        "(declare-fun p (Int) Bool) (assert (p 0)) (assert (forall ((x Int)) (not " + body + ")))";
    const string values = body.starts_with("(forall") ? "0 0" : "0";
    CHECK(check_clauses(source, "(derivation (step 1) (step 2 " + values + "))").status == status);
  }
}

TEST_CASE("each use of a macro binds variables of its own") {
  const string source =
      "(define-fun some ((n Int)) Bool (exists ((y Int)) (= y n))) (assert (not (and (some 1) "
      "(some 2))))";
  CHECK(check_clauses(source, "").status == kInvalid);
  CHECK(check_clauses(source, "(derivation (step 1 1 2))").status == kUnsafe);
}

TEST_CASE("a quantifier may be shared between a premise and a head") {
  const string all = "(assert (let ((a (forall ((y Int)) (= (+ y 1) (- y -1) y)))) ";
  CHECK(check_clauses(all + "(or a (not a))))", "").status == kSafe);
  CHECK(check_clauses(all + "(or (not a) a)))", "").status == kSafe);
  const string some = "(assert (let ((a (forall ((y Int)) (distinct (+ y 1) (* 2 y))))) ";
  CHECK(check_clauses(some + "(and (not a) a)))", "").status == kInvalid);
  CHECK(check_clauses(some + "(and (or a true) (not a))))", "").status == kSafe);
}

TEST_CASE("what is not a Horn clause over Int and Bool is refused") {
  for (const auto& [source, message] :
       Rows{{"(declare-fun q (Real) Bool)", "the sort Real is not supported"},
            {"(declare-fun q ((_ BitVec 8)) Bool)", "the sort BitVec is not supported"},
            {"(declare-fun q ((Array Int Int)) Bool)", "the sort Array is not supported"},
            {"(declare-datatypes ((List 0)) (((nil))))", "the sort List is not supported"},
            {"(assert (p 1.5))", "the sort Real is not supported"},
            {"(declare-const n Int)", "only predicates"},
            {"(declare-fun p () Bool)", "'p' is declared twice"},
            {"(declare-fun true () Bool)", "'true' is built in"},
            {"(assert (or (p 0) (p 1)))", "not a Horn clause"},
            {"(assert (= (p 0) false))", "not a Horn clause"},
            {"(assert (exists ((x Int)) (p x)))", "not a Horn clause"},
            {"(assert (not (forall ((x Int)) (p x))))", "not a Horn clause"},
            {"(reset)", "the command 'reset' is not supported"}}) {
    require_refusal(check_clauses("(declare-fun p (Int) Bool)" + source, ""), message);
  }
}

}  // namespace
}  // namespace polycert::test
