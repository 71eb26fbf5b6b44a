#include "phase/spinodal.hpp"

#include <cmath>
#include <exception>
#include <vector>

namespace polyakov {
namespace {

/// The minimum that `last` turns into. One that it merely fell into does not lead back to it.
std::optional<Stationary> survivor_at(const Path& path, const PathState& last, double at) {
  const auto landscape = path(at);
  auto state = follow(*landscape, last.state);
  if (!state || !state->stable()) return std::nullopt;
  const double moved = landscape->distance(state->point, last.state.point);
  if (moved < 1e-9 || last.state.marginal()) return moved < 0.2 ? state : std::nullopt;
  const auto back = moved < 0.2 ? follow(*path(last.at), *state) : std::nullopt;
  const bool returns = back && landscape->distance(back->point, last.state.point) < 0.1 * moved;
  return returns ? state : std::nullopt;
}

/// The place as a parabola in the stability, taken at zero: that fits a fold and a mode that
/// breaks a symmetry alike.
std::optional<double> extrapolated_end(const std::vector<PathState>& trail) {
  if (trail.size() < 3) return std::nullopt;
  const auto last = trail.end() - 3;
  const double s0 = last[0].state.stability;
  const double s1 = last[1].state.stability;
  const double s2 = last[2].state.stability;
  if (!(s0 > s1 && s1 > s2)) return std::nullopt;
  const double slope = (last[2].at - last[1].at) / (s2 - s1);
  const double bend = (slope - (last[1].at - last[0].at) / (s1 - s0)) / (s2 - s0);
  return last[2].at - slope * s2 + bend * s2 * s1;
}

}  // namespace

std::optional<double> find_spinodal(const Path& path, const PathState& start, double limit,
                                    double tolerance) {
  std::vector<PathState> trail{start};
  double step = (limit - start.at) / 256;
  double previous_estimate = NAN;
  for (int round = 0; round < 1000; ++round) {
    const double here = trail.back().at;
    if (here == limit) break;
    if (std::abs(step) < tolerance) return here;
    const auto estimate = extrapolated_end(trail);
    if (estimate && std::abs(*estimate - previous_estimate) < tolerance &&
        trail.back().state.stability < 0.01 * start.state.stability) {
      return estimate;
    }
    const double share = estimate ? 0.95 * (*estimate - here) / step : 1;
    if (share > 0 && share < 1) step *= share;
    const double next = (limit - here) / step > 1 ? here + step : limit;
    std::optional<Stationary> state;
    try {
      state = survivor_at(path, trail.back(), next);
    } catch (const std::exception&) {
      // The way has left the segment, and with it the domain of the model or of the solver.
      if (std::abs(next - here) < 1e-3 * std::abs(limit - start.at)) break;
    }
    if (state) {
      trail.push_back({next, *state, {}});
      previous_estimate = estimate.value_or(NAN);
      step *= 2;
    } else {
      previous_estimate = NAN;
      step /= 4;
    }
  }
  return std::nullopt;
}

}  // namespace polyakov
