#include "analyzer/frontend/while/words.hpp"

#include <algorithm>
#include <cassert>

namespace polycert::w {

namespace {

constexpr std::size_t small_bits = 126;
constexpr std::int64_t limbs_of_overhead = 8;

std::int64_t cost_of(const Integer& large) { return std::ssize(large.limbs()) + limbs_of_overhead; }

}  // namespace

Word WordPool::word_of(Integer value) {
  if (value.is_small()) return value.small();
  if (value.bits() <= small_bits) return static_cast<Word>(magnitude_of(value)) * value.sign();
  credit_ -= cost_of(value);
  numbers_.push_back(std::move(value));
  return large_tag + (numbers_.size() - 1);
}

Integer WordPool::value_of(Word word) const {
  assert(!is_unwritten(word));
  if (fits_64_bits(word)) return static_cast<std::int64_t>(word);
  if (is_small(word)) return integer_of(word < 0 ? -word : word, word < 0);
  return numbers_[static_cast<std::size_t>(word)];
}

// The next collection waits for as much new data as this one had to look at.
void WordPool::collect(const std::function<void(const Visit&)>& for_each_word) {
  std::vector<Integer> kept;
  std::vector<std::optional<std::size_t>> places(numbers_.size());
  credit_ = least_credit;
  for_each_word([&](Word& word) {
    ++credit_;
    const auto old = static_cast<std::size_t>(word);
    if (is_small(word) || is_unwritten(word) || old < permanent_) return;
    if (!places[old]) {
      places[old] = permanent_ + kept.size();
      credit_ += cost_of(kept.emplace_back(std::move(numbers_[old])));
    }
    word = large_tag + *places[old];
  });
  numbers_.resize(permanent_);
  std::ranges::move(kept, std::back_inserter(numbers_));
}

void PagedArray::declare(const Integer& length, const std::vector<Word>* table, StatementId by) {
  length_ = length;
  table_ = table;
  declared_by_ = by;
  quick_length_ = 0;
  cells_held_ = 0;
  // A procedure may declare its small array anew in each call, so the first page keeps its room.
  near_pages_.resize(1);
  near_pages_[0].clear();
  if (!far_pages_.empty()) far_pages_ = {};
}

Word PagedArray::initial(const Integer& index) const {
  if (table_ == nullptr) return unwritten();
  return index < std::ssize(*table_) ? (*table_)[index.small()] : 0;
}

void PagedArray::fill(Page& page, const Integer& start, std::int64_t size) {
  page.assign(std::min<Integer>(size, length_ - start).small(),
              table_ != nullptr ? 0 : unwritten());
  cells_held_ += page.size();
  if (table_ == nullptr || start >= std::ssize(*table_)) return;
  const std::int64_t count = std::min(std::ssize(page), std::ssize(*table_) - start.small());
  std::copy_n(table_->begin() + start.small(), count, page.begin());
}

Word& PagedArray::cell(const Integer& index) {
  assert(index >= 0 && index < length_);
  const bool is_near = index < first_far_index;
  const std::int64_t size = is_near ? near_page_size : far_page_size;
  const Integer number = index / size;
  if (is_near) {
    near_pages_.resize(std::max(std::ssize(near_pages_), number.small() + 1));
    quick_length_ = std::min<Integer>(length_, std::ssize(near_pages_) * size).small();
  }
  Page& page = is_near ? near_pages_[number.small()] : far_pages_[number];
  if (page.empty()) fill(page, number * size, size);
  return page[(index % size).small()];
}

void PagedArray::for_each_written(const std::function<void(const Integer&, Word&)>& visit) {
  const auto visit_page = [&](const Integer& start, Page& page) {
    for (std::int64_t offset = 0; offset < std::ssize(page); ++offset) {
      const Integer index = start + offset;
      if (page[offset] != initial(index)) visit(index, page[offset]);
    }
  };
  for (std::int64_t number = 0; number < std::ssize(near_pages_); ++number) {
    visit_page(number * near_page_size, near_pages_[number]);
  }
  for (auto& [number, page] : far_pages_) visit_page(number * far_page_size, page);
}

}  // namespace polycert::w
