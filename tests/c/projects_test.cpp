// Programs of several files, compilation databases, a compiler's options, and their reports.
#include "tests/c/verifying.hpp"
#include "tests/support/inputs.hpp"

namespace polycert::test {

namespace {

using Catch::Contains;

// `main.c` calls `lib/part.c`, which calls a function of `inc/ring.h`.
class Project : public Scratch {
 public:
  Project() {
    write("main.c",
          "int sensor(void); void put(int);\nint main(void) {\n  put(sensor() & MASK);\n}\n");
    write("lib/part.c", "#include <ring.h>\nvoid put(int i) {\n  store(i);\n}\n");
    write("inc/ring.h", "static int ring[SIZE];\nstatic void store(int i) {\n  ring[i] = 1;\n}\n");
  }

  // In the folder `build`, with these options for `lib/part.c`.
  void write_database(const std::string& options, const std::string& more = "") const {
    write("build/compile_commands.json",
          R"([{"directory": ")" + path().string() +
              R"(", "file": "main.c", "arguments": ["cc", "-DMASK=7", "-c", "main.c"]},
{"directory": "../lib", "file": "part.c", "command": "ccache gcc -I ../inc )" +
              options + R"( -o part.o -c part.c"})" + more + "]");
  }
};

const std::string linked = "verify --link main.c lib/part.c -I inc -DSIZE=8 ";
const std::string database = "verify build/compile_commands.json ";

void says(const Outcome& outcome, ExitStatus status, const std::string& text) {
  INFO(outcome.out << outcome.err);
  CHECK(outcome.status == status);
  CHECK_THAT(outcome.out + outcome.err, Contains(text));
}

}  // namespace

TEST_CASE("linked files are one program, whose evidence is named after the first") {
  const Project project;
  says(project.run(linked + "-DMASK=7 --emit-cert"), kSafe, "; assumed functions: sensor\n");
  CHECK(project.run("certcheck main.c.w main.c.cert").status == kSafe);
  says(project.run("verify main.c --recheck"), kSafe, "a program of 2 files");
  CHECK(!project.run("verify --link main.c lib --recheck").says("although"));
  project.run("echo >>lib/part.c");
  says(project.run("verify main.c --recheck"), kSafe, "although lib/part.c has changed");
  project.run("sed -i 's/(i);/(i + 1);/' lib/part.c");
  says(project.run("verify main.c --recheck"), kUnknown, "stale");
}

TEST_CASE("a check in a header is shown at its own line, in every format") {
  const Project project;
  const std::string command = linked + "-DMASK=8 --format ";
  const Outcome text = project.run(command + "text");
  says(text, kUnsafe,
       "inc/ring.h:3:3: error: an index or length is out of bounds [bounds]\n"
       "lib/part.c:3:3: note: reached from here\n");
  CHECK(text.says("in: store (called at lib/part.c:3), in put (called at line 3)"));
  const Outcome json = project.run(command + "json");
  says(json, kUnsafe,
       R"({"kind":"bounds","line":3,"column":3,"file":"lib/part.c","status":"failed",)"
       R"("header":{"line":3,"column":3,"file":"inc/ring.h"})");
  CHECK(json.says(R"("assumed_functions":["sensor"])"));
  CHECK_THAT(project.run(command + "sarif").out, Contains(R"("uri": "inc/ring.h")") &&
                                                     Contains("relatedLocations") &&
                                                     Contains("assumed functions: sensor"));
  CHECK_THAT(project.run(command + "html").out, Contains(R"("other_files":[{"file":"lib/part.c")"));
}

TEST_CASE("no output replaces a linked file or a database") {
  const Project project;
  project.write("empty.c", "");
  project.write_database("-DSIZE=8");
  require_refusal(project.run(linked + "empty.c --cert-file empty.c"), "overwrite the input");
  require_refusal(project.run(database + "--cert-file build/compile_commands.json"),
                  "overwrite the input");
}

TEST_CASE("an error in a linked file is shown there") {
  const Project project;
  project.write("bad.c", "int x = ;\n");
  require_refusal(project.run(linked + "-DMASK=7 bad.c"), "bad.c:1:9: error");
  require_refusal(project.run(linked + "-DMASK=7 absent.c"), "absent.c");
  require_refusal(project.run(linked + "prog.w"), "only C files can be linked");
}

TEST_CASE("a database gives each file its own options") {
  const Project project;
  project.write_database(R"(-O2 -Wall \"-DSIZE=(4 + 4)\" -MD -MF part.d)");
  const Outcome proof = project.run(database + "--emit-cert");
  says(proof, kSafe, "lowered program: main.c.w");
  CHECK(!proof.says("passed over"));
  CHECK(!project.run("verify main.c --recheck").says("although"));
  says(project.run(database + "-USIZE -DSIZE=7"), kUnsafe, "[bounds]");
  project.write_database("-DSIZE=7");
  says(project.run(database + "--recheck"), kUnknown, "lib/part.c has other options");
  CHECK_THAT(replay(project, project.run(database + "--emit-harness h.c")).err,
             Contains("out of bounds"));
}

TEST_CASE("a database's other options and files are passed over, with a note") {
  const Project project;
  project.write("more.rsp", "-DSIZE=1");
  project.write_database(
      "-DSIZE=8 @../more.rsp -fplugin=absent.so -Xclang -load -Xclang -DSIZE=1 -save-temps -MD",
      R"(, {"directory": "..", "file": "x.cpp", "command": "c++ -std=c++20 -c x.cpp"},
{"directory": "..", "file": "main.c", "command": "cc -DMASK=8 -c main.c"})");
  const std::string files = project.run("find . -name '*.*' | sort").out;
  const Outcome outcome = project.run(database);
  says(outcome, kSafe, "-Xclang -DSIZE=1, -Xclang -load, -fplugin=absent.so, @../more.rsp\n");
  CHECK_THAT(outcome.out, Contains("left out: x.cpp") && Contains("their first: main.c"));
  CHECK(project.run("find . -name '*.*' | sort").out == files);
}

TEST_CASE("a database that cannot be followed is refused") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"[\n {]", "db.json:2:3: error: this is not JSON"},
      {"{}", "a list of commands"},
      {"[]", "no C file"},
      {"[1]", "entry 1: it has no string \"file\""},
      {R"([{"file": "p.c", "arguments": [1]}])", "no list of strings"},
      {R"([{"file": "p.c", "command": "cc 'p.c"}])", "quotation"},
      {R"([{"file": "p.c", "command": "cc -fpack-struct=1 p.c"}])", "-fpack-struct=1 changes"},
      {R"([{"file": "p.c", "command": "cc -std=c++17 p.c"}])", "no standard of C"},
      {R"([{"file": "p.c", "command": "cc -D @file p.c"}])", "-D cannot take"},
      {R"([{"file": "p.c", "command": "cc"}, {"file": "q.c", "command": "avr-gcc"}])",
       "different machines"},
  }));
  const Scratch scratch;
  scratch.write("db.json", text);
  scratch.write("p.c", "");
  require_refusal(scratch.run("verify db.json"), cause);
}

TEST_CASE("a compiler's options reach the program, and its record") {
  const auto [flags, condition] = GENERATE(table<std::string, std::string>({
      {"--target=avr", "sizeof(int) == 2"},
      {"-std=c99 -funsigned-char", "__STDC_VERSION__ == 199901 && (char)-1 > 0"},
      {"-funsigned-char -fsigned-char -fshort-enums", "(char)-1 < 0 && sizeof(enum e) == 1"},
      {"-fwrapv", "top + 1 < 0"},
      {"-DA=1 -UA -D A=2 -include first.h", "A == 2 && B == 3"},
      {"-isystem sys -include second.h", "C == 4"},
  }));
  CAPTURE(flags);
  const Scratch scratch;
  scratch.write("first.h", "#define B 3\n");
  scratch.write("sys/second.h", "#define C 4\n");
  const std::string program =
      in_main("assert(" + condition + ");", "enum e { one }; int top = __INT_MAX__;");
  says(verify(scratch, program, flags + " --emit-cert"), kSafe, "SAFE");
  const Outcome again = scratch.run("cd sys; verify ../p.c --recheck");
  says(again, kSafe, "records the options");
  CHECK(!again.says("although"));
}

TEST_CASE("options for C that make no sense are refused") {
  const auto [flags, cause] = GENERATE(table<std::string, std::string>({
      {"--entry f,g", "several entries need --repeat"},
      {"--repeat", "--entry"},
      {"--target=-x", "needs a triple"},
      {"--target=nonesuch", "nonesuch"},
      {"-std=c55", "no standard of C"},
      {"-include", "needs a value"},
      {"-fplugin=x.so", "not expected"},
  }));
  expect(in_main(""), kRefused, cause, flags);
}

TEST_CASE("repeated entries are called in any order, and a harness makes the calls") {
  const std::string program =
      "static int level; void up(unsigned char by) { if (by < 3 && level < 4) level += by; }\n"
      "static void down(void) { assert(level <= LIMIT); if (level > 0) level--; }";
  const std::string flags = "--entry up,down --repeat ";
  const Scratch scratch;
  says(verify(scratch, program, flags + "-DLIMIT=5 --emit-cert"), kSafe, "SAFE");
  says(scratch.run("verify p.c --recheck"), kSafe, "--entry up,down --repeat");
  const Outcome verdict = verify(scratch, program, flags + "-DLIMIT=4 --emit-harness h.c");
  says(verdict, kUnsafe, "entry = up");
  CHECK_THAT(replay(scratch, verdict).err, Contains("an assertion fails"));
}

TEST_CASE("a counterexample shows fields, floats and pointers") {
  expect(in_main("p = buf + 3; rx.head = 2; half = 0.5f;\nassert(*p + rx.head < half);",
                 "struct { int head, tail; } rx; int buf[4], *p; float half;"),
         kUnsafe, "p = &buf + 12");
}

TEST_CASE("a run that the lowering cannot follow is no counterexample, and nothing is proved") {
  const Outcome outcome =
      verify(Scratch(),
             in_main("int x = any(); if (x == 3) raise(2); assert(x != 3);", "int raise(int);"));
  says(outcome, kUnknown, "p.c:3:28: note: a run comes here that the lowering cannot follow");
  CHECK(outcome.says("0 of 1 check proved"));
}

TEST_CASE("a long run is shown by its end") {
  expect(
      in_main("unsigned s = 1; for (int i = 0; i < 400000; i++) s = s * 3 + 1;\nassert(s == 0);"),
      kUnsafe, "4 | assert(s == 0);", "--timeout 600");
}

}  // namespace polycert::test
