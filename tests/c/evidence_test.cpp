// The files that `verify prog.c` writes, what they record, and `--recheck` on them.
#include <catch2/catch.hpp>

#include "tests/support/inputs.hpp"

namespace polycert::test {

namespace {

using Catch::Contains;

const std::string program = R"(#include <limits.h>
#include <size.h>
int main(void) {
  int cells[SIZE];
  for (int i = 0; i < COUNT; i++) cells[i] = 12 / (9 - i);
  return 0;
}
)";

// A folder `a` with a C file, its header, and the evidence for them.
class Checkout : public Scratch {
 public:
  explicit Checkout(const std::string& flags = "") {
    write("a/src/p.c", program);
    write("a/inc/size.h", "#define SIZE 4\n");
    REQUIRE(run("cd a; verify src/p.c -I inc -DCOUNT=4 --emit-cert " + flags).status == kSafe);
  }

  void edit(const std::string& name, const std::string& from, const std::string& to) const {
    REQUIRE_THAT(read(name), Contains(from));
    write(name, replaced(read(name), from, to));
  }
  void make_older() const { REQUIRE(run("sed -i '1s/[0-9]*$/1/' a/src/p.c.w").status == 0); }
  Outcome recheck(const std::string& flags = "") const {
    return run("verify a/src/p.c --recheck " + flags);
  }
};

void copy_fixtures(const std::string& folder, const Scratch& scratch) {
  std::filesystem::copy(source_dir() / "tests/fixtures" / folder, scratch.path(),
                        std::filesystem::copy_options::recursive);
}

void expect(const Outcome& outcome, ExitStatus status, const std::string& text) {
  INFO(outcome.out << outcome.err);
  CHECK(outcome.status == status);
  CHECK_THAT(outcome.out + outcome.err, Contains(text));
}

}  // namespace

TEST_CASE("no output of C replaces a user's file") {
  const auto [command, name] = GENERATE(table<std::string, std::string>({
      {"verify p.c --emit-cert", "p.c.w"},
      {"verify p.c --cert-file c", "p.c.w"},
      {"verify p.c --emit-harness other.h", "other.h"},
      {"verify p.c --emit-harness other.c", "other.c"},
      {"verify - --language c --cert-file c <p.c", "c.w"},
      {"verify - --language c --cert-file - <p.c", "stdin.w"},
      {"verify /dev/stdin --language c --cert-file /dev/null <p.c", "stdin.w"},
  }));
  CAPTURE(command);
  const Scratch scratch;
  scratch.write("p.c", "int main(void) { return 1 / 0; }");
  scratch.write(name, "// mine\n");
  require_refusal(scratch.run(command), "would overwrite " + name);
  CHECK(scratch.read(name) == "// mine\n");
  CHECK(scratch.run("rm " + name + "; " + command + "; " + command).status == kUnsafe);
}

TEST_CASE("the lowered program is an output like the others, and a header is an input") {
  const Scratch scratch;
  scratch.write("p.c", "#include \"empty.h\"\nint main(void) { return 1 / 0; }");
  scratch.write("empty.h", "");
  require_refusal(scratch.run("verify p.c --emit-harness empty.h"), "overwrite the input");
  require_refusal(scratch.run("verify p.c --cert-file p.c.w"), "cannot take both");
  REQUIRE(scratch.run("verify p.c --emit-cert").status == kUnsafe);
  require_refusal(scratch.run("verify p.c p.c.w --emit-cert"), "overwrite the input");
}

TEST_CASE("a certificate that cannot be written leaves the earlier lowered program") {
  const Checkout checkout;
  const std::string earlier = checkout.read("a/src/p.c.w");
  expect(checkout.run("verify a/src/p.c -Ia/inc -DCOUNT=3 --cert-file absent/c"), kRefused, "SAFE");
  CHECK(checkout.read("a/src/p.c.w") == earlier);
  CHECK(checkout.run("ls -A a/src").out == "p.c\np.c.cert\np.c.w\n");
}

TEST_CASE("a lowered program records its options and the hashes of its files") {
  const Checkout checkout("--checks division,assert");
  const auto hash = [&](const std::string& name) {
    return checkout.run("sha256sum " + name).out.substr(0, 64);
  };
  CHECK_THAT(checkout.read("a/src/p.c.w"),
             Catch::StartsWith("// Polycert lowering version: ") &&
                 Contains("\n// checks left out: bounds, overflow, uninitialized, pointer, "
                          "conversion\n// entry: main\n"
                          "// data model: lp64\n// include folder: ../inc\n// macro: COUNT=4\n"
                          "// source: " +
                          hash("a/src/p.c") + " p.c\n") &&
                 Contains("\n// header: " + hash("a/inc/size.h") + " ../inc/size.h\n") &&
                 Contains(hash("/usr/include/limits.h") + " /usr/include/limits.h\n"));
}

TEST_CASE("a verdict says which kinds were left out") {
  const Checkout checkout("--checks division,assert");
  for (const char* command : {"verify a/src/p.c -Ia/inc -DCOUNT=5 --checks division,assert",
                              "verify a/src/p.c --recheck", "verify a/src/p.c.w"}) {
    CAPTURE(command);
    CHECK_THAT(
        checkout.run(command).last_line(),
        Catch::EndsWith("checks left out: bounds, overflow, uninitialized, pointer, conversion"));
    expect(checkout.run(std::string(command) + " --format json"), kSafe,
           R"("omitted_kinds":["bounds","overflow","uninitialized","pointer","conversion"])");
  }
}

TEST_CASE("evidence is the same in every checkout, however its paths are spelt") {
  const Checkout checkout;
  const std::string command =
      GENERATE("verify $PWD/src/p.c -I$PWD/inc/", "cd src; verify ./p.c -I ../inc",
               "mkdir .git build; cd build; verify ../src/p.c -I$OLDPWD/inc");
  CAPTURE(command);
  REQUIRE(checkout
              .run("mkdir deep; cp -r a deep/b; cd deep/b; rm src/p.c.*; " + command +
                   " -DCOUNT=4 --emit-cert")
              .status == kSafe);
  CHECK(checkout.read("deep/b/src/p.c.w") == checkout.read("a/src/p.c.w"));
  CHECK(checkout.read("deep/b/src/p.c.cert") == checkout.read("a/src/p.c.cert"));
}

TEST_CASE("no name or option can break out of the record") {
  const std::string breaker = GENERATE("\n", "\r", "\u2028", "\u2029", "\u0085", "\\x0A\xFF");
  const std::string odd = "x" + breaker + "assume false ";
  const Scratch scratch;
  scratch.write(odd + "/h.h", "int zero;\n");
  scratch.write(odd + ".c", "#include <h.h>\nint main(void) { return 1 / zero; }");
  const std::string name = shell_quote(odd);
  CHECK(
      scratch.run("verify " + name + ".c --emit-cert -I " + name + " -D " + shell_quote("X=" + odd))
          .status == kUnsafe);
  CHECK(scratch.run("certcheck *.c.w *.c.cert").status == kUnsafe);
  const Outcome outcome = scratch.run("verify *.c --recheck");
  expect(outcome, kUnsafe, ".c:2:27: error: the division is undefined");
  CHECK(!outcome.says("although"));
}

TEST_CASE("a recheck lowers afresh with the recorded options, and writes nothing") {
  const Checkout checkout;
  const std::string files = checkout.run("ls -lAR --full-time a").out;
  const Outcome outcome = checkout.recheck();
  expect(outcome, kSafe, "records the options -Ia/src/../inc '-DCOUNT=4'");
  CHECK(!outcome.says("although"));
  CHECK(checkout.run("ls -lAR --full-time a").out == files);
  checkout.edit("a/src/p.c", "int main", "// A remark.\nint main");
  expect(checkout.recheck(), kSafe, "although a/src/p.c has changed");
  checkout.edit("a/src/p.c", "9 - i", "3 - i");
  expect(checkout.recheck(), kUnknown, "a/src/p.c:6:49: warning: the division may be undefined");
  checkout.edit("a/inc/size.h", "4", "3");
  expect(checkout.recheck(), kInvalid, "error: certcheck: ");
  expect(checkout.recheck(), kInvalid, "size.h has changed");
}

TEST_CASE("a recheck does not trust the stored program") {
  const Checkout checkout;
  const bool is_older = GENERATE(false, true);
  if (is_older) checkout.make_older();
  const std::string old_hash = checkout.run("sha256sum a/src/p.c").out.substr(0, 64);
  checkout.edit("a/src/p.c", "9 - i", "3 - i");
  checkout.edit("a/src/p.c.w", old_hash, checkout.run("sha256sum a/src/p.c").out.substr(0, 64));
  expect(checkout.recheck(), kUnknown, "p.c.w has been edited");
}

TEST_CASE("options that are given to a recheck replace all of the recorded ones") {
  const Checkout checkout("--checks division");
  expect(checkout.recheck("--entry main"), kRefused, "'size.h' file not found");
  const Outcome outcome = checkout.recheck("-Ia/inc -DCOUNT=5");
  expect(outcome, kUnknown, "it was made with --checks division");
  CHECK(!outcome.says("left out"));
}

TEST_CASE("evidence from an older lowering counts only while its hashes and options agree") {
  const Checkout checkout;
  checkout.make_older();
  expect(checkout.recheck(), kSafe, "an older lowering (version 1)");
  expect(checkout.recheck("-Ia/inc -DCOUNT=4 --format json"), kSafe,
         R"({"kind":"division","line":5,"column":49,"status":"proved","file":"a/src/p.c"})");
  expect(checkout.recheck("-Ia/inc -DCOUNT=5"), kUnknown, "it was made with");
  const auto [name, text, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"a/src/p.c", program + "\n", "p.c has changed"},
      {"a/inc/size.h", "#define SIZE 3\n", "size.h has changed"},
      {"a/inc/limits.h", "#define main other\n#undef main\n", "limits.h is newly included"},
  }));
  checkout.write(name, text);
  expect(checkout.recheck(), kUnknown, cause);
}

TEST_CASE("a stored run that now rests on an approximation is no counterexample") {
  const Scratch scratch;
  scratch.write("p.c", "int any(void); int main(void) { return 1 / any(); }");
  REQUIRE(scratch.run("verify p.c --emit-cert").status == kUnsafe);
  expect(scratch.run("verify p.c --recheck"), kUnsafe, "inputs: any() = 0");
  scratch.write("p.c",
                "int printf(const char *, ...); int main(void) { return 1 / printf(\"a\"); }");
  expect(scratch.run("verify p.c --recheck"), kUnknown, "rests on");
}

TEST_CASE("evidence with no hashes counts only if it fits a fresh lowering") {
  const Scratch scratch;
  copy_fixtures("outputs-v1", scratch);
  expect(scratch.run("verify fill.c --recheck"), kUnknown, "cannot tell");
  expect(scratch.run("verify fill.c --emit-cert; rm fill.c.w; verify fill.c --recheck"), kSafe,
         "fill.c.w is missing, and with it the hashes, but the certificate fits");
  scratch.write("include/size.h", "#define SIZE 0\n");
  expect(scratch.run("verify fill.c --recheck"), kUnknown, "cannot tell");
}

TEST_CASE("the evidence of every version can be checked, and replaced") {
  const Scratch scratch;
  const std::string version = GENERATE("outputs-v1", "lowering-v2", "lowering-v3");
  copy_fixtures(version, scratch);
  CHECK(scratch.run("certcheck fill.c.w fill.c.cert").status == kSafe);
  CHECK(scratch.run("verify fill.c --recheck").status ==
        (version == "outputs-v1" ? kUnknown : kSafe));
  CHECK(scratch.run("verify fill.c --emit-cert").status == kSafe);
}

TEST_CASE("an earlier version's counterexample can be checked, and its harness replaced") {
  const Scratch scratch;
  copy_fixtures("outputs-v1", scratch);
  CHECK(scratch.run("certcheck overrun.c.w overrun.c.cert").status == kUnsafe);
  CHECK(scratch.run("verify overrun.c --emit-harness overrun.harness").status == kUnsafe);
}

}  // namespace polycert::test
