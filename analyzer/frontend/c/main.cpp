// polycert-lower-c: prints the `.w` program of C files, or with --wire their whole Translation.
#include <cstdio>

#include "analyzer/frontend/c/refusal.hpp"
#include "analyzer/frontend/c/translate.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/files.hpp"
#include "analyzer/system/stack.hpp"
#include "analyzer/system/wire.hpp"

namespace polycert::c {
namespace {

constexpr int bad_input = 3;
constexpr const char* usage =
    "usage: polycert-lower-c FILE.c... [--entry NAME] [--ilp32] [--without KIND]... [-IDIR]... "
    "[-DNAME[=VALUE]]... [--text PATH] [--wire]\n";

std::optional<Options> read_options(const std::vector<std::string>& words) {
  // This is how `verify` asks.
  if (words.size() == 2 && words[0] == "--request") {
    return Wire::decode<Options>(read_bytes(words[1], limits::file_bytes));
  }
  Options options;
  Unit common;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const bool has_value = word + 1 != words.end();
    if (*word == "--entry" && has_value) {
      options.entries = {*++word};
    } else if (*word == "--without" && has_value) {
      const auto kind = named<CheckKind>(check_kind_names, *++word);
      if (!kind) return std::nullopt;
      options.left_out.push_back(*kind);
    } else if (*word == "--text" && has_value) {
      common.text_path = *++word;
    } else if (*word == "--ilp32") {
      options.is_ilp32 = true;
    } else if (word->size() > 2 && (word->starts_with("-I") || word->starts_with("-D"))) {
      common.flags.push_back(*word);
    } else if (word->starts_with("-")) {
      return std::nullopt;
    } else {
      options.units.push_back({*word});
    }
  }
  if (options.units.empty()) return std::nullopt;
  options.units.front().text_path = common.text_path;
  for (Unit& unit : options.units) unit.flags = common.flags;
  return options;
}

Translation translation_of(const Options& options) {
  try {
    return translate(options);
  } catch (const Refusal& refusal) {
    return {refusal.message};
  } catch (const std::logic_error& error) {
    return {Message{
        options.units.front().path, {}, std::string("the lowering failed: ") + error.what()}};
  }
}

void tell(const Message& message, const char* severity) {
  std::fputs(message.file.c_str(), stderr);
  if (message.at.line > 0) std::fprintf(stderr, ":%u:%u", message.at.line, message.at.column);
  std::fprintf(stderr, ": %s: %s\n", severity, message.text.c_str());
}

int run(std::vector<std::string> words) {
  const bool is_wired = std::erase(words, "--wire") > 0;
  const std::optional<Options> options = read_options(words);
  if (!options) {
    std::fputs(usage, stderr);
    return bad_input;
  }
  const Translation translation = translation_of(*options);
  if (!is_wired) {
    if (translation.refusal) tell(*translation.refusal, "error");
    for (const Message& note : translation.notes) tell(note, "note");
  }
  const bool is_written =
      Descriptor(1).write(is_wired ? Wire::encode(translation) : translation.text);
  return is_written && (is_wired || !translation.refusal) ? 0 : bad_input;
}

}  // namespace
}  // namespace polycert::c

int main(int argc, char** argv) {
  polycert::enlarge_stack();
  // Clang's libraries have nothing to tear down, and are slow at it.
  std::_Exit(polycert::c::run({argv + 1, argv + argc}));
}
