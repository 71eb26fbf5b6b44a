#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>

#include "run/locked_file.hpp"

namespace polyakov::run {

/// A file that changes only in whole steps. Writes wait in memory until commit(), which
///   1. appends the new pages, then a journal: the changed pages, their numbers and a checksum;
///   2. copies the changed pages into their places;
///   3. cuts the journal off.
/// A failure in 1 leaves the old content with a tail that HDF5 ignores. After 1 the next opening
/// finds the journal and has the new content. The cost is that of the pages written.
class JournaledFile {
 public:
  /// Changes nothing on disk, except that a writer makes a missing file, empty.
  JournaledFile(const std::filesystem::path& path, Access access);

  std::uint64_t size() const { return size_; }
  void resize(std::uint64_t size) { size_ = size; }
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;
  void write(std::uint64_t offset, std::span<const std::byte> bytes);
  std::size_t pending_bytes() const { return pending_.size() * page_size; }

  /// Throws std::runtime_error, with the content on disk either the old or the new.
  void commit();
  /// Step 1 alone: the point from which the new content is safe.
  void write_journal();
  /// Steps 2 and 3, if there is a journal.
  void apply_journal();

  /// Whether someone else has written since the opening or the last commit.
  bool has_changed() const { return file_.stamp() != stamp_; }

 private:
  static constexpr std::size_t page_size = 4096;
  using Page = std::array<std::byte, page_size>;
  using Pages = std::map<std::uint64_t, Page>;

  void load_journal();
  void append_tail(std::uint64_t first_new_page);

  LockedFile file_;
  LockedFile::Stamp stamp_;
  std::uint64_t size_;
  Pages pending_;
  Pages journal_;                              ///< safe on disk, but perhaps not yet in place
  std::optional<std::uint64_t> journal_size_;  ///< of the content, while there is a journal
};

}  // namespace polyakov::run
