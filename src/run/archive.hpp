#pragma once

#include <cstring>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "run/record.hpp"

namespace polyakov::run {

/// Moves values into a record or out of it, so that one function says how a class does both.
/// Reading throws InputError where the record lacks a name or has the wrong type or size.
class Archive {
 public:
  static Archive writing(Record& record) { return {record, &record, ""}; }
  static Archive reading(const Record& record) { return {record, nullptr, ""}; }

  bool is_reading() const { return target_ == nullptr; }
  Archive group(const std::string& name) const { return {source_, target_, prefix_ + name + "/"}; }
  bool has(const std::string& name) const { return source_.contains(prefix_ + name); }
  /// Rejects the record unless what was read under this name is `sound`.
  void require(bool sound, const std::string& name) const;

  /// A number, a flag or an enumerator.
  template <class Value>
  void value(const std::string& name, Value& value) const {
    using Stored = std::conditional_t<std::is_floating_point_v<Value>, double, std::int64_t>;
    if (!is_reading()) return put(name, {std::vector{static_cast<Stored>(value)}, {}});
    const auto& stored = get<std::vector<Stored>>(name);
    require(stored.size() == 1, name);
    value = static_cast<Value>(stored[0]);
  }

  void text(const std::string& name, std::string& text) const {
    if (!is_reading()) return put(name, {text, {}});
    text = get<std::string>(name);
  }

  /// Any number of rows of the given shape.
  template <class Element>
  void rows(const std::string& name, std::vector<Element>& elements,
            std::vector<std::size_t> row_shape = {}) const {
    if (is_reading()) elements = get<std::vector<Element>>(name);
    auto shape = full_shape(name, elements.size(), std::move(row_shape));
    if (!is_reading()) put(name, {elements, std::move(shape)});
  }

  /// A fixed number of objects that consist of nothing but elements, in rows of the given shape.
  template <class Element, class Object, class Allocator>
  void objects(const std::string& name, std::vector<Object, Allocator>& objects,
               std::vector<std::size_t> row_shape = {}) const {
    const std::size_t bytes = objects.size() * sizeof(Object);
    if (is_reading()) {
      const auto& elements = get<std::vector<Element>>(name);
      require(elements.size() * sizeof(Element) == bytes, name);
      std::memcpy(static_cast<void*>(objects.data()), elements.data(), bytes);
      return;
    }
    std::vector<Element> elements(bytes / sizeof(Element));
    std::memcpy(elements.data(), objects.data(), bytes);
    auto shape = full_shape(name, elements.size(), std::move(row_shape));
    put(name, {std::move(elements), std::move(shape)});
  }

 private:
  Archive(const Record& source, Record* target, std::string prefix)
      : source_(source), target_(target), prefix_(std::move(prefix)) {}

  void put(const std::string& name, Array array) const;
  std::vector<std::size_t> full_shape(const std::string& name, std::size_t elements,
                                      std::vector<std::size_t> row_shape) const;

  template <class Data>
  const Data& get(const std::string& name) const {
    require(has(name), name);
    const Data* data = std::get_if<Data>(&source_.at(prefix_ + name).data);
    require(data != nullptr, name);
    return *data;
  }

  const Record& source_;
  Record* target_;
  std::string prefix_;
};

}  // namespace polyakov::run
