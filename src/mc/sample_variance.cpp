#include "mc/sample_variance.hpp"

#include <cmath>

#include "mc/reweighting/sample_pool.hpp"

namespace polyakov::mc {

stats::Ensemble::Variance sample_variance(const TimeSeries& series, const std::string& name) {
  const bool is_square = name == "ell2" || name == "m2";
  stats::Samples column = column_of(series, is_square ? name.substr(0, name.size() - 1) : name);
  if (is_square) column *= column;
  const stats::Samples log_weights = column_of(series, "log_weight");
  std::vector<double> means;
  double within = 0;
  std::size_t first = 0;
  for (const auto& replica : series.columns.at("log_weight")) {
    if (replica.empty()) continue;
    const std::slice own(first, replica.size(), 1);
    first += replica.size();
    const stats::Samples values = column[own];
    stats::Samples weights = log_weights[own];
    weights = std::exp(weights - weights.max());
    weights /= weights.sum();
    const double mean = means.emplace_back((weights * values).sum());
    within += (weights * (values - mean) * (values - mean)).sum();
  }
  if (means.empty()) return {};
  const stats::Samples all(means.data(), means.size());
  const auto count = static_cast<double>(all.size());
  const stats::Samples offsets = all - all.sum() / count;
  const double between = (offsets * offsets).sum() / count;
  return {within / count + between, between, all.min(), all.max()};
}

}  // namespace polyakov::mc
