// The values of the machine, and its arrays.
#pragma once

#include <functional>
#include <unordered_map>

#include "analyzer/frontend/while/bits.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

// A small word is a number from -2^126 to 2^126 - 1, so that a sum of two cannot overflow. Any
// other has a tag in its upper half: it is unwritten, or it names a number of a WordPool.
using Word = __int128_t;

inline bool is_small(Word word) {
  return static_cast<std::int64_t>((Bits(word) >> 64) + (Bits{1} << 62)) >= 0;
}
inline bool fits_64_bits(Word word) { return word == static_cast<std::int64_t>(word); }

constexpr Word unwritten_tag = static_cast<Word>(Bits{2} << 126);
constexpr Word large_tag = unwritten_tag + (Word{1} << 64);
constexpr Word unwritten(StatementId by = no_statement) { return unwritten_tag + by; }
inline bool is_unwritten(Word word) { return word < large_tag; }
inline StatementId unwritten_by(Word word) { return static_cast<StatementId>(word); }

// Holds the large numbers. Words are copied freely, so those that no word names any more are
// dropped from time to time.
class WordPool {
 public:
  using Visit = std::function<void(Word&)>;

  Word word_of(Integer value);
  // The word must be written.
  Integer value_of(Word word) const;

  // The numbers so far are never dropped.
  void make_permanent() { permanent_ = numbers_.size(); }
  bool is_crowded() const { return credit_ < 0; }
  // `for_each_word` must show every word that is still in use.
  void collect(const std::function<void(const Visit&)>& for_each_word);

 private:
  static constexpr std::int64_t least_credit = 1 << 16;

  std::vector<Integer> numbers_;
  std::size_t permanent_ = 0;
  std::int64_t credit_ = least_credit;  // In limbs.
};

// An array in pages, each made at its first use.
class PagedArray {
 public:
  // The table, if there is one, must outlive the cells.
  void declare(const Integer& length, const std::vector<Word>* table, StatementId by);
  const Integer& length() const { return length_; }
  StatementId declared_by() const { return declared_by_; }
  std::size_t cells_held() const { return cells_held_; }

  // Null unless the index is in bounds and its page is at hand.
  Word* quick_cell(Word index) {
    if (Bits(index) >= quick_length_) return nullptr;
    const auto offset = static_cast<std::size_t>(index);
    Page& page = near_pages_[offset / near_page_size];
    return page.empty() ? nullptr : &page[offset % near_page_size];
  }
  // The index must be in bounds.
  Word& cell(const Integer& index);
  // Those that differ from what the declaration gave.
  void for_each_written(const std::function<void(const Integer&, Word&)>& visit);

 private:
  using Page = std::vector<Word>;
  struct Hash {
    std::size_t operator()(const Integer& number) const { return number.hash(); }
  };
  // Cells at high indices are likely to be scattered.
  static constexpr std::int64_t near_page_size = 256;
  static constexpr std::int64_t far_page_size = 16;
  static constexpr std::int64_t first_far_index = 1 << 26;

  Word initial(const Integer& index) const;
  void fill(Page& page, const Integer& start, std::int64_t size);

  std::uint64_t quick_length_ = 0;
  std::vector<Page> near_pages_;
  std::unordered_map<Integer, Page, Hash> far_pages_;
  Integer length_;
  const std::vector<Word>* table_ = nullptr;
  StatementId declared_by_ = no_statement;
  std::size_t cells_held_ = 0;
};

}  // namespace polycert::w
