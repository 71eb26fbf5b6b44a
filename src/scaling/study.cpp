#include "scaling/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scaling/fit_errors.hpp"
#include "scaling/mixed_start.hpp"
#include "scaling/size_climber.hpp"
#include "scaling/verdict.hpp"

namespace polyakov::scaling {
namespace {

/// Two sizes leave nothing to estimate the corrections from.
std::vector<int> with_third_size(std::vector<int> sizes, const Theory& theory) {
  if (sizes.size() != 2) return sizes;
  const int smaller = 2 * static_cast<int>(std::lround(0.35 * sizes[0]));
  const int between = (sizes[0] + sizes[1]) / 4 * 2;
  if (smaller >= theory.traits().smallest_size && smaller < sizes[0]) {
    sizes.insert(sizes.begin(), smaller);
  } else if (sizes[0] < between && between < sizes[1]) {
    sizes.insert(sizes.begin() + 1, between);
  }
  return sizes;
}

/// In a field no state is symmetric: the field decides on which side the mean loop lies.
Phase named_phase(const Snapshot& point, const Theory& theory) {
  if (point.state->phase != Phase::symmetric || theory.has_centre_symmetry())
    return point.state->phase;
  const double sector = 2 * std::numbers::pi / theory.group().colours();
  const double angle = std::remainder(std::arg(theory.pull(point.x)), sector);
  return std::abs(angle) > sector / 4 ? Phase::anti_centre : Phase::ferromagnetic;
}

ScalingStudy blank_study(const Candidate& candidate, const Theory& theory) {
  ScalingStudy study;
  study.variable = name_of(candidate.variable);
  study.transition.from = named_phase(candidate.below, theory);
  study.transition.to = named_phase(candidate.above, theory);
  study.transition.from_off_axis = candidate.below.state->off_axis;
  study.transition.to_off_axis = candidate.above.state->off_axis;
  return study;
}

/// For a candidate that no lattice could sample.
void keep_bracket(ScalingStudy& study, const Candidate& candidate, int size) {
  const Snapshot& below = candidate.below;
  const Snapshot& above = candidate.above;
  study.transition.at = (below.x + above.x) / 2;
  study.transition.error = (above.x - below.x) / 2 + std::max(below.width, above.width);
  const double jump = std::abs(above.ell.median - below.ell.median);
  const double jump_m = std::abs(above.m.median - below.m.median);
  study.transition.jump = {jump, jump};
  if (candidate.variable == Variable::m) study.transition.jump_m = {jump_m, jump_m};
  study.reason = fmt::format(
      "no run passed between the phases often enough; this is where short runs on size {} change "
      "phase, which hysteresis may have moved",
      size);
}

/// Adds the crossings, and each size's place at the level of the last. Returns that level.
std::optional<double> compare_cumulants(const std::vector<const SizeRun*>& size_runs,
                                        std::vector<SizeResult>& results) {
  std::vector<std::size_t> sound;
  for (std::size_t k = 0; k < size_runs.size(); ++k) {
    if (!results[k].reliable) continue;
    if (!sound.empty())
      results[k].crossing = cumulant_crossing(*size_runs[sound.back()]->data, *size_runs[k]->data);
    sound.push_back(k);
  }
  if (sound.size() < 3) return std::nullopt;
  const ReweightedRun& largest = *size_runs[sound.back()]->data;
  const auto crossing = cumulant_crossing(*size_runs[sound[sound.size() - 3]]->data, largest);
  if (!crossing) return std::nullopt;
  const double level = largest.plain_binder(crossing->mean);
  for (const std::size_t k : sound) results[k].level = cumulant_level(*size_runs[k]->data, level);
  return level;
}

/// Climbs as far as possible, and returns the sizes to measure; nothing if it left the segment.
std::optional<std::vector<int>> climb_sizes(SizeClimber& climber, double x, std::vector<int> sizes,
                                            const Search& search) {
  const int first = std::min(search.survey_size, sizes.front());
  auto outcome = climber.climb(first, x, sizes);
  // A strong transition can be crossed only on a tiny lattice, which is then nearly exact.
  const int tiny = std::max(search.theory.dim() > 2 ? 4 : 6, search.theory.traits().smallest_size);
  if (outcome == SizeClimber::Outcome::stuck &&
      climber.size_runs().size() < std::min<std::size_t>(2, sizes.size()) && tiny < first) {
    const int limit = climber.size_runs().empty() ? first - 2 : first;
    std::vector<int> small;
    for (int size = tiny; size <= limit; size += 2) small.push_back(size);
    if (climber.climb(tiny, climber.last_place(), small) == SizeClimber::Outcome::left_segment)
      outcome = SizeClimber::Outcome::left_segment;
  }
  if (outcome == SizeClimber::Outcome::left_segment) return std::nullopt;
  if (outcome == SizeClimber::Outcome::reached) return sizes;
  sizes.clear();
  for (const SizeRun& size_run : climber.size_runs()) sizes.push_back(size_run.size());
  return sizes;
}

}  // namespace

std::optional<ScalingStudy> study_candidate(const Candidate& candidate, double x,
                                            const Search& search) {
  const Theory& theory = search.theory;
  ScalingStudy study = blank_study(candidate, theory);
  const std::string subject =
      fmt::format("the {}-{} transition near {}={:.4g}", label(study.transition.from),
                  label(study.transition.to), theory.name(), x);
  const State low = *candidate.low_side().state;
  const State high = *candidate.high_side().state;
  std::vector<int> sizes = search.sizes;
  if (high.is_staggered() && std::erase_if(sizes, [](int size) { return size % 2 != 0; }) > 0) {
    search.warnings.push_back(subject +
                              " leaves out the odd sizes, which frustrate the sublattices");
    if (sizes.empty()) sizes = {search.survey_size};
  }

  SizeClimber climber(candidate, theory, search.simulator, sizes.back(), search.effort);
  const auto measured = climb_sizes(climber, x, with_third_size(sizes, theory), search);
  if (!measured) return std::nullopt;
  const bool fell_short = measured->empty() || measured->back() < sizes.back();
  if (fell_short && measured->size() < 2 && candidate.is_abrupt &&
      theory.traits().has_split_start &&
      race_phases(study, candidate, theory, sizes.back(), search.simulator)) {
    return study;
  }
  if (measured->empty()) {
    search.warnings.push_back(subject + " could not be sampled on any size");
    keep_bracket(study, candidate, search.survey_size);
    return study;
  }
  if (fell_short) {
    search.warnings.push_back(
        fmt::format("{} could not be sampled on size {}, so it rests on sizes {}", subject,
                    sizes.back(), fmt::join(*measured, ", ")));
  }
  climber.measure(*measured);

  std::vector<const SizeRun*> size_runs;
  for (const SizeRun& size_run : climber.size_runs()) {
    if (std::ranges::count(*measured, size_run.size()) == 0) continue;
    size_runs.push_back(&size_run);
    if (study.sizes.emplace_back(size_result(*size_run.data, size_run.location)).reliable) continue;
    const auto& faults = size_run.data->run().warnings;
    search.warnings.push_back(
        fmt::format("{} cannot rely on size {}: {}", subject, size_run.size(),
                    faults.empty() ? "its run lies too far off"
                                   : faults.front().substr(0, faults.front().find(';'))));
  }
  give_verdict(
      study,
      {.dim = theory.dim(),
       .breaks_symmetry = candidate.breaks_symmetry,
       .changes_phase = candidate.breaks_symmetry || study.transition.from != study.transition.to,
       .has_cubic_term = theory.group().colours() == 3 && candidate.variable == Variable::ell &&
                         low.phase == Phase::symmetric,
       .level =
           candidate.breaks_symmetry ? compare_cumulants(size_runs, study.sizes) : std::nullopt});
  add_fit_errors(study.transition, *size_runs.back()->data, size_runs.back()->location);
  return study;
}

}  // namespace polyakov::scaling
