// What `polycert-lower-c --wire` hands to `verify`: a `.w` program, and the way back to the C.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analyzer/ir/check.hpp"

namespace polycert::c {

// Raise it with any change that gives some C file another `.w` program: `verify --recheck` takes
// a certificate of this version to fit a fresh lowering.
constexpr unsigned lowering_version = 2;

// One argument of one call.
struct Argument {
  std::uint32_t call = 0;
  std::uint32_t index = 0;
};

// What an input of the `.w` program stands for.
struct Input {
  enum class Kind : std::uint8_t {
    call,           // The result of a function with no body.
    parameter,      // Of the entry function.
    external,       // A variable that another file defines.
    uninitialized,  // A variable or cell that was never written.
    approximation,  // A value that the lowering does not compute.
    order,          // Which order of evaluation the compiler chose; 0 is left to right.
    watch,          // The cell of an array whose initialisation this run checks.
  };
  Kind kind = Kind::call;
  std::string name;
  std::vector<Argument> within;  // Outermost first.

  void fields(auto& wire) { wire(kind, name, within); }
};

// Where a line of the `.w` program comes from.
struct Origin {
  enum class Role : std::uint8_t {
    statement,
    check,           // Its check is the C program's check of this `kind`.
    assumed_check,   // The same, but the line before assumes that it holds.
    representation,  // It keeps a value in its type, and decides nothing about the C run.
    probe,           // An `assert true`, to learn whether the test of a C assertion is reached.
  };
  Position at;
  Role role = Role::statement;
  CheckKind kind = CheckKind::assertion;
  bool is_annotation = false;
  std::optional<Input> input;
  std::vector<std::string> functions;  // Those that are running, outermost first.
  Position probed;                     // Of a probe: that assertion.

  void fields(auto& wire) { wire(at, role, kind, is_annotation, input, functions, probed); }
};

struct Variable {
  std::string name;      // In the `.w` program.
  std::string c_name;    // Empty for one that the lowering added.
  std::string function;  // Empty for a global.
  std::string flag;      // The `.w` variable, if any, that is 0 while this one is uninitialised.
  bool is_temporary = false;

  void fields(auto& wire) { wire(name, c_name, function, flag, is_temporary); }
};

// A declaration that a harness must define or supply.
struct Symbol {
  enum class Kind : std::uint8_t {
    input,
    assume,
    assertion,
    failure,
    exit,
    scalar,
    array,
    pointer
  };
  Kind kind = Kind::input;
  std::string name;
  std::string type;                     // Of the result, the scalar or a cell.
  std::vector<std::string> parameters;  // Their types.
  std::string length;                   // Of an array, in the `.w` program's terms.

  void fields(auto& wire) { wire(kind, name, type, parameters, length); }
};

struct Message {
  std::string file;
  Position at;  // Line 0 for the whole file.
  std::string text;

  void fields(auto& wire) { wire(file, at, text); }
};

// A file that was included, as it was read.
struct Header {
  std::string path;
  std::string bytes;
  bool is_system = false;

  void fields(auto& wire) { wire(path, bytes, is_system); }
};

struct Translation {
  std::optional<Message> refusal;  // If set, nothing else is.
  std::string text;
  std::vector<Origin> origins;  // By line, from 0.
  std::vector<Variable> variables;
  std::vector<Message> notes;
  std::vector<Symbol> undefined;
  Symbol entry;
  bool entry_is_static = false;
  std::vector<Symbol> entry_parameters;
  std::vector<Header> headers;

  void fields(auto& wire) {
    wire(refusal, text, origins, variables, notes, undefined, entry, entry_is_static,
         entry_parameters, headers);
  }
};

}  // namespace polycert::c
