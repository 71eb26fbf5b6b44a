#include "model/symmetry.hpp"

#include <Eigen/Core>
#include <algorithm>

#include "model/features.hpp"

namespace polyakov {
namespace {

constexpr double symmetry_rounding = 1e-13;

/// The couplings with both parts of each complex character, so that rotations close on them.
Couplings with_both_parts(const Couplings& couplings) {
  std::vector<Feature> features;
  for (const auto& feature : couplings.features) {
    features.push_back({feature.irrep, false});
    if (feature.irrep.p != feature.irrep.q) features.push_back({feature.irrep, true});
  }
  std::ranges::sort(features);
  features.erase(std::unique(features.begin(), features.end()), features.end());
  return in_features(couplings, features);
}

/// T with f(g L) = T f(L), where each imaginary part follows its real part.
Eigen::MatrixXd feature_transformation(const std::vector<Feature>& features, TargetSymmetry g) {
  const auto n = std::ssize(features);
  Eigen::MatrixXd transformation = Eigen::MatrixXd::Identity(n, n);
  for (Eigen::Index a = 0; a < n; ++a) {
    if (!features[a].imaginary) continue;
    const auto z = centre_elements[g.rotation * features[a].irrep.triality() % 3];
    const double sign = g.reflection ? -1 : 1;
    transformation.block<2, 2>(a - 1, a - 1) << z.real(), -z.imag(), sign * z.imag(),
        sign * z.real();
  }
  return transformation;
}

}  // namespace

Couplings transformed(const Couplings& couplings, TargetSymmetry g) {
  Couplings result = with_both_parts(couplings);
  const auto n = std::ssize(result.features);
  const Eigen::MatrixXd t = feature_transformation(result.features, g);
  Eigen::Map<Eigen::MatrixXd> hopping(result.hopping.data(), n, n);
  Eigen::Map<Eigen::VectorXd> site(result.site.data(), n);
  const auto clean = [](std::vector<double>& entries, double norm) {
    for (double& entry : entries) entry = std::abs(entry) > symmetry_rounding * norm ? entry : 0;
  };
  hopping = (t.transpose() * hopping * t).eval();
  site = (t.transpose() * site).eval();
  clean(result.hopping, hopping.norm());
  clean(result.site, site.norm());
  return result;
}

std::vector<TargetSymmetry> target_symmetries(const Couplings& couplings) {
  const Couplings closed = with_both_parts(couplings);
  const auto n = std::ssize(closed.features);
  const Eigen::Map<const Eigen::MatrixXd> hopping(closed.hopping.data(), n, n);
  const Eigen::Map<const Eigen::VectorXd> site(closed.site.data(), n);
  std::vector<TargetSymmetry> found;
  for (const bool reflection : {false, true}) {
    for (int rotation = 0; rotation < 3; ++rotation) {
      const TargetSymmetry g{rotation, reflection};
      const Eigen::MatrixXd t = feature_transformation(closed.features, g);
      if ((t.transpose() * hopping * t - hopping).norm() <= symmetry_rounding * hopping.norm() &&
          (t.transpose() * site - site).norm() <= symmetry_rounding * site.norm()) {
        found.push_back(g);
      }
    }
  }
  return found;
}

}  // namespace polyakov
