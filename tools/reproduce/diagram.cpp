#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/figures/simulations.hpp"
#include "report/figures/states.hpp"
#include "report/states.hpp"
#include "reproduce/grid.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

/// One order parameter over the window, less that of `subtracted` if there is one.
report::Panel window_panel(const std::string& title, const report::Orderings& states,
                           double Ordering::*member, const report::Orderings& subtracted = {}) {
  report::Panel panel = report::phase_map_panel(states, window_x, window_y);
  panel.title = title;
  panel.map->categories.clear();
  panel.map->diverging = member == &Ordering::ell_r || !subtracted.empty();
  const auto value = [&](const std::optional<Ordering>& state) {
    return state ? *state.*member : NAN;
  };
  for (std::size_t k = 0; k < states.size(); ++k)
    panel.map->values[k] = value(states[k]) - (subtracted.empty() ? 0 : value(subtracted[k]));
  return panel;
}

void compare_methods(const report::Orderings& expected, const report::Orderings& sampled,
                     const std::vector<MonteCarloResult>& runs, Chapter& chapter) {
  int flagged = 0, precise = 0, same_phase = 0, ordered = 0, close = 0;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    flagged += runs[k].reliable ? 0 : 1;
    precise += runs[k].observables.at("ell_r").error < 0.1 ? 1 : 0;
    if (!expected[k]) continue;
    same_phase += expected[k]->phase == sampled[k]->phase ? 1 : 0;
    if (sampled[k]->phase == Phase::symmetric) continue;
    const auto member =
        sampled[k]->phase == Phase::antiferromagnetic ? &Ordering::m : &Ordering::ell_r;
    ++ordered;
    close += std::abs(*expected[k].*member / *sampled[k].*member - 1) <= 0.1 ? 1 : 0;
  }
  chapter.record_exact("diagram.close", std::round(100.0 * close / ordered));
  chapter.finding(fmt::format(
      "Mean field and Monte Carlo on 8³ have the same phase at {} of {} points. At {} of the {} "
      "ordered ones their order parameter (m in AF, else ℓᵣ) agrees within 10 %. The error of ℓᵣ "
      "is below the paper's limit of 0.1 at {} points, and {} are flagged as not reliable.",
      same_phase, runs.size(), close, ordered, precise, flagged));
}

/// Where the paper's real sources miss the ground state, and which of the two Monte Carlo follows.
void judge_real_sources(const report::MeanFieldPoints& real, const report::Orderings& complex,
                        const report::Orderings& sampled, Chapter& chapter) {
  int missed = 0, staggered = 0, follows_complex = 0;
  for (std::size_t k = 0; k < real.size(); ++k) {
    if (!real[k].result || !real[k].result->undercut_by_complex || !complex[k]) continue;
    ++missed;
    if (complex[k]->phase != Phase::antiferromagnetic) continue;
    ++staggered;
    const auto distance = [&](const Ordering& state) {
      return std::hypot(state.m - sampled[k]->m, state.ell_r - sampled[k]->ell_r);
    };
    follows_complex += distance(*complex[k]) < distance(*real[k].result) ? 1 : 0;
  }
  chapter.record_exact("diagram.real_sources", staggered);
  chapter.finding(fmt::format(
      "Real sources miss the mean-field ground state at {} of the points, {} of them in AF.{}",
      missed, staggered,
      staggered == 0
          ? ""
          : fmt::format(" At {} of those, Monte Carlo is closer to the state of complex sources.",
                        follows_complex)));
}

}  // namespace

void diagram_section(Context& context, Chapter& chapter) {
  const MonteCarloOptions options = grid_options(context);
  const auto& runs = simulate_grid(context);
  report::Orderings sampled;
  for (const auto& run : runs) sampled.emplace_back(sampled_ordering(run));
  const auto scan = [&](Sources sources) {
    return mean_field_scan(context.model(), {window_x, window_y}, sources, context.scan());
  };
  const auto complex_points = scan(Sources::complex);
  const auto real_points = scan(Sources::real);
  chapter.warn(report::scan_warnings(complex_points));
  const auto complex = study::orderings(complex_points);

  chapter.text(fmt::format(
      "Each point has {} replicas of {} sweeps on 8³, and a new run of {} where that fails a check "
      "or leaves ℓᵣ or m an error of {}. They start half ordered and half disordered, so that the "
      "stable phase can grow. Next to a strong first-order line a short run may still end in the "
      "other one. Crosses mark runs that failed a check of their errors.",
      options.replicas, options.sweeps, second_grid_options(context).sweeps, rough_error));
  report::Panel flagged = report::observable_map_panel(runs, window_x, window_y, "ell_r");
  report::Panel phases = report::phase_map_panel(sampled, window_x, window_y);
  phases.title = "phase, Monte Carlo";
  phases.series = flagged.series;
  for (report::Series& crosses : phases.series) crosses.label.clear();
  chapter.figure("diagram",
                 {.panels = {window_panel("ℓᵣ, mean field", complex, &Ordering::ell_r),
                             window_panel("ℓᵣ, Monte Carlo", sampled, &Ordering::ell_r),
                             window_panel("ℓᵣ, Monte Carlo less mean field", sampled,
                                          &Ordering::ell_r, complex),
                             phases},
                  .columns = 2,
                  .panel_height = 4.2},
                 "The phase diagram in mean field with complex sources, and by Monte Carlo.");
  compare_methods(complex, sampled, runs, chapter);
  const auto real = study::orderings(real_points);
  chapter.figure(
      "diagram-staggered",
      {.panels = {window_panel("m, Monte Carlo", sampled, &Ordering::m),
                  window_panel("m, Monte Carlo less mean field", sampled, &Ordering::m, complex),
                  window_panel("ℓᵣ, real sources", real, &Ordering::ell_r),
                  window_panel("ℓᵣ, Monte Carlo less real sources", sampled, &Ordering::ell_r,
                               real)},
       .columns = 2,
       .panel_height = 4.2},
      "Above: the staggered order parameter. Below: mean field with real sources, as in "
      "the paper.");
  judge_real_sources(real_points, complex, sampled, chapter);
  const std::string grid = along_flag(window_x) + " " + along_flag(window_y);
  chapter.commands({"meanfield " + grid,
                    fmt::format("mc {} --size 8 --sweeps {} --replicas {} --algorithm cluster "
                                "--start split",
                                grid, options.sweeps, options.replicas)});
}

}  // namespace polyakov::reproduce
