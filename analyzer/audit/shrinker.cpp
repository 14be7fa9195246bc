#include "analyzer/audit/shrinker.hpp"

#include <algorithm>
#include <unordered_set>
#include <vector>

namespace polycert::audit {

namespace {

constexpr std::size_t most_words_at_once = 12;
constexpr const char* separators = " \n()[]";

struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t size() const { return end - begin; }
};

std::vector<Span> lines_of(const std::string& text) {
  std::vector<Span> lines;
  for (std::size_t at = 0; at < text.size(); at = lines.back().end) {
    lines.push_back({at, std::min(text.find('\n', at), text.size() - 1) + 1});
  }
  return lines;
}

// A bracket is a word of its own.
std::vector<Span> words_of(const std::string& text) {
  std::vector<Span> words;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \n", at)) != std::string::npos;) {
    words.push_back({at, std::clamp(text.find_first_of(separators, at), at + 1, text.size())});
    at = words.back().end;
  }
  return words;
}

// With their parentheses, outer ones first.
std::vector<Span> groups_of(const std::string& text) {
  std::vector<Span> groups;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') open.push_back(at);
    if (text[at] != ')' || open.empty()) continue;
    groups.push_back({open.back(), at + 1});
    open.pop_back();
  }
  std::ranges::sort(groups, {}, &Span::begin);
  return groups;
}

std::string replaced(std::string text, Span span, const std::string& by = "") {
  const bool leaves_two_spaces = by.empty() && span.begin > 0 && text[span.begin - 1] == ' ' &&
                                 std::string_view(" \n)").find(text[span.end]) != std::string::npos;
  if (leaves_two_spaces) --span.begin;
  return text.replace(span.begin, span.size(), by);
}

class Shrinker {
 public:
  Shrinker(std::string& text, const TextTest& is_well_formed, const TextTest& still_fails,
           const Deadline& deadline)
      : text_(text),
        is_well_formed_(is_well_formed),
        still_fails_(still_fails),
        deadline_(deadline) {}

  void shrink() {
    for (std::size_t before = SIZE_MAX; text_.size() < before;) {
      before = text_.size();
      drop_runs(lines_of, lines_of(text_).size());
      sweep(lines_of, &Shrinker::unwrap_block);
      sweep(groups_of, &Shrinker::simplify_group);
      drop_runs(words_of, most_words_at_once);
      sweep(words_of, &Shrinker::simplify_word);
    }
  }

 private:
  using Splitter = std::vector<Span> (*)(const std::string&);

  bool improves(const std::string& candidate) {
    deadline_.enforce();
    if (candidate.size() >= text_.size() || !tried_.insert(candidate).second ||
        !is_well_formed_(candidate) || !still_fails_(candidate)) {
      return false;
    }
    text_ = candidate;
    return true;
  }

  // Tries `change` on each piece, and again in the same place after it succeeds.
  void sweep(Splitter split, const auto& change) {
    std::vector<Span> pieces = split(text_);
    for (std::size_t at = 0; at < pieces.size();) {
      if (std::invoke(change, this, pieces, at)) {
        pieces = split(text_);
      } else {
        ++at;
      }
    }
  }

  void drop_runs(Splitter split, std::size_t longest) {
    for (std::size_t length = longest; length > 0; length -= 1 + length / most_words_at_once) {
      sweep(split, [&](Shrinker*, const std::vector<Span>& pieces, std::size_t at) {
        return at + length <= pieces.size() &&
               improves(replaced(text_, {pieces[at].begin, pieces[at + length - 1].end}));
      });
    }
  }

  // Drops a line that cannot go alone, such as `while`, with a later one that it needs.
  bool unwrap_block(const std::vector<Span>& lines, std::size_t at) {
    if (is_well_formed_(replaced(text_, lines[at]))) return false;
    return std::any_of(lines.begin() + at + 1, lines.end(), [&](Span closer) {
      return improves(replaced(replaced(text_, closer), lines[at]));
    });
  }

  bool simplify_group(const std::vector<Span>& groups, std::size_t at) {
    const Span group = groups[at];
    std::vector<std::string> smaller{"", "0", "1", "true",
                                     text_.substr(group.begin + 1, group.size() - 2)};
    for (++at; at < groups.size() && groups[at].end < group.end; ++at) {
      smaller.push_back(text_.substr(groups[at].begin, groups[at].size()));
    }
    return improves_by_any(group, smaller);
  }

  bool simplify_word(const std::vector<Span>& words, std::size_t at) {
    const Span word = words[at];
    return improves_by_any(word, {"0", "1", "2", text_.substr(word.begin + 1, word.size() - 1)});
  }

  bool improves_by_any(Span span, const std::vector<std::string>& replacements) {
    return std::ranges::any_of(
        replacements, [&](const std::string& by) { return improves(replaced(text_, span, by)); });
  }

  std::string& text_;
  const TextTest& is_well_formed_;
  const TextTest& still_fails_;
  const Deadline& deadline_;
  std::unordered_set<std::string> tried_;
};

}  // namespace

std::string shrink(std::string text, const TextTest& is_well_formed, const TextTest& still_fails,
                   const Deadline& deadline) {
  try {
    Shrinker(text, is_well_formed, still_fails, deadline).shrink();
  } catch (const OutOfTime&) {
    // The shortest text so far is the result.
  }
  return text;
}

}  // namespace polycert::audit
