#include "run/archive.hpp"

#include "polyakov/error.hpp"

namespace polyakov::run {

void Archive::require(bool sound, const std::string& name) const {
  if (!sound) throw InputError("the saved run is damaged at '" + prefix_ + name + "'");
}

void Archive::put(const std::string& name, Array array) const {
  (*target_)[prefix_ + name] = std::move(array);
}

std::vector<std::size_t> Archive::full_shape(const std::string& name, std::size_t elements,
                                             std::vector<std::size_t> row_shape) const {
  std::size_t row = 1;
  for (const std::size_t extent : row_shape) row *= extent;
  require(row > 0 && elements % row == 0, name);
  row_shape.insert(row_shape.begin(), elements / row);
  return row_shape;
}

}  // namespace polyakov::run
