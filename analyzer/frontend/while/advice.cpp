#include "analyzer/frontend/while/advice.hpp"

#include <algorithm>

namespace polycert::w {

namespace {

struct Advice {
  std::string_view words;  // Each between spaces.
  const char* text;
};

constexpr Advice advice[] = {
    {" int integer long bool var let const ", "variables need no declaration"},
    {" for repeat loop ", "the only loop is 'while ... do ... od'"},
    {" done endwhile wend ", "a loop ends with 'od'"},
    {" endif ", "an 'if' ends with 'fi'"},
    {" elif elsif elseif ", "write 'else if', with a 'fi' for each 'if'"},
    {" exit halt ", "'end' ends the run"},
    {" continue ", "write a 'goto' to a label before the 'od'"},
    {" read havoc ", "'input x' gives x any value"},
    {" invariant ", "invariants are inferred; 'assert' states a claim"}};

}  // namespace

std::string advice_on(std::string_view name) {
  const std::string word = " " + lower_case(name) + " ";
  const auto* found = std::ranges::find_if(advice, [&](const Advice& entry) {
    return entry.words.find(word) != std::string_view::npos;
  });
  return found == std::end(advice) ? "" : std::string("; ") + found->text;
}

}  // namespace polycert::w
