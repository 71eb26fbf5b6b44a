#include "expansion/spatial/integral/irrep_basis.hpp"

#include <algorithm>

namespace polyakov::spatial {
namespace {

/// The two lower rows, (left, right) and (bottom), of a pattern whose top row is (p + q, q, 0).
struct Pattern {
  int left = 0;
  int right = 0;
  int bottom = 0;

  friend bool operator==(const Pattern&, const Pattern&) = default;
};

std::vector<Pattern> patterns_of(Irrep irrep) {
  std::vector<Pattern> patterns;
  for (int left = irrep.q; left <= irrep.level(); ++left) {
    for (int right = 0; right <= irrep.q; ++right) {
      for (int bottom = right; bottom <= left; ++bottom) patterns.push_back({left, right, bottom});
    }
  }
  return patterns;
}

/// With l_ki = (entry i of row k) - i + 1, the generator E_(k,k+1) adds one to entry i of row k
/// with the amplitude -prod_j (l_ki - l_(k+1)j) / prod_(j != i) (l_ki - l_kj).
BasisState state_of(const Pattern& pattern, Irrep irrep, const std::vector<Pattern>& patterns) {
  const auto [left, right, bottom] = pattern;
  const std::array diagonal{bottom, left + right - bottom, irrep.p + 2 * irrep.q - left - right};
  BasisState state{{diagonal[0] - diagonal[1], diagonal[1] - diagonal[2]}, {}};
  const auto add = [&](int root, const Pattern& target, const cln::cl_RA& amplitude) {
    const auto found = std::ranges::find(patterns, target);
    if (found == patterns.end()) return;
    state.raisings.push_back({root, static_cast<int>(found - patterns.begin()), amplitude});
  };
  const auto top_row = [&](int l) {
    return cln::cl_RA((l - irrep.level()) * (l - irrep.q + 1) * (l + 2));
  };
  const int gap = left - right + 1;
  add(0, {left, right, bottom + 1}, (left - bottom) * (bottom - right + 1));
  add(1, {left + 1, right, bottom}, -top_row(left) / gap);
  add(1, {left, right + 1, bottom}, top_row(right - 1) / gap);
  return state;
}

/// On the dual basis a generator acts by minus its transpose.
std::vector<BasisState> dual_basis(const std::vector<BasisState>& basis) {
  std::vector<BasisState> dual(basis.size());
  for (int source = 0; source < std::ssize(basis); ++source) {
    dual[source].weight = {-basis[source].weight[0], -basis[source].weight[1]};
    for (const auto& [root, target, amplitude] : basis[source].raisings) {
      dual[target].raisings.push_back({root, source, -amplitude});
    }
  }
  return dual;
}

}  // namespace

std::vector<BasisState> basis_of(const Leg& leg) {
  const auto patterns = patterns_of(leg.irrep);
  std::vector<BasisState> basis;
  basis.reserve(patterns.size());
  for (const auto& pattern : patterns) basis.push_back(state_of(pattern, leg.irrep, patterns));
  return leg.dual ? dual_basis(basis) : basis;
}

}  // namespace polyakov::spatial
