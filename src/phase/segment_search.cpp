#include "phase/segment_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "landscape/minima.hpp"
#include "support/parallel.hpp"

namespace polyakov {
namespace {

/// The minima at one place.
struct Sample {
  double at = 0;
  std::shared_ptr<const Landscape> landscape;
  std::vector<Stationary> minima;
  std::vector<double> slopes;  ///< of their energies

  const Stationary& ground() const { return minima.front(); }
  PathState path_state() const { return {at, ground(), ordering(*landscape, ground())}; }
  /// Which of many equally low states the ground state is, is then arbitrary.
  bool degenerate() const {
    return ground().marginal() || (minima.size() > 1 && tied(ground(), minima[1]));
  }
};

/// Whether no rival would reach the ground state within the step, going on as it does here.
bool keeps_lead(const Sample& sample, double step) {
  for (std::size_t k = 1; k < sample.minima.size(); ++k) {
    if (tied(sample.minima[k], sample.ground())) continue;
    const double lead = sample.minima[k].energy - sample.ground().energy;
    if (lead + 1.5 * step * (sample.slopes[k] - sample.slopes[0]) < 0) return false;
  }
  return true;
}

/// Whether three evenly spaced ground states lie on one branch that stays the lowest between them.
bool one_smooth_branch(const Sample& first, const Sample& middle, const Sample& last) {
  const Stationary& a = first.ground();
  const Stationary& b = middle.ground();
  const Stationary& c = last.ground();
  const double step = middle.at - first.at;
  if (a.pattern() != b.pattern() || b.pattern() != c.pattern() || !keeps_lead(first, step) ||
      !keeps_lead(middle, -step) || !keeps_lead(middle, step) || !keeps_lead(last, -step)) {
    return false;
  }
  if (first.degenerate() && middle.degenerate() && last.degenerate()) {
    const double bend = first.slopes[0] - 2 * middle.slopes[0] + last.slopes[0];
    return std::abs(bend) <= 0.2 * std::abs(last.slopes[0] - first.slopes[0]) +
                                 1e-5 * std::abs(middle.slopes[0]) +
                                 1e3 * b.rounding / std::abs(step);
  }
  const Landscape& landscape = *middle.landscape;
  const Vector back = landscape.aligned(a.point, b.point) - b.point;
  const Vector forth = landscape.aligned(c.point, b.point) - b.point;
  const double least_stability = std::min({a.stability, b.stability, c.stability});
  return (back + forth).norm() <= 0.2 * (forth - back).norm() + 1e-6 * landscape.length(b.point) &&
         std::abs(a.stability - 2 * b.stability + c.stability) <= 0.5 * least_stability + 1e-9;
}

/// The minima on both sides; of two rivals that are much alike, only one.
std::vector<Vector> inherited_starts(const Sample& first, const Sample& last) {
  std::vector<Vector> starts{last.ground().point};
  for (const auto& minimum : first.minima) starts.push_back(minimum.point);
  for (std::size_t k = 1; k < last.minima.size(); ++k) {
    const auto alike = [&](const Stationary& other) {
      return other.pattern() == last.minima[k].pattern() &&
             last.landscape->distance(other.point, last.minima[k].point) < 0.02;
    };
    if (std::ranges::none_of(first.minima, alike)) starts.push_back(last.minima[k].point);
  }
  return starts;
}

class SegmentSearch {
 public:
  SegmentSearch(const Path& path, double from, double to)
      : path_(path), centre_((from + to) / 2), length_(std::abs(to - from)) {}

  /// From the given starts, and with `global` from the landscape's own too. A place where the
  /// search fails, as it can within rounding of a transition, is given up for one beside it.
  Sample sample(double at, double leeway, const std::vector<Vector>& starts, bool global) const {
    for (int attempt = 0;; ++attempt) {
      try {
        return sample_exactly(at + attempt * leeway, starts, global || attempt > 0);
      } catch (const std::runtime_error& error) {
        if (attempt == 3) throw std::runtime_error(fmt::format("{} at {}", error.what(), at));
      }
    }
  }

  std::vector<Crossing> search_cell(const Sample& first, const Sample& last) const {
    std::vector<Crossing> found;
    int budget = 5000;
    resolve(first, last, budget, found);
    return found;
  }

  /// Next to a continuous transition, states of several symmetries can be equally low to rounding.
  /// Moves on towards `limit` until one of them has won.
  void clarify(PathState& child, double transition, double limit) const {
    if (!child.state.marginal()) return;
    const double reach = std::min(std::abs(limit - transition) / 2, length_ / 100);
    std::vector<Vector> starts{child.state.point};
    for (double way = 4 * (child.at - transition); way != 0 && std::abs(way) < reach; way *= 4) {
      const Sample further = sample(transition + way, way / 64, starts, false);
      if (!further.ground().marginal()) {
        child = further.path_state();
        return;
      }
      starts = {further.ground().point};
    }
  }

 private:
  double tolerance(double at) const { return 1e-13 * magnitude_at(at, length_); }

  Sample sample_exactly(double at, std::vector<Vector> starts, bool global) const {
    auto landscape = path_(at);
    if (global) std::ranges::move(landscape->starts(), std::back_inserter(starts));
    auto minima = minima_from(*landscape, starts);
    const double step = std::copysign(1e-6 * length_, centre_ - at);
    const auto beside = path_(at + step);
    std::vector<double> slopes;
    for (const auto& minimum : minima) {
      slopes.push_back((beside->expand(minimum.point).energy - minimum.energy) / step);
    }
    return {at, std::move(landscape), std::move(minima), std::move(slopes)};
  }

  /// Whether the ground state of `other` is as good as that of a degenerate sample, at its place.
  bool interchangeable(const Sample& sample, const Sample& other) const {
    if (!sample.degenerate()) return false;
    const auto moved = follow(*path_(sample.at), other.ground());
    return moved && moved->stable() && tied(*moved, sample.ground()) &&
           (moved->marginal() || other.degenerate());
  }

  /// Tries to settle a narrow interval; says if that is done.
  bool settle(const Sample& first, const Sample& last, std::vector<Crossing>& found) const {
    const PathState before = first.path_state();
    const PathState after = last.path_state();
    const double width = std::abs(last.at - first.at);
    const double distance = first.landscape->distance(before.state.point, after.state.point);
    const bool same_pattern = before.state.pattern() == after.state.pattern();
    const bool exhausted = width < 10 * tolerance(first.at);
    if (same_pattern && distance < 1e-4) return exhausted;
    const auto crossing = locate_transition(path_, before, after, tolerance(first.at));
    const bool may_be_arbitrary = before.order.phase == after.order.phase &&
                                  (!crossing || crossing->order != TransitionOrder::continuous);
    if (may_be_arbitrary && (interchangeable(first, last) || interchangeable(last, first))) {
      return true;
    }
    if (crossing) {
      found.push_back(*crossing);
    } else if (exhausted) {
      // A jump without metastable states, as where the whole action changes its sign.
      const auto order = distance > 1e-2 ? TransitionOrder::first : TransitionOrder::undecided;
      found.push_back({(first.at + last.at) / 2, width, order, before, after});
    }
    return crossing || exhausted;
  }

  void resolve(const Sample& first, const Sample& last, int& budget,
               std::vector<Crossing>& found) const {
    const double width = last.at - first.at;
    const double narrow = std::min(1e-4 * magnitude_at(first.at, length_), 1e-3 * length_);
    if (std::abs(width) < narrow && settle(first, last, found)) return;
    if (--budget == 0) {
      throw std::runtime_error(
          fmt::format("the ground state near {} is too irregular to follow", first.at));
    }
    const Sample middle = sample(first.at + width / 2, width / 64, inherited_starts(first, last),
                                 std::abs(width) > length_ / 200);
    if (!one_smooth_branch(first, middle, last)) {
      resolve(first, middle, budget, found);
      resolve(middle, last, budget, found);
      return;
    }
    for (const auto& [start, end] : {std::pair{&first, &middle}, {&middle, &last}}) {
      const auto crossover =
          locate_crossover(path_, start->path_state(), end->path_state(), tolerance(start->at));
      if (crossover) found.push_back(*crossover);
    }
  }

  const Path& path_;
  double centre_;
  double length_;
};

}  // namespace

double magnitude_at(double at, double length) { return std::max(std::abs(at), 0.01 * length); }

std::vector<Crossing> search_segment(const Path& path, double from, double to, int cells,
                                     const ScanOptions& options) {
  const SegmentSearch search(path, from, to);
  std::atomic<int> done = 0;
  const auto report = [&] {
    if (options.progress) options.progress("transitions", ++done / (2.0 * cells + 1));
  };
  // Special values are round ones, so no sample is put on a round value, the ends included.
  std::vector<Sample> samples(cells + 1);
  parallel_for(samples.size(), options.threads, [&](std::size_t k) {
    const bool is_last = k + 1 == samples.size();
    const double shift = (is_last ? -1 : 1) * (k == 0 || is_last ? 1.234567e-8 : 0.01234567);
    const double cell = (to - from) / cells;
    samples[k] =
        search.sample(from + (static_cast<double>(k) + shift) * cell, 9 * shift * cell, {}, true);
    report();
  });
  std::vector<std::vector<Crossing>> in_cell(cells);
  parallel_for(in_cell.size(), options.threads, [&](std::size_t k) {
    in_cell[k] = search.search_cell(samples[k], samples[k + 1]);
    report();
  });
  std::vector<Crossing> crossings;
  for (auto& found : in_cell) std::ranges::move(found, std::back_inserter(crossings));
  for (std::size_t k = 0; k < crossings.size(); ++k) {
    Crossing& crossing = crossings[k];
    if (crossing.order != TransitionOrder::continuous) continue;
    search.clarify(crossing.before, crossing.at, k == 0 ? from : crossings[k - 1].at);
    search.clarify(crossing.after, crossing.at,
                   k + 1 == crossings.size() ? to : crossings[k + 1].at);
  }
  return crossings;
}

}  // namespace polyakov
