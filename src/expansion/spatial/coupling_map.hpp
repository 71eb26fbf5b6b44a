#pragma once

#include <array>
#include <optional>
#include <vector>

#include "action/formula.hpp"
#include "group/plaquette_table.hpp"
#include "polyakov/expansion/spatial.hpp"

namespace polyakov::spatial {

/// beta -> beta' with a_10(beta') = u exp(P(u)) and u = a_10(beta), as numbers and on any thread.
class CouplingMap {
 public:
  /// Keeps P through u^order.
  CouplingMap(const SeriesInU& exponent, int order, int nt);

  /// Where beta' rises with beta and stays within reach of the ladder weight.
  const std::array<double, 2>& range() const { return range_; }

  double u(double beta) const { return triplet_at(beta).value; }
  /// u exp(P(u))
  Dual corrected_u(Dual beta) const;
  Dual ladder_beta(Dual beta) const;
  /// The beta in the range, if there is one, with this u exp(P(u)).
  std::optional<double> beta_with(double corrected) const;
  /// Whether the last terms of P are all below half of the largest one before them.
  bool converges(double beta) const;

 private:
  static PlaquetteTable::Entry triplet_at(double beta);
  double end_of_range(double farthest, int nt) const;

  std::vector<std::pair<int, double>> terms_;  ///< of P, by rising power
  std::array<double, 2> range_{};
};

/// Bisects to the last digit between a point where the condition holds and one where it does not.
template <typename Condition>
double last_where(Condition holds, double good, double bad) {
  while (true) {
    const double middle = (good + bad) / 2;
    if (middle == good || middle == bad) return good;
    (holds(middle) ? good : bad) = middle;
  }
}

}  // namespace polyakov::spatial
