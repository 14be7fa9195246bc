// An option is taken, known to be harmless, refused, or else passed over with a note.
#include "analyzer/cli/compile_command.hpp"

#include <algorithm>
#include <filesystem>

namespace polycert {

namespace {

using Kind = CompilerFlag::Kind;
using Words = std::span<const std::string>;

// In these lists, a "*" stands for any text.
constexpr std::array launchers{"ccache", "sccache", "distcc", "icecc"};

constexpr std::array architectures{
    "aarch64*", "arm*",   "avr",    "hexagon", "i386",     "i486",   "i586",
    "i686",     "m68k",   "mips*",  "msp430",  "powerpc*", "ppc*",   "riscv*",
    "s390x",    "sparc*", "thumb*", "wasm*",   "x86_64",   "xtensa", "loongarch*"};

// Each takes the next word too.
constexpr std::array harmless_with_value{"-o", "-MF", "-MT",      "-MQ",         "-MJ",     "-L",
                                         "-l", "-T",  "-Xlinker", "-Xassembler", "--param", "-x"};
constexpr std::array doubtful_with_value{
    "-Xclang",  "-Xpreprocessor", "-mllvm",   "-imacros",     "-isysroot",      "--sysroot",
    "-iprefix", "-iwithprefix*",  "-arch",    "-include-pch", "-isystem-after", "-B",
    "-specs",   "-wrapper",       "--config", "-ivfsoverlay"};

// They steer warnings, optimisation, code generation, linking or outputs.
constexpr std::array harmless{"-c",
                              "-S",
                              "-v",
                              "-w",
                              "--",
                              "-pipe",
                              "-o*",
                              "-x*",
                              "-g*",
                              "-O*",
                              "-W*",
                              "-M*",
                              "-L*",
                              "-l*",
                              "-pedantic*",
                              "-save-temps*",
                              "-static*",
                              "-shared",
                              "-pie",
                              "-no-pie",
                              "-nostdlib",
                              "--coverage",
                              "--param=*",
                              "-mtune=*",
                              "-fPIC",
                              "-fpic",
                              "-fPIE",
                              "-fpie",
                              "-fno-pic",
                              "-fno-pie",
                              "-fno-PIE",
                              "-flto*",
                              "-fno-lto",
                              "-fvisibility*",
                              "-fdiagnostics-*",
                              "-fcolor-diagnostics",
                              "-fmessage-length=*",
                              "-fstack-*",
                              "-fno-stack-*",
                              "-fcf-protection*",
                              "-ffunction-sections",
                              "-fdata-sections",
                              "-fomit-frame-pointer",
                              "-fno-omit-frame-pointer",
                              "-fstrict-aliasing",
                              "-fno-strict-aliasing",
                              "-fno-builtin*",
                              "-fno-inline*",
                              "-finline*",
                              "-funroll-loops",
                              "-fexceptions",
                              "-fno-exceptions",
                              "-f*unwind-tables",
                              "-fprofile-*",
                              "-ftest-coverage",
                              "-fdebug-prefix-map=*",
                              "-ffile-prefix-map=*",
                              "-fsanitize*",
                              "-fno-sanitize*",
                              "-fno-plt",
                              "-ftrapv",
                              "-ffp-contract=off"};

// They change sizes, layouts or arithmetic.
constexpr std::array unsupported{"-fpack-struct*",
                                 "-fshort-wchar",
                                 "-fshort-double",
                                 "-funsigned-bitfields",
                                 "-fno-signed-bitfields",
                                 "-fsingle-precision-constant",
                                 "-ffast-math",
                                 "-Ofast",
                                 "-ffinite-math-only",
                                 "-funsafe-math-optimizations",
                                 "-fopenmp",
                                 "-fopenmp=*",
                                 "-fopenacc",
                                 "-fsso-struct=*",
                                 "-fplan9-extensions",
                                 "-ftrigraphs",
                                 "-trigraphs",
                                 "-traditional*",
                                 "-m16",
                                 "-mx32",
                                 "-mint8",
                                 "-malign-double",
                                 "-mms-bitfields",
                                 "-mlong-double-*",
                                 "-mdouble=*",
                                 "-mlong-double=*",
                                 "-m*bit-long-double",
                                 "-mbig-endian",
                                 "-EB",
                                 "-mabi=ilp32*",
                                 "-mfpmath=387"};

bool matches(std::string_view pattern, std::string_view word) {
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == word;
  return word.size() + 1 >= pattern.size() && word.starts_with(pattern.substr(0, star)) &&
         word.ends_with(pattern.substr(star + 1));
}

bool is_in(std::span<const char* const> patterns, const std::string& word) {
  return std::ranges::any_of(patterns, [&](const char* pattern) { return matches(pattern, word); });
}

std::string name_of_program(const std::string& path) {
  return std::filesystem::path(path).filename();
}

bool compiles_c(Words words, const std::string& file) {
  std::string language = "none";
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (!words[i].starts_with("-x")) continue;
    language = words[i] == "-x" && i + 1 < words.size() ? words[i + 1] : words[i].substr(2);
  }
  if (language != "none") return language == "c";
  return file.ends_with(".c") && name_of_program(words[0]).find("++") == std::string::npos;
}

// A cross compiler, such as arm-none-eabi-gcc, has its target in its name.
CompilerFlags implied_by(const std::string& compiler) {
  if (!is_in(architectures, compiler.substr(0, compiler.find('-')))) return {};
  for (const std::string_view suffix : {"-gcc", "-clang", "-cc"}) {
    const std::string triple = compiler.substr(0, compiler.rfind(suffix));
    if (triple == compiler || triple == POLYCERT_HOST_TRIPLE || !is_triple(triple)) continue;
    CompilerFlags flags{{Kind::target, triple}};
    // GCC's default there, and not Clang's.
    if (suffix == "-gcc" && matches("arm*-none-eabi", triple)) {
      flags.push_back({Kind::dialect, "-fshort-enums"});
    }
    return flags;
  }
  return {};
}

// The usual spellings of options that have several.
std::vector<std::string> respelled(Words words) {
  std::vector<std::string> plain;
  for (const std::string& word : words) {
    const bool is_value = !plain.empty() && is_in(doubtful_with_value, plain.back());
    const bool is_one = std::ranges::count(word, ',') == 1;
    if (is_value) {
      plain.back() += " " + word;
    } else if (is_one && (word.starts_with("-Wp,-D") || word.starts_with("-Wp,-U"))) {
      plain.push_back(word.substr(4));
    } else if (word.starts_with("--std=")) {
      plain.push_back(word.substr(1));
    } else if (word == "-ansi") {
      plain.emplace_back("-std=c89");
    } else if (word == "-pthread") {
      plain.emplace_back("-D_REENTRANT");
    } else if (!plain.empty() && (plain.back() == "-target" || plain.back() == "--target")) {
      plain.back() = "--target=" + word;
    } else {
      plain.push_back(word);
    }
  }
  return plain;
}

std::optional<CompilerFlag> target_in(const std::string& word) {
  if (word != "-m32" && !word.starts_with("--target=")) return std::nullopt;
  CompilerFlag flag{Kind::target, word.substr(word == "-m32" ? 0 : word.find('=') + 1)};
  if (!flag.is_valid()) throw BadFlag(word + " names no target");
  return flag;
}

}  // namespace

CompileCommand read_compile_command(Words words, const std::string& file,
                                    const std::string& folder) {
  while (words.size() > 1 && is_in(launchers, name_of_program(words[0]))) words = words.subspan(1);
  if (!compiles_c(words, file)) return {};
  CompileCommand command{true, implied_by(name_of_program(words[0]))};
  const std::vector<std::string> options = respelled(words.subspan(1));
  for (words = options; !words.empty();) {
    if (std::optional<CompilerFlag> flag = take_flag(words, folder)) {
      command.flags.push_back(std::move(*flag));
      continue;
    }
    const std::string& word = words.front();
    words = words.subspan(is_in(harmless_with_value, word) && words.size() > 1 ? 2 : 1);
    if (is_in(unsupported, word)) {
      throw BadFlag(word + " changes the meaning of C, and is not supported");
    }
    const bool is_option = word.starts_with('-') || word.starts_with('@');
    const bool is_harmless = is_in(harmless, word) || is_in(harmless_with_value, word);
    if (std::optional<CompilerFlag> target = target_in(word)) {
      command.flags.push_back(std::move(*target));
    } else if (word == "-m64") {
      std::erase(command.flags, CompilerFlag{Kind::target, "-m32"});
    } else if ((is_option && !is_harmless) || word.starts_with("-Wp,")) {
      command.passed_over.push_back(word);
    }
  }
  normalize(command.flags);
  return command;
}

}  // namespace polycert
