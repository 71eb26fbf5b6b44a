#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "run/record.hpp"

namespace polyakov::run {

template <class Object>
std::span<const std::byte> bytes_of(const Object& object) {
  return std::as_bytes(std::span(&object, 1));
}

template <class Object>
std::span<std::byte> writable_bytes_of(Object& object) {
  return std::as_writable_bytes(std::span(&object, 1));
}

std::span<const std::byte> element_bytes(const Array& array);

/// Gives the array `count` elements of the type with this index in Array::data, to be filled.
std::span<std::byte> allocate_elements(Array& array, std::size_t type, std::size_t count);

/// CRC-32, going on from that of the bytes before.
std::uint32_t checksum(std::span<const std::byte> bytes, std::uint32_t before = 0);

/// Of the names, types, shapes and elements. Run files store it, so it must never change.
std::uint32_t checksum(const Record& record);

/// A record as a message to another process of the same program.
std::vector<std::uint64_t> encode(const Record& record);
Record decode(std::span<const std::uint64_t> words);

}  // namespace polyakov::run
