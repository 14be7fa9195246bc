#include "analyzer/frontend/c/translate.hpp"

#include "analyzer/frontend/c/library/embedded.hpp"
#include "analyzer/frontend/c/lowering/lowering.hpp"
#include "analyzer/frontend/c/report/notes.hpp"
#include "analyzer/frontend/c/source/drivers.hpp"
#include "analyzer/frontend/c/source/parsed_unit.hpp"
#include "analyzer/frontend/c/symbols/symbols.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/files.hpp"

namespace polycert::c {
namespace {

std::string text_of(const Unit& unit) {
  try {
    return decode_source(
        read_bytes(unit.text_path.empty() ? unit.path : unit.text_path, limits::file_bytes));
  } catch (const InputError& error) {
    throw Refusal{{unit.path, error.at, error.what()}};
  } catch (const FileError& error) {
    throw Refusal{{unit.path, {}, error.what()}};
  }
}

// With the drivers of its entry functions, which take a second parse.
ParsedUnit parse(const Unit& unit, const std::string& text, const Options& options,
                 std::vector<Message>& notes) {
  ParsedUnit parsed(unit, text, options);
  std::string drivers;
  for (const auto& [syntax, function] : parsed.definitions()) {
    if (llvm::is_contained(options.entries, function->getNameAsString()))
      drivers += driver_of(*syntax, *function, notes);
  }
  if (drivers.empty()) return parsed;
  return {unit, text + drivers, options};
}

std::unique_ptr<llvm::Module> compile_library(const Options& options, llvm::LLVMContext& context) {
  std::string text;
  for (const EmbeddedFile& file : library_files()) {
    if (file.name.ends_with(".c")) text += file.text;
  }
  Unit unit{std::string(library_folder) + "library.c"};
  // These change the types that the library shares with the program.
  for (const std::string& flag : options.units.front().flags) {
    if (flag.ends_with("signed-char") || flag == "-fshort-wchar") unit.flags.push_back(flag);
  }
  return ParsedUnit(unit, text, options).emit(Effects({}), context);
}

}  // namespace

Translation translate(const Options& options) {
  Translation translation;
  Sources sources;
  std::vector<ParsedUnit> units;
  std::vector<Effects::Definition> definitions;
  for (const Unit& unit : options.units) {
    const std::string text = text_of(unit);
    sources.add({unit.path, text}, true);
    llvm::append_range(
        definitions,
        units.emplace_back(parse(unit, text, options, translation.notes)).definitions());
  }
  const Effects effects(definitions);
  llvm::LLVMContext context;
  std::vector<std::unique_ptr<llvm::Module>> modules;
  std::vector<clang::ASTContext*> trees;
  for (ParsedUnit& unit : units) {
    for (File& header : unit.headers()) sources.add(std::move(header), false);
    modules.push_back(unit.emit(effects, context));
    trees.push_back(&unit.syntax().context());
    llvm::append_range(translation.notes, unit.notes());
  }
  const auto module = link(std::move(modules), [&] { return compile_library(options, context); });

  Program program{*module, options, sources};
  find_roots(program);
  program.for_each_function([&](llvm::Function& function) {
    remove_source_markers(function);
    expand_formats(function);
    narrow_randomness(function);
    simplify_calls(program, function);
  });
  add_notes(program, definitions, translation.notes);
  copy_for_call_sites(program);
  program.for_each_function([&](llvm::Function& function) { fold_checks(program, function); });

  const Guesses guesses(program);
  Lowering(program, guesses).write(translation);
  translation.files = sources.files();
  describe_symbols(trees, options, translation);
  return translation;
}

}  // namespace polycert::c
