// The automatic variables and objects of one function.
#pragma once

#include "analyzer/frontend/c/lowering/objects.hpp"

namespace polycert::c {

// Makes the locals for a slot. Their name is `variable.name`, with suffixes.
std::vector<std::string> declare_slot(Code& code, const Slot& slot, Variable variable);
void assign_slot(Code& code, const Slot& slot, const std::vector<std::string>& names,
                 const Scalar& value);
// Whether some path reads the variable after its life begins and before it is written.
bool may_be_read_unwritten(const llvm::AllocaInst& variable);

class Frame {
 public:
  // Begins their lives. `is_running` is a global for this function's use.
  Frame(Code& code, const Guesses& guesses, const Objects& objects, const llvm::Function& function,
        const std::string& is_running);

  bool is_variable(const llvm::Value& address) const { return variables_.contains(&address); }
  Scalar read(const llvm::Value& variable, bool is_raw) const;
  void write(const llvm::Value& variable, const Scalar& value) const;

  Scalar address_of(const llvm::AllocaInst& object) const;
  // For one whose size the program computes.
  void allocate(const llvm::AllocaInst& object, const Number& size) const;

  void forget(const llvm::AllocaInst& local) const;
  void leave_scope(unsigned scope) const;
  void leave_function() const;

 private:
  struct Named {
    Slot slot;
    std::vector<std::string> names;
    std::string c_name;
    bool may_be_unwritten = false;
    std::string is_set;  // Where it may be unwritten, and that matters.
  };

  void declare(const llvm::AllocaInst& variable);
  void begin(const llvm::AllocaInst& local) const;
  void end(const llvm::AllocaInst& object) const;

  Code& code_;
  const Guesses& guesses_;
  const Objects& objects_;
  std::string is_running_;  // Empty unless it has objects that are alive only once at a time.
  std::vector<const llvm::AllocaInst*> locals_;
  std::multimap<unsigned, const llvm::AllocaInst*> by_scope_;
  std::map<const llvm::Value*, Named> variables_;
  std::map<const llvm::Value*, std::string> lives_;  // Of pooled objects; 0 while there is none.
};

}  // namespace polycert::c
