#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mc/reweighting/action_span.hpp"
#include "polyakov/mc/histogram.hpp"
#include "stats/multi_histogram.hpp"

namespace polyakov::mc {

/// Every `step`-th value, one replica after another. "ell", "ell_r" and "m" count as columns.
stats::Samples column_of(const TimeSeries& series, const std::string& name, std::size_t step = 1);

/// The samples of one run, with the actions that can be evaluated on them. It refers to the run.
class RunSamples {
 public:
  explicit RunSamples(const MonteCarloResult& run);

  const MonteCarloResult& run() const { return *run_; }
  const Couplings& action() const { return run_->series.terms.at("action"); }
  double volume() const;
  std::size_t size() const { return size_; }
  /// The longest autocorrelation time of the main observables, in samples.
  double tau() const;

  /// As column_of(). Throws InputError for m on an odd lattice.
  stats::Samples column(const std::string& name, std::size_t step = 1) const;
  /// The whole lattice's `target` action less the run's own. Throws InputError if the run has not
  /// measured that.
  stats::Samples action_change(const Couplings& target, std::size_t step = 1) const;

 private:
  const MonteCarloResult* run_;
  std::vector<std::string> measured_;
  ActionSpan span_;
  std::size_t size_ = 0;
};

/// Independent runs on one lattice, ready to be reweighted together. It refers to the runs.
class SamplePool {
 public:
  explicit SamplePool(std::vector<RunSamples> runs);
  explicit SamplePool(const MonteCarloResult& run) : SamplePool(std::vector{RunSamples(run)}) {}
  // Weightings refer to it.
  SamplePool(const SamplePool&) = delete;
  SamplePool& operator=(const SamplePool&) = delete;

  const std::vector<RunSamples>& runs() const { return runs_; }
  double volume() const { return runs_.front().volume(); }
  std::size_t blocks() const { return blocks_; }

  /// As in RunSamples, one run after another.
  stats::Samples column(const std::string& name) const;
  stats::Samples action_change(const Couplings& target) const;
  /// Per site.
  stats::Samples action(const Couplings& target) const;

  stats::Weighting at(const Couplings& target) const { return with_change(action_change(target)); }
  stats::Weighting with_change(const stats::Samples& change) const { return {mixture_, change}; }

 private:
  template <class Part>
  stats::Samples joined(const Part& part) const;
  stats::MultiHistogram solve_mixture() const;

  std::vector<RunSamples> runs_;
  std::size_t blocks_;
  stats::MultiHistogram mixture_;
};

/// "ell" or "m".
std::string column_name(OrderParameter variable);

/// The bin of each value, or -1 outside the range.
std::vector<int> bins_of(const stats::Samples& values, double from, double to, int bins);
Histogram weighted_histogram(const stats::Weighting& weighting, const stats::Samples& values,
                             double from, double to, int bins);

}  // namespace polyakov::mc
