// Files as people save them, and the limits on them.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "tests/support/inputs.hpp"

using namespace polycert::test;
using Catch::Contains;
using Catch::StartsWith;

namespace {

// One check is proved and one stays open, at a column that follows a letter outside ASCII.
const std::string program =
    "// counts\ninput n; assume n >= 0; é := 0;\nwhile é < n and not é <> é do é := é + 1 od;\n"
    "assert é * 2 >= 0 - 0; é := é; assert é <= 5\n";
const std::string clauses =
    "; counts\n(set-logic HORN)\n(declare-fun |é| (Int) Bool)\n(assert (|é| 0))\n"
    "(assert (forall ((x Int)) (=> (|é| x) (|é| (+ x 1)))))\n"
    "(assert (forall ((x Int)) (=> (and (|é| x) (< x 0)) false)))\n(check-sat)\n";

// Commands that turn a clean file into another form of it.
const std::vector<std::string> conversions{
    R"(printf '\357\273\277'; cat)",
    "iconv -f UTF-8 -t UTF-16LE",
    "iconv -f UTF-8 -t UTF-16BE",
    R"(printf '\377\376'; iconv -f UTF-8 -t UTF-16LE)",
    R"(printf '\376\377'; sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16BE)",
    R"(LC_ALL=C sed '1s/$/ caf\xe9 \x96 \xff/')",
    R"(sed 's/$/\r/')",
    R"(tr '\n' '\r')",
    R"(LC_ALL=C sed 's/ /\xc2\xa0/g')",
    R"(tr ' ' '\t')",
    "head -c -1",
    "gzip"};

}  // namespace

TEST_CASE("every way to save a file gives the clean file's result and certificate") {
  const bool is_horn = GENERATE(false, true);
  const std::string name = is_horn ? "p.smt2" : "p.w";
  const std::string command = "verify " + name + " --domain intervals --emit-cert";
  const Scratch scratch;
  scratch.write("clean", is_horn ? clauses : program);
  const Outcome clean = capped(scratch, "cp clean " + name + "; " + command);
  REQUIRE_THAT(clean.out, StartsWith(is_horn ? "sat\n" : "p.w:4:32: warning"));
  const std::string certificate = scratch.read(name + ".cert");
  for (const std::string& conversion : conversions) {
    CAPTURE(conversion);
    const Outcome outcome =
        capped(scratch, fmt::format("rm p.*; ({}) <clean >{}; {}", conversion, name, command));
    CHECK(outcome.out == clean.out);
    CHECK(outcome.status == clean.status);
    CHECK(scratch.read(name + ".cert") == certificate);
  }
}

TEST_CASE("operators from slides and keywords in capitals are the usual ones") {
  std::string text = program;
  for (const auto& [from, to] :
       std::vector<std::pair<std::string, std::string>>{{">=", "≥"},
                                                        {"<=", "≤"},
                                                        {"<>", "≠"},
                                                        {"*", "×"},
                                                        {"-", "−"},
                                                        {"and", "∧"},
                                                        {"not", "¬"},
                                                        {"while", "WHILE"},
                                                        {"od", "OD"},
                                                        {"assert", "Assert"}}) {
    text = replaced(text, from, to);
  }
  const Scratch scratch;
  scratch.write("my files/A B.W", text);
  const Outcome outcome = capped(scratch, "verify 'my files/A B.W' --domain intervals");
  CHECK_THAT(outcome.out, StartsWith("my files/A B.W:4:31: warning: the assertion may fail"));
  CHECK_THAT(outcome.last_line(), StartsWith("UNKNOWN: 1 of 2 checks proved"));

  scratch.write("dash.w", "x := 2;\ny := x–1");
  CHECK_THAT(capped(scratch, "verify dash.w").out,
             StartsWith("dash.w:2:7: note: 'x–1' is read as a name, since U+2013"));
}

TEST_CASE("a long name in a message is cut between characters") {
  const Scratch scratch;
  scratch.write("p.w", "x" + repeated("é", 40) + " 1");
  require_refusal(capped(scratch, "verify p.w"), "after 'x" + repeated("é", 30) + "...'");
}

TEST_CASE("an empty program is safe, with a remark") {
  const Scratch scratch;
  scratch.write("p.w", GENERATE("", "\xEF\xBB\xBF", "\xFF\xFE", " \n// nothing\n;;"));
  const Outcome outcome = capped(scratch, "verify p.w --emit-cert && certcheck p.w");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, Contains("SAFE: 0 of 0 checks proved"));
  CHECK_THAT(outcome.out, StartsWith("p.w: note: the program is empty"));
}

TEST_CASE("a file with nothing to prove gets a remark") {
  CHECK(Scratch().run("echo 'input x' | verify -").says("the program has no check"));
  CHECK(Scratch().run("echo '(declare-fun p () Bool) (assert p)' | verify -").says("no query"));
  CHECK(!Scratch().run("echo 'assert 1' | verify -").says("nothing to prove"));
}

TEST_CASE("a checker that lacks memory is not said to be missing") {
#ifdef __SANITIZE_ADDRESS__
  skip("the sanitizers need more addresses than the limits allow");
#else
  const Scratch scratch;
  scratch.write("p.w", "assert 1");
  for (const int megabytes : {16, 20, 25, 30, 50, 100, 150, 200}) {
    const Outcome outcome = capped(scratch, "verify p.w", megabytes);
    INFO(megabytes << " MB: " << outcome.out << outcome.err);
    CHECK(!outcome.says("install"));
    CHECK((outcome.status == kSafe || (outcome.status == kUnknown && outcome.says("ulimit -v"))));
  }
#endif
}

TEST_CASE("only a checker that is missing is to be installed") {
  const Scratch scratch;
  scratch.write("p.w", "assert 1");
  std::filesystem::copy(bin_dir() / "verify", scratch.path());
  require_refusal(scratch.run("./verify p.w"), "install it beside verify");
  const Outcome outcome = scratch.run("touch certcheck; ./verify p.w");
  require_refusal(outcome, "Permission denied");
  CHECK(!outcome.says("install"));
}

TEST_CASE("the language comes from --language, the name, or a stream's text") {
  const Scratch scratch;
  scratch.write("p.txt", "assert 1 < 2");
  scratch.write("H.SMT2", clauses);
  require_refusal(capped(scratch, "verify p.txt"), "--language");
  CHECK(capped(scratch, "verify p.txt --language w").status == 0);
  CHECK(capped(scratch, "verify - --cert-file c <p.txt && certcheck p.txt c").status == 0);
  require_refusal(capped(scratch, "verify - --emit-cert <p.txt"), "--cert-file");
  require_refusal(capped(scratch, "echo 'int x;' | verify -"), "--language c");
  require_refusal(capped(scratch, "verify - - <p.txt"), "only once");
  for (const char* command :
       {"verify H.SMT2", "cat H.SMT2 | verify -", "gzip <H.SMT2 | verify -"}) {
    CHECK_THAT(capped(scratch, command).out, StartsWith("sat\n"));
  }
}

TEST_CASE("a packed file is checked unpacked") {
  const Scratch scratch;
  scratch.write("h", clauses);
  const Outcome outcome = capped(scratch,
                                 "(head -n 3 h | gzip; tail -n +4 h | gzip) >h.smt2.gz; "
                                 "verify h.smt2.gz --emit-cert && "
                                 "gzip -dc h.smt2.gz | certcheck - h.smt2.gz.cert");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, StartsWith("sat\n") && Contains("checked by certcheck"));
  require_refusal(capped(scratch, "head -c 40 h.smt2.gz >cut.smt2.gz; verify cut.smt2.gz"),
                  "the gzip data is damaged");
}

TEST_CASE("a file that cannot be read is refused with the cause") {
  const Scratch scratch;
  scratch.write("latin.w", "x := 1;\ncaf\xE9 := 2");
  scratch.write("syntax.w", "x := 1;\n\ty = 2");
  require_refusal(capped(scratch, "verify latin.w"), "latin.w:2:4: error: byte 0xE9 is not UTF-8");
  require_refusal(capped(scratch, "iconv -t UTF-32 syntax.w >wide.w; verify wide.w"), "UTF-32");
  require_refusal(capped(scratch, "verify absent.w"), "No such file");
  require_refusal(capped(scratch, "verify absent"), "No such file");
  require_refusal(capped(scratch, "mkdir none; verify none --format json >/dev/null"), "holds no");
  CHECK(capped(scratch, "verify syntax.w").err ==
        "syntax.w:2:4: error: '=' compares; to assign, write ':='\n\ty = 2\n\t  ^\n");
}

TEST_CASE("input at a limit is verified, and input past it is refused") {
  struct Limit {
    const char* file;
    std::size_t most;
    std::string before, opener, middle, closer, after;
    const char* refusal;
  };
  const char* too_deep = "limit of 2000";
  const Limit limit = GENERATE_COPY(
      Limit{"p.w", 2000, "assert ", "(", "1", ")", "", too_deep},
      Limit{"p.w", 2000, "x := 0; assert 0 = ", "- ", "x", "", "", too_deep},
      Limit{"p.w", 2000, "assert ", "not ", "1", "", "", too_deep},
      Limit{"p.w", 2000, "x := 1;", "if x then ", "assert x", " fi", "", too_deep},
      Limit{"p.w", 2000, "x := 0;", "while x do ", "skip", " od", "", too_deep},
      Limit{"p.w", 19999, "y := 1; x := ", "y + ", "y", "", "; assert x > 0", "limit of 20000"},
      Limit{"p.w", 19999, "y := 1; assert ", "y && ", "y", "", "", "limit of 20000"},
      Limit{"p.w", 10000, "assert 0 < ", "9", "", "", "", "limit of 10000"},
      Limit{"p.smt2", 10000, "(assert (=> (< ", "9", " 0) false))", "", "", "limit of 10000"},
      Limit{"p.smt2", 9998, "(assert (=> ", "(not ", "false", ")", " false))", "limit of 10000"});
  CAPTURE(limit.before, limit.opener);
  const Scratch scratch;
  const auto outcome_at = [&](std::size_t size) {
    scratch.write(limit.file, limit.before + repeated(limit.opener, size) + limit.middle +
                                  repeated(limit.closer, size) + limit.after);
    // A small stack that the program cannot enlarge.
    return capped(scratch, fmt::format("ulimit -s 1024; verify {} --timeout inf", limit.file));
  };
  const Outcome within = outcome_at(limit.most);
  CHECK_THAT(within.last_line(), StartsWith("SAFE"));
  CHECK_THAT(within.out, !Contains("crashed"));
  require_refusal(outcome_at(limit.most + 1), limit.refusal);
  require_refusal(outcome_at(200'000), limit.refusal);
}

TEST_CASE("a file past the size limit is refused, packed or not") {
  const Scratch scratch;
  const char* cause = "larger than the limit of 256 MiB";
  require_refusal(capped(scratch, "truncate -s 100G big.w; verify big.w"), cause);
  require_refusal(capped(scratch, "verify - </dev/zero"), cause);
  require_refusal(capped(scratch,
                         "head -c 9M /dev/zero | gzip >part; "
                         "for i in $(seq 30); do cat part; done >big.smt2.gz; verify big.smt2.gz"),
                  cause);
}

TEST_CASE("running out of memory or time is UNKNOWN") {
  const Scratch scratch;
  scratch.write("long.w", repeated("x := x + 1;\n", 1'000'000));
  scratch.write("short.w", "assert 1");
  const Outcome heavy = capped(scratch, "verify long.w short.w --memory-limit 200M --timeout inf");
  CHECK(heavy.status == 2);
  CHECK_THAT(heavy.out, StartsWith("long.w: note: ran out of memory") && Contains("SAFE: short.w"));

  // Nothing ever writes to this pipe.
  const Outcome slow = capped(scratch, "mkfifo slow.smt2; verify slow.smt2 --timeout 0.1");
  CHECK(slow.status == 2);
  CHECK_THAT(slow.out, StartsWith("unknown\nslow.smt2: note: ran out of time"));
}

TEST_CASE("a bad option is refused") {
  const Scratch scratch;
  scratch.write("p.w", "skip");
  for (const char* option :
       {"--timeout 0", "--timeout soon", "--memory-limit 0", "--jobs -1", "--memory-limit 3parsecs",
        "--format xml", "--domain boxes", "--what"}) {
    CAPTURE(option);
    const std::string words = option;
    require_refusal(scratch.run("verify p.w " + words), words.substr(0, words.find(' ')));
  }
  CHECK(scratch.run("echo 'while ? do od; assert 1' | verify - --timeout inf --no-check").status ==
        0);
  CHECK_THAT(scratch.run("verify --help").out, Contains("Examples:"));
}

TEST_CASE("a habit from another language gets advice") {
  const auto [command, advice] = GENERATE(table<std::string, std::string>({
      {"echo 'int x := 0' | verify -", "variables need no declaration"},
      {"echo 'while ? do skip DONE' | verify -", "a loop ends with 'od'"},
      {R"(printf 'x := 5\n++x' | verify -)", "2:1: note: '++' here continues"},
      {"echo '(declare-fun p (Int) Bool)' | verify - --predicates 'x > 0'",
       "parameters are x1, x2"},
      {"verify audit rule t.json", "'rule' is no audit"},
      {"echo '(assert false)' >p.smt2; echo unsat | certcheck p.smt2 -",
       "the solver gave no model"},
  }));
  CHECK(Scratch().run(command).says(advice));
}
