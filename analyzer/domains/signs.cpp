// The two sign domains of Cousot, "The Calculational Design of a Generic Abstract Interpreter"
// (1999). Their atoms are the negative numbers, zero and the positive numbers, from which
// FiniteValue derives the operators.
#include "analyzer/domains/signs.hpp"

#include "analyzer/domains/non_relational.hpp"

namespace polycert {

namespace {

// Lists every variable, as Cousot's generic abstract interpreter does.
template <class V>
struct Signs : NonRelational<V> {
  std::string describe(const Vocabulary& vocabulary) const {
    std::string text;
    for (const Var var : vocabulary.shown) {
      text += (text.empty() ? "" : "; ") +
              describe(vocabulary.names(var), var, vocabulary.written_flag(var));
    }
    return text.empty() ? NonRelational<V>::describe(vocabulary) : text;
  }

  std::string describe(const std::string& name, Var var, std::optional<Var> flag) const {
    if (this->is_bottom()) return V(0).describe(name);
    const Interval written = flag ? (*this)[*flag].hull() : Interval::point(1);
    if (!written.contains(1)) return name + ":ERR";
    return written.contains(0) ? name + ":TOP" : (*this)[var].describe(name);
  }
};

}  // namespace

const std::array<ValueAtom, 3>& EightSigns::atoms() {
  static const std::array<ValueAtom, 3> signs{
      ValueAtom{{{}, -1}, {}}, ValueAtom{{0, 0}, Residue::point(0)}, ValueAtom{{1, {}}, {}}};
  return signs;
}

std::string EightSigns::describe(const std::string& name, unsigned bits) {
  constexpr std::array names{"BOT", "NEG", "ZERO", "NEGZ", "POS", "NZERO", "POSZ", "INI"};
  return name + ":" + names[bits];
}

State signs_domain() { return State(Signs<SignValue>()); }
State simple_signs_domain() { return State(Signs<SimpleSignValue>()); }

}  // namespace polycert
