#include "action/operator_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "action/images.hpp"
#include "action/limits.hpp"

namespace polyakov {
namespace {

struct PaperName {
  Operator op;
  std::string_view name;
};
constexpr std::array<PaperName, 6> special_names{{{{{1, 0}, {0, 1}}, "S10"},
                                                  {{{2, 0}, {0, 2}}, "S20"},
                                                  {{{1, 1}, {1, 1}}, "S11"},
                                                  {{{2, 0}, {1, 0}}, "S21"},
                                                  {{{1, 1}, {0, 0}}, "V1"},
                                                  {{{0, 0}, {0, 0}}, "V0"}}};

/// "30_11" gives 3 0 1 1 and "12_0" gives 12 0: `count` labels, of one digit each or all apart.
std::optional<std::array<int, 4>> read_labels(std::string_view text, std::size_t count) {
  if (text.size() > 3 * count) return std::nullopt;
  const bool apart = static_cast<std::size_t>(std::ranges::count(text, '_')) == count - 1;
  std::vector<int> labels;
  bool continues = false;
  for (const char letter : text) {
    if (letter != '_' && (letter < '0' || letter > '9')) return std::nullopt;
    if (letter != '_' && !continues) labels.push_back(0);
    if (letter != '_') labels.back() = std::min(10 * labels.back() + (letter - '0'), 1000);
    continues = apart && letter != '_';
  }
  if (labels.size() != count) return std::nullopt;
  std::array<int, 4> padded{};
  std::ranges::copy(labels, padded.begin());
  return padded;
}

std::optional<Operator> spelt_operator(std::string_view name) {
  const auto special = std::ranges::find(special_names, name, &PaperName::name);
  if (special != special_names.end()) return special->op;
  if (!name.starts_with('S') && !name.starts_with('V')) return std::nullopt;
  const bool imaginary = name.ends_with('i');
  const auto labels =
      read_labels(name.substr(1, name.size() - (imaginary ? 2 : 1)), name[0] == 'S' ? 4 : 2);
  if (!labels) return std::nullopt;
  const auto [x, y] = leading_image({{(*labels)[0], (*labels)[1]}, {(*labels)[2], (*labels)[3]}});
  const bool vanishes = imaginary && (y == x.conjugate() || conjugated({x, y}) == IrrepPair{x, y});
  if (vanishes || x.level() > limits::degree) return std::nullopt;
  return Operator{x, y, imaginary};
}

}  // namespace

std::string label_text(Irrep irrep) {
  return fmt::format("{}{}{}", irrep.p, std::max(irrep.p, irrep.q) > 9 ? "_" : "", irrep.q);
}

std::string operator_name(const Operator& op) {
  const auto [x, y] = leading_image({op.x, op.y});
  const auto special =
      std::ranges::find(special_names, Operator{x, y, op.imaginary}, &PaperName::op);
  if (special != special_names.end()) return std::string(special->name);
  const char* odd = op.imaginary ? "i" : "";
  if (y.level() == 0) return fmt::format("V{}{}", label_text(x), odd);
  const char* gap = std::max({x.p, x.q, y.p, y.q}) > 9 ? "_" : "";
  return fmt::format("S{1}{0}{2}_{3}{0}{4}{5}", gap, x.p, x.q, y.p, y.q, odd);
}

std::string coupling_name(const Operator& op) {
  const std::string name = operator_name(op);
  if (name == "V10") return "h";
  return (name[0] == 'S' ? "lambda" : "rho") + name.substr(1);
}

std::optional<Operator> operator_named(std::string_view name) {
  const auto op = spelt_operator(name);
  return op && operator_name(*op) == name ? op : std::nullopt;
}

std::optional<Operator> operator_spelt_by_coupling(std::string_view name) {
  if (name == "h") return spelt_operator("V10");
  if (name.starts_with("lambda")) return spelt_operator(fmt::format("S{}", name.substr(6)));
  if (name.starts_with("rho")) return spelt_operator(fmt::format("V{}", name.substr(3)));
  return std::nullopt;
}

}  // namespace polyakov
