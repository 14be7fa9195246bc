// Saving a failing file without overwriting anything.
#pragma once

#include <string>

namespace polycert::audit {

// Writes STEM.EXTENSION or, where that name is taken, the first free one of STEM-2.EXTENSION,
// STEM-3.EXTENSION and so on. A file that already holds `text` is used as it is. Gives the path.
// Throws FileError.
std::string save_file(const std::string& stem, const std::string& extension,
                      const std::string& text);

}  // namespace polycert::audit
