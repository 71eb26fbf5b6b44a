#include "support/nearest_name.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

namespace polyakov {
namespace {

constexpr std::size_t compared = 64;  // keeps the cost low for absurdly long names

/// Levenshtein distance, blind to case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto lower = [](unsigned char c) { return std::tolower(c); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (lower(letter) == lower(b[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string nearest_name(std::string_view name, const std::vector<std::string>& known) {
  const auto nearest = std::ranges::min_element(known, {}, [&](std::string_view candidate) {
    return edit_distance(name.substr(0, compared), candidate.substr(0, compared));
  });
  return nearest == known.end() ? "" : *nearest;
}

std::string unknown_name_message(std::string_view kind, std::string_view name,
                                 const std::vector<std::string>& known) {
  if (known.empty()) return fmt::format("unknown {} '{}'; none is declared", kind, name);
  constexpr std::size_t most_listed = 12;
  const std::string nearest = nearest_name(name, known);
  const std::size_t longer = std::max(name.size(), nearest.size());
  if (known.size() > 1 && known.size() <= most_listed &&
      edit_distance(name.substr(0, compared), nearest) > std::max<std::size_t>(2, longer / 2)) {
    return fmt::format("unknown {} '{}'; there are {}", kind, name, fmt::join(known, ", "));
  }
  return fmt::format("unknown {} '{}'; did you mean '{}'?", kind, name, nearest);
}

}  // namespace polyakov
