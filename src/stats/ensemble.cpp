#include "stats/ensemble.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace polyakov::stats {

Ensemble::Ensemble(std::vector<Member> members, std::int64_t cut) : members_(std::move(members)) {
  for (const auto& member : members_) bin_size_ = std::max(bin_size_, member.series.bin_size());
  first_bin_ = (cut + bin_size_ - 1) / bin_size_;

  const std::size_t width = members_.front().series.quantities() + 1;
  std::map<std::size_t, std::vector<double>> group_totals;
  std::map<std::size_t, double> group_steps;
  for (auto& [series, group] : members_) {
    while (series.bin_size() < bin_size_) series.merge_bins();
    auto& totals = group_totals.try_emplace(group, width).first->second;
    if (series.steps() <= steps_cut()) continue;
    const auto replicas = static_cast<double>(series.replicas());
    group_steps[group] += replicas * static_cast<double>(series.steps() - steps_cut());
    full_bins_ += replicas * static_cast<double>(series.full_bins() - first_bin_);
    for (std::size_t bin = first_bin_; bin <= series.full_bins(); ++bin) {
      for (std::size_t replica = 0; replica < series.replicas(); ++replica) {
        const auto sums = series.sums(bin, replica);
        for (std::size_t k = 0; k < width; ++k) totals[k] += sums[k];
      }
    }
  }
  const auto scale = [&](std::size_t group) {
    return group_totals[group][0] > 0 ? group_steps[group] / group_totals[group][0] : 0;
  };
  for (const auto& member : members_) scales_.push_back(scale(member.group));
  totals_.resize(width);
  for (const auto& [group, totals] : group_totals) {
    steps_ += group_steps[group];
    for (std::size_t k = 0; k < width; ++k) totals_[k] += scale(group) * totals[k];
  }
}

template <class Without>
Jackknife Ensemble::leave_each_out(double value, const Without& without) const {
  // The steps beyond the last full bin add to the value, and so lower its error.
  const double bins = steps_ / static_cast<double>(bin_size_);
  const double factor = (bins - 1) * std::sqrt(full_bins_ / bins);
  Jackknife result{value, {}};
  for (std::size_t i = 0; i < members_.size(); ++i) {
    const BinnedSeries& series = members_[i].series;
    for (std::size_t replica = 0; replica < series.replicas(); ++replica) {
      if (series.full_bins() <= first_bin_) break;
      auto& deviations = result.deviations.emplace_back(series.full_bins() - first_bin_);
      for (std::size_t bin = 0; bin < deviations.size(); ++bin) {
        deviations[bin] =
            factor * (value - without(series.sums(first_bin_ + bin, replica), scales_[i]));
      }
    }
  }
  return result;
}

Jackknife Ensemble::jackknife(const Estimator& estimator) const {
  std::vector<double> means(totals_.size() - 1);
  const auto without = [&](std::span<const double> sums, double scale) {
    const double inverse_weight = 1 / (totals_[0] - scale * sums[0]);
    for (std::size_t k = 0; k < means.size(); ++k) {
      means[k] = (totals_[k + 1] - scale * sums[k + 1]) * inverse_weight;
    }
    return estimator(means);
  };
  return leave_each_out(without(totals_, 0), without);
}

Jackknife Ensemble::jackknife(std::size_t quantity) const {
  const auto without = [&](std::span<const double> sums, double scale) {
    return (totals_[quantity + 1] - scale * sums[quantity + 1]) / (totals_[0] - scale * sums[0]);
  };
  return leave_each_out(without(totals_, 0), without);
}

Ensemble::Variance Ensemble::variance(std::size_t quantity) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Variance result{0, 0, infinity, -infinity};
  const double mean = totals_[quantity + 1] / totals_[0];
  double weight = 0;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    for (std::size_t replica = 0; replica < members_[i].series.replicas(); ++replica) {
      const auto& spread = members_[i].series.spread(replica, quantity);
      if (spread.weight == 0) continue;
      weight += scales_[i] * spread.weight;
      result.between += scales_[i] * spread.weight * std::pow(spread.mean - mean, 2);
      result.total += scales_[i] * spread.squares;
      result.lowest_mean = std::min(result.lowest_mean, spread.mean);
      result.highest_mean = std::max(result.highest_mean, spread.mean);
    }
  }
  result.total = (result.total + result.between) / weight;
  result.between /= weight;
  return result;
}

}  // namespace polyakov::stats
