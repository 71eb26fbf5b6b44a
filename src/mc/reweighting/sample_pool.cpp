#include "mc/reweighting/sample_pool.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/target_space.hpp"
#include "polyakov/error.hpp"

namespace polyakov::mc {
namespace {

using stats::Samples;

/// The action comes last, so that it stands in only for what no single operator gives.
std::vector<std::string> measured_columns(const TimeSeries& series) {
  if (!series.terms.contains("action")) throw InputError("the run holds no samples");
  std::vector<std::string> names;
  for (const auto& [name, terms] : series.terms) {
    if (name != "action") names.push_back(name);
  }
  names.emplace_back("action");
  return names;
}

ActionSpan span_of(const TimeSeries& series, const std::vector<std::string>& names) {
  std::vector<Couplings> members;
  for (const auto& name : names) members.push_back(series.terms.at(name));
  return ActionSpan(members);
}

/// Whole replicas are independent whatever their tau. Few replicas are cut into long pieces.
std::size_t block_count(const std::vector<RunSamples>& runs) {
  double blocks = 32;
  for (const RunSamples& samples : runs) {
    const double long_pieces = static_cast<double>(samples.size()) / (25 * samples.tau());
    blocks = std::min(blocks, std::max({8.0, long_pieces, 1.0 * samples.run().replicas}));
  }
  return std::bit_floor(static_cast<std::size_t>(blocks));
}

Samples log_weights_of(const MonteCarloResult& run, const RunSamples& samples) {
  if (!run.weights) return Samples(samples.size());
  Samples values = samples.column(column_name(run.weights->variable));
  for (double& value : values) value = (*run.weights)(value);
  return values;
}

void require_one_set_of_weights(const RunSamples& samples) {
  const MonteCarloResult& run = samples.run();
  if (Samples(std::abs(log_weights_of(run, samples) - samples.column("log_weight"))).max() > 0.01) {
    throw InputError(
        "a run mixes chains with different multicanonical weights; give them as separate runs");
  }
}

}  // namespace

Samples column_of(const TimeSeries& series, const std::string& name, std::size_t step) {
  if (name == "ell" || name == "ell_r" || name == "m") {
    Samples real = column_of(series, name == "m" ? "re_staggered" : "re_loop", step);
    const Samples imaginary = column_of(series, name == "m" ? "im_staggered" : "im_loop", step);
    if (name != "ell_r") return std::sqrt(real * real + imaginary * imaginary);
    for (std::size_t n = 0; n < real.size(); ++n)
      real[n] = rotated_real_part({real[n], imaginary[n]});
    return real;
  }
  const auto& replicas = series.columns.at(name);
  std::size_t size = 0;
  for (const auto& replica : replicas) size += replica.size();
  Samples values((size + step - 1) / step);
  std::size_t filled = 0;
  std::size_t next = 0;
  for (const auto& replica : replicas) {
    for (; next < replica.size(); next += step) values[filled++] = replica[next];
    next -= replica.size();
  }
  return values;
}

RunSamples::RunSamples(const MonteCarloResult& run)
    : run_(&run), measured_(measured_columns(run.series)), span_(span_of(run.series, measured_)) {
  for (const auto& replica : run.series.columns.at("action")) size_ += replica.size();
  if (size_ == 0) throw InputError("the run holds no samples");
}

double RunSamples::volume() const { return std::pow(run_->size, action().dim); }

double RunSamples::tau() const {
  double longest = 0.5;
  for (const auto& [name, estimate] : run_->observables) {
    if (name != "action" && name != "ell" && name != "m") continue;
    longest =
        std::max(longest, estimate.tau_int.value_or(0) / static_cast<double>(run_->series.stride));
  }
  return longest;
}

Samples RunSamples::column(const std::string& name, std::size_t step) const {
  if (name == "m" && !run_->series.columns.contains("re_staggered"))
    throw InputError(fmt::format("a lattice of odd size {} has no m", run_->size));
  return column_of(run_->series, name, step);
}

Samples RunSamples::action_change(const Couplings& target, std::size_t step) const {
  if (target.dim != action().dim) {
    throw InputError(
        fmt::format("a run in {} dimensions cannot be reweighted to {}", action().dim, target.dim));
  }
  const auto combination = span_.difference(target, action(), volume());
  if (!combination) {
    throw InputError(fmt::format(
        "cannot reweight: the actions differ in an operator that a run has not measured (it has "
        "{}); simulate with all operators measured",
        fmt::join(measured_, ", ")));
  }
  Samples change(volume() * combination->constant, (size_ + step - 1) / step);
  for (std::size_t k = 0; k < measured_.size(); ++k) {
    const double coefficient = volume() * combination->coefficients[k];
    if (std::abs(coefficient) > 1e-12) change += coefficient * column(measured_[k], step);
  }
  return change;
}

template <class Part>
Samples SamplePool::joined(const Part& part) const {
  if (runs_.size() == 1) return part(runs_.front());
  std::size_t count = 0;
  for (const RunSamples& samples : runs_) count += samples.size();
  Samples values(count);
  count = 0;
  for (const RunSamples& samples : runs_) {
    values[std::slice(count, samples.size(), 1)] = part(samples);
    count += samples.size();
  }
  return values;
}

SamplePool::SamplePool(std::vector<RunSamples> runs)
    : runs_(std::move(runs)), blocks_(block_count(runs_)), mixture_(solve_mixture()) {}

stats::MultiHistogram SamplePool::solve_mixture() const {
  if (runs_.size() == 1) return {{{runs_.front().size()}}, {column("log_weight")}, blocks_};
  for (const RunSamples& samples : runs_) require_one_set_of_weights(samples);
  std::vector<stats::MultiHistogram::Run> counts;
  std::vector<Samples> energies;
  for (const RunSamples& ensemble : runs_) {
    counts.push_back({ensemble.size(), 2 * ensemble.tau()});
    energies.push_back(joined([&](const RunSamples& samples) -> Samples {
      return samples.action_change(ensemble.action()) + log_weights_of(ensemble.run(), samples);
    }));
  }
  return {std::move(counts), energies, blocks_};
}

Samples SamplePool::column(const std::string& name) const {
  return joined([&](const RunSamples& samples) { return samples.column(name); });
}

Samples SamplePool::action_change(const Couplings& target) const {
  return joined([&](const RunSamples& samples) { return samples.action_change(target); });
}

Samples SamplePool::action(const Couplings& target) const {
  return column("action") + action_change(target) / volume();
}

std::string column_name(OrderParameter variable) { return std::string(label(variable)); }

std::vector<int> bins_of(const Samples& values, double from, double to, int bins) {
  std::vector<int> indices(values.size(), -1);
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (values[n] >= from && values[n] <= to)
      indices[n] = std::min(static_cast<int>((values[n] - from) / (to - from) * bins), bins - 1);
  }
  return indices;
}

Histogram weighted_histogram(const stats::Weighting& weighting, const Samples& values, double from,
                             double to, int bins) {
  Histogram result{from, to, {}, {}};
  for (const auto& probability : weighting.probabilities(bins_of(values, from, to, bins), bins)) {
    const Estimate density = stats::estimate_of(probability * (bins / (to - from)));
    result.density.push_back(density.mean);
    result.error.push_back(density.error);
  }
  return result;
}

}  // namespace polyakov::mc
