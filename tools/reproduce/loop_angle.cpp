#include "reproduce/loop_angle.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "scaling/model_theory.hpp"
#include "scaling/tuned_sizes.hpp"

namespace polyakov::reproduce {
namespace {

/// Between F and AC the angle diffuses slowly, and clusters do not speed that up.
/// Few long chains suit that, from an ordered start, which has no twist to get stuck in.
MonteCarloOptions options_for(Tuning tuning, const Step& step) {
  const bool is_ordered = tuning == Tuning::balance;
  const int replicas = is_ordered ? 4 : 8;
  return {.size = step.size,
          .sweeps = step.sweeps / replicas,
          .replicas = replicas,
          .algorithm = is_ordered ? Algorithm::overrelaxation : Algorithm::cluster,
          .start = Start::ordered};
}

stats::Samples cosines_of_three_angles(const mc::SamplePool& pool) {
  return std::cos(3.0 * std::atan2(pool.column("im_loop"), pool.column("re_loop")));
}

/// What the tuning makes zero, then V <ell²>, <cos 3θ> and <cos 6θ>.
std::vector<stats::Resampled> angle_numbers(Tuning tuning, const mc::SamplePool& pool,
                                            const stats::Weighting& weights) {
  const stats::Samples squares = std::pow(pool.column("ell"), 2.0);
  const stats::Samples cosines = cosines_of_three_angles(pool);
  const stats::Resampled square = weights.mean(squares);
  const stats::Resampled cos3 = weights.mean(cosines);
  const stats::Resampled excess =
      1 - tuned_cumulant - weights.mean(squares * squares) / (3.0 * square * square);
  return {tuning == Tuning::cumulant ? excess : cos3, pool.volume() * square, cos3,
          weights.mean(2.0 * cosines * cosines - 1.0)};
}

std::string command_for(const Model& model, const MonteCarloResult& run) {
  return fmt::format(
      "mc --set lambda10={:.8g} --set lambda21={:.8g} --size {} --sweeps {} --replicas {} "
      "--algorithm {} --start ordered",
      model.parameters().at("lambda10"), model.parameters().at("lambda21"), run.size, run.sweeps,
      run.replicas, label(run.algorithm));
}

}  // namespace

std::vector<SizeAngles> angles_by_size(const Model& start, Tuning tuning,
                                       const std::vector<Step>& steps, const Runner& runner) {
  constexpr std::int64_t scouting_sweeps = 12000;
  constexpr double farthest = 0.05;  // from the start: mean field misses by less
  const std::string name = tuning == Tuning::cumulant ? "lambda10" : "lambda21";
  const double x = start.parameters().at(name);
  const scaling::ModelTheory theory(start, {name, x - farthest, x + farthest});
  std::vector<MonteCarloOptions> runs;
  runs.reserve(steps.size());
  for (const Step& step : steps) runs.push_back(options_for(tuning, step));

  std::vector<SizeAngles> sizes;
  for (const scaling::TunedSize& tuned : scaling::tuned_sizes(
           theory, x, std::bind_front(angle_numbers, tuning),
           options_for(tuning, {steps.front().size, scouting_sweeps}), runs, runner)) {
    const scaling::RunCurve& curve = *tuned.curve;
    const stats::Samples degrees =
        std::acos(cosines_of_three_angles(curve.pool())) * (60 / std::numbers::pi);
    sizes.push_back({.size = curve.run().size,
                     .reliable = tuned.reliable,
                     .command = command_for(start.with(name, curve.x()), curve.run()),
                     .at = tuned.at,
                     .slope = tuned.slope,
                     .chi = tuned.numbers[1],
                     .cos3 = tuned.numbers[2],
                     .cos6 = tuned.numbers[3],
                     .angle = mc::weighted_histogram(curve.at(tuned.at.mean), degrees, 0, 60, 12)});
  }
  return sizes;
}

}  // namespace polyakov::reproduce
