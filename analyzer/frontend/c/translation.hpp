// What `polycert-lower-c --wire` hands to `verify`: a `.w` program, and the way back to the C.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/ir/check.hpp"

namespace polycert::c {

// Raise it with any change that gives some C file another `.w` program, a change of the guesses
// included: `verify --recheck` takes a certificate of this version to fit a fresh lowering.
constexpr unsigned lowering_version = 3;

// A file that was read, as it was read.
struct File {
  std::string path;
  std::string bytes;
  bool is_system = false;

  void fields(auto& wire) { wire(path, bytes, is_system); }
};

struct Location {
  std::uint32_t file = 0;  // In Translation::files.
  Position at;             // Line 0 for the whole file.

  auto operator<=>(const Location&) const = default;
};

// Where a harness must put an input's cells: in the variable or entry parameter `base`, or for
// written memory, where an argument of the function `base` points.
struct InputAddress {
  std::string base;
  std::int64_t offset = 0;
  std::uint32_t cell_bytes = 1;
  std::uint32_t argument = 0;

  void fields(auto& wire) { wire(base, offset, cell_bytes, argument); }
};

// What an input of the `.w` program stands for.
struct Input {
  enum class Kind : std::uint8_t {
    call,           // The result of a function with no body.
    parameter,      // Of the entry function.
    external,       // A variable that no file defines.
    uninitialized,  // A variable or cell that was never written.
    library,        // A choice of the C library's model; the name is the function that was called.
    volatile_read,
    written,        // Memory that a function with no body may have written.
    entry,          // With --repeat: the entry to call next, from 1, or 0 to stop.
    order,          // Which order of evaluation the compiler chose; 0 is left to right.
    approximation,  // A value that the lowering does not compute.
  };

  using Address = InputAddress;

  Kind kind = Kind::call;
  std::string name;
  std::optional<Address> address;

  void fields(auto& wire) { wire(kind, name, address); }
};

// Where a line of the `.w` program comes from.
struct Origin {
  enum class Role : std::uint8_t {
    statement,
    check,           // Its `assert` is the C program's check of this `kind`.
    guess,           // Its `assert` tests a guess of the lowering, and says nothing of the C.
    representation,  // It keeps a value in its type, and decides nothing about the C run.
    probe,           // An `assert true`, to learn whether the C assertion at `site` is evaluated.
  };

  // In one of the units. For code of a header, of the library or of an assertion function, it is
  // the call that led there.
  Location site;
  Location written;  // Where the code stands; for the library, the same as `site`.
  Role role = Role::statement;
  CheckKind kind = CheckKind::assertion;
  bool is_annotation = false;
  // Of the inputs that the line takes. On a `forget` or an `array`, of those that the first reads
  // of that variable take from then on. A `skip` with a `written` input marks a call of that name.
  std::optional<Input> input;
  std::string function;  // Its C name; empty before the entry function is called.
  std::string doubt;     // Of a guess: what cannot be followed if it fails.

  void fields(auto& wire) {
    wire(site, written, role, kind, is_annotation, input, function, doubt);
  }
};

// A variable of the `.w` program.
struct Variable {
  enum class Form : std::uint8_t { integer, floating, pointer };

  std::string name;      // As a certificate spells it: `f.x` for a local of the procedure f.
  std::string c_name;    // Such as `rx.head`; empty for one that the lowering added.
  std::string function;  // Its C name; empty for a global.
  Form form = Form::integer;
  std::uint32_t bits = 0;  // Of the value, or of each cell.
  std::uint32_t unit = 1;  // Of a pointer: the bytes that its offset counts in.
  std::string object;      // The variable, if any, that holds the number of a pointer's object.
  std::string flag;        // The variable, if any, that is 0 while this one is uninitialised.
  bool is_temporary = false;

  void fields(auto& wire) {
    wire(name, c_name, function, form, bits, unit, object, flag, is_temporary);
  }
};

// A declaration that a harness must define or supply. Its types are spelled with C's own words,
// and every pointer as `void *`.
struct Symbol {
  enum class Kind : std::uint8_t {
    input,
    assume,
    assertion,
    failure,
    exit,
    scalar,
    array,
    pointer,
    record  // A struct or a union.
  };

  Kind kind = Kind::input;
  std::string name;
  std::string type;                     // Of the result, the scalar or a cell; `void` for a struct.
  std::vector<std::string> parameters;  // Their types.
  std::string length;                   // In cells, as a C expression over the parameters.
  std::uint64_t cell_bytes = 0;         // 0 for `void`.
  std::uint32_t float_bits = 0;         // Of `type`, if it is floating.
  bool is_exact = true;      // A definition with this name and these types clashes with nothing.
  bool is_provided = false;  // By the system's libraries.

  void fields(auto& wire) {
    wire(kind, name, type, parameters, length, cell_bytes, float_bits, is_exact, is_provided);
  }
};

struct EntryPoint {
  Symbol function;
  std::vector<Symbol> parameters;
  std::uint32_t unit = 0;
  bool is_static = false;

  void fields(auto& wire) { wire(function, parameters, unit, is_static); }
};

// The text of an argument, in a call where several arguments make calls of their own.
struct Argument {
  Location first;
  Location last;
  std::uint32_t call = 0;
  std::uint32_t index = 0;
};

struct Message {
  std::string file;
  Position at;  // Line 0 for the whole file.
  std::string text;

  void fields(auto& wire) { wire(file, at, text); }
};

struct Translation {
  std::optional<Message> refusal;  // If set, nothing else is.
  std::string text;
  std::vector<Origin> origins;  // By line, from 0.
  std::vector<File> files;      // The units in their order, then the headers.
  std::vector<Variable> variables;
  // The C names of the objects, by number. A pointer's object is taken modulo their count, and 0 is
  // no object.
  std::vector<std::string> objects;
  std::vector<Message> notes;
  std::vector<std::string> assumed_functions;  // Called, with no body and no model.
  // The rest is for harnesses, and comes from `describe_symbols`.
  std::vector<Symbol> undefined;
  std::vector<EntryPoint> entry_points;  // As in Options::entries.
  std::vector<Argument> arguments;       // Each before those inside it.

  void fields(auto& wire) {
    wire(refusal, text, origins, files, variables, objects, notes, assumed_functions, undefined,
         entry_points, arguments);
  }
};

}  // namespace polycert::c
