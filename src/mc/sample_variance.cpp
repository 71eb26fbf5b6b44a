#include "mc/sample_variance.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "model/target_space.hpp"
#include "stats/multi_histogram.hpp"

namespace polyakov::mc {
namespace {

double sampled_value(const TimeSeries& series, const std::string& name, std::size_t replica,
                     std::size_t sample) {
  const auto value = [&](const std::string& column) {
    return double{series.columns.at(column)[replica][sample]};
  };
  if (series.columns.contains(name)) return value(name);
  const std::string mean = name.starts_with("ell") ? "_loop" : "_staggered";
  const std::complex z(value("re" + mean), value("im" + mean));
  return name == "ell_r" ? rotated_real_part(z) : name.ends_with('2') ? std::norm(z) : std::abs(z);
}

}  // namespace

stats::Ensemble::Variance sample_variance(const TimeSeries& series, const std::string& name) {
  const auto& log_weights = series.columns.at("log_weight");
  std::vector<double> means;
  double within = 0;
  for (std::size_t replica = 0; replica < log_weights.size(); ++replica) {
    const auto& own = log_weights[replica];
    if (own.empty()) continue;
    stats::Samples values(own.size());
    stats::Samples weights(own.size());
    const double heaviest = std::ranges::max(own);
    for (std::size_t k = 0; k < own.size(); ++k) {
      values[k] = sampled_value(series, name, replica, k);
      weights[k] = std::exp(own[k] - heaviest);
    }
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
