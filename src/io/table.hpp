#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace polyakov::io {

/// One entry of a table: nothing, text, a whole number, a real number, or {value, error}.
struct Cell {
  struct Measured {
    double value;
    double error;
  };

  // Implicit, so that a row reads as a plain list.
  Cell() = default;
  Cell(std::string text) : content(std::move(text)) {}
  Cell(const char* text) : content(std::string(text)) {}
  Cell(std::string_view text) : content(std::string(text)) {}
  Cell(std::integral auto number) : content(static_cast<std::int64_t>(number)) {}
  Cell(bool flag) : Cell(flag ? "yes" : "no") {}
  Cell(double number) : content(number) {}
  Cell(double value, double error) : content(Measured{value, error}) {}
  template <typename Value>
  Cell(const std::optional<Value>& value) : Cell(value ? Cell(*value) : Cell()) {}

  std::variant<std::monostate, std::string, std::int64_t, double, Measured> content;
};

/// Rows under named columns, for people as aligned text and for programs as CSV.
class Table {
 public:
  /// The text shows real numbers without an error to `digits` significant digits.
  explicit Table(std::vector<std::string> columns, int digits = 9);

  /// One cell for each column.
  void add_row(std::vector<Cell> row);
  /// A further column, with the same cell in all rows so far.
  void add_column(std::string name, const Cell& cell);
  bool empty() const { return rows_.empty(); }

  /// Text flush left, numbers aligned on their decimal points.
  std::string text() const;
  /// Numbers in full precision, empty if not finite; the errors of column X in X_error. Text that a
  /// spreadsheet would run as a formula gets a leading apostrophe.
  std::string csv() const;

 private:
  std::vector<std::string> aligned_column(std::size_t column) const;
  bool has_errors(std::size_t column) const;

  std::vector<std::string> columns_;
  std::vector<std::vector<Cell>> rows_;
  int digits_;
};

}  // namespace polyakov::io
