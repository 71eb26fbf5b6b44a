#include "run/encoding.hpp"

#include <zlib.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace polyakov::run {
namespace {

/// The length of the name, the type, the number of elements, the rank, and the extents.
std::vector<std::uint64_t> array_heading(const std::string& name, const Array& array) {
  const auto count = std::visit([](const auto& data) { return data.size(); }, array.data);
  std::vector<std::uint64_t> heading{name.size(), array.data.index(), count, array.shape.size()};
  for (const std::size_t extent : array.shape) heading.push_back(extent);
  return heading;
}

template <class Consume>
void for_each_piece(const Record& record, Consume consume) {
  for (const auto& [name, array] : record) {
    const auto heading = array_heading(name, array);
    consume(std::as_bytes(std::span(heading)));
    consume(std::as_bytes(std::span(name)));
    consume(element_bytes(array));
  }
}

std::size_t words_for(std::size_t bytes) { return (bytes + 7) / 8; }

template <std::size_t Index = 0>
std::span<std::byte> allocate_alternative(Array& array, std::size_t type, std::size_t count) {
  if constexpr (Index < std::variant_size_v<decltype(array.data)>) {
    if (type != Index) return allocate_alternative<Index + 1>(array, type, count);
    auto& elements = array.data.emplace<Index>();
    elements.resize(count);
    return std::as_writable_bytes(std::span(elements));
  }
  throw std::runtime_error("an array has an unknown type");
}

}  // namespace

std::span<const std::byte> element_bytes(const Array& array) {
  return std::visit([](const auto& data) { return std::as_bytes(std::span(data)); }, array.data);
}

std::span<std::byte> allocate_elements(Array& array, std::size_t type, std::size_t count) {
  return allocate_alternative(array, type, count);
}

std::uint32_t checksum(std::span<const std::byte> bytes, std::uint32_t before) {
  if (bytes.empty()) return before;  // zlib starts afresh on a null pointer
  return crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::uint32_t checksum(const Record& record) {
  std::uint32_t sum = 0;
  for_each_piece(record, [&](std::span<const std::byte> piece) { sum = checksum(piece, sum); });
  return sum;
}

std::vector<std::uint64_t> encode(const Record& record) {
  std::size_t size = 0;
  for_each_piece(record, [&](auto piece) { size += words_for(piece.size()); });
  std::vector<std::uint64_t> words(size);
  std::span rest(words);
  for_each_piece(record, [&](auto piece) {
    std::ranges::copy(piece, std::as_writable_bytes(rest).begin());
    rest = rest.subspan(words_for(piece.size()));
  });
  return words;
}

Record decode(std::span<const std::uint64_t> words) {
  const auto take = [&](std::span<std::byte> piece) {
    if (piece.size() > words.size_bytes()) throw std::runtime_error("a message is incomplete");
    std::copy_n(std::as_bytes(words).begin(), piece.size(), piece.begin());
    words = words.subspan(words_for(piece.size()));
  };
  Record record;
  while (!words.empty()) {
    struct {
      std::uint64_t name_size, type, count, rank;
    } heading{};
    take(writable_bytes_of(heading));
    Array array;
    array.shape.resize(heading.rank);
    take(std::as_writable_bytes(std::span(array.shape)));
    std::string name(heading.name_size, ' ');
    take(std::as_writable_bytes(std::span(name)));
    take(allocate_elements(array, heading.type, heading.count));
    record.emplace_hint(record.end(), std::move(name), std::move(array));
  }
  return record;
}

}  // namespace polyakov::run
