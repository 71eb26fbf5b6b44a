#pragma once

#include <memory>
#include <string>
#include <vector>

#include "mc/updates/weights.hpp"
#include "scaling/location.hpp"
#include "scaling/simulator.hpp"

namespace polyakov::scaling {

/// The latest run on one size.
struct SizeRun {
  std::unique_ptr<ReweightedRun> data;
  Location location;

  int size() const { return data->run().size; }
};

/// Follows one candidate from the survey's lattice up to the largest. Short runs find the point
/// and the algorithm for each size in turn; the long ones then run side by side. It refers to all
/// that it is given.
class SizeClimber {
 public:
  SizeClimber(const Candidate& candidate, const Theory& theory, Simulator& simulator,
              int largest_size, double effort);

  enum class Outcome { reached, stuck, left_segment };
  /// From the parameter x on `first_size`, through all `sizes` and any that are needed between.
  Outcome climb(int first_size, double x, const std::vector<int>& sizes);
  /// Gives these sizes their full statistics.
  void measure(const std::vector<int>& sizes);

  /// The sizes on which the point was found, the smallest first.
  const std::vector<SizeRun>& size_runs() const { return size_runs_; }
  /// Where the search ended, also if it failed.
  double last_place() const { return last_place_; }

 private:
  /// A run to be made; multicanonical if it has weights.
  struct Attempt {
    int size = 0;
    double x = 0;
    std::optional<MulticanonicalWeights> weights = {};
    double sweeps = 0;  ///< of each replica
    int replicas = 0;
    double tau = 1;          ///< expected, in sweeps
    std::int64_t trips = 0;  ///< it goes on until it has made these round trips
  };

  Attempt canonical_pilot(int size, double x, double tau) const;
  /// `trip` is the expected sweeps of a round trip.
  Attempt flat_pilot(int size, double x, MulticanonicalWeights weights,
                     std::optional<double> trip = {}) const;
  Attempt pilot_above(const SizeRun& below, int size) const;
  Attempt full_run(const SizeRun& size_run) const;
  std::optional<SizeRun> find_point(Attempt attempt);
  std::vector<SizeRun> run(const std::vector<Attempt>& attempts, int number,
                           const std::string& stage);
  MulticanonicalWeights flat_weights(double from, double to) const;
  bool can_flatten() const;
  std::int64_t wanted_trips(int size) const;
  /// Whether that is faster than waiting for this barrier to be crossed.
  bool is_worth_flattening(double barrier) const;

  const Candidate& candidate_;
  const Theory& theory_;
  Simulator& simulator_;
  int largest_size_;
  double effort_;
  std::vector<SizeRun> size_runs_;
  double last_place_ = 0;
};

}  // namespace polyakov::scaling
