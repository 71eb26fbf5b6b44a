#include "cli/spatial_transitions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "expansion/ladder_map.hpp"
#include "landscape/root.hpp"

namespace polyakov::cli {
namespace {

bool has_spatial_terms(const ModelFlags& flags) {
  return flags.wilson && flags.wilson->spatial != 0 && flags.wilson->dim != 1;
}

void warn_about_series(Report& report, const SpatialEstimate& estimate, double beta) {
  if (!estimate.converging) {
    report.warn(fmt::format(
        "the spatial series is not converging at the transition near beta = {:.2f}, so its "
        "truncation error of {:.2g} may be too small",
        beta, estimate.truncation_error));
  } else if (estimate.truncation_error == 0) {
    report.warn("this spatial order adds no term to t10, so it gives no truncation error");
  }
}

/// Near the series' limit the level is high and the search slow. In three dimensions that is far
/// beyond the transition, whose symmetric phase is unstable by t10 = 0.25.
double end_of_search(const SpatialOptions& options, double low, double high) {
  const auto excess = [&](double beta) { return spatial_estimate(options, beta).t10 - 0.25; };
  const auto root =
      options.dim == 3 && low < high ? find_root(excess, low, high, 1e-4) : std::nullopt;
  return root ? std::min(high, std::ceil(*root * 100) / 100) : high;
}

}  // namespace

Axis usable_segment(Axis segment, const ModelFlags& flags) {
  if (!has_spatial_terms(flags) || segment.name != "beta") return segment;
  io::ProgressDisplay display(std::cerr, io::error_terminal_width());
  SpatialOptions options = spatial_options(*flags.wilson);
  options.progress = display.callback();
  auto [lowest, highest] = spatial_beta_range(options);
  const auto [low, high] = std::minmax(segment.from, segment.to);
  if (high > highest) highest = end_of_search(options, std::max(low, 0.0), highest);
  Axis cut = segment;
  cut.from = std::clamp(segment.from, lowest, highest);
  cut.to = std::clamp(segment.to, lowest, highest);
  return cut.from == cut.to ? segment : cut;
}

void warn_if_cut(Report& report, const Axis& asked, const Axis& used) {
  if (asked.from == used.from && asked.to == used.to) return;
  report.warn(
      fmt::format("only beta from {} to {} was searched: the spatial series cannot be used on the "
                  "whole segment",
                  used.from, used.to));
}

std::vector<Transition> with_truncation_errors(std::vector<Transition> transitions,
                                               const ModelFlags& flags) {
  if (!has_spatial_terms(flags)) return transitions;
  for (Transition& transition : transitions) {
    const auto estimate = spatial_estimate(spatial_options(*flags.wilson), transition.at);
    transition.error = std::hypot(transition.error, estimate.truncation_error);
  }
  return transitions;
}

void report_spatial_orders(Report& report, const std::vector<Transition>& transitions,
                           const ModelFlags& flags) {
  if (!has_spatial_terms(flags)) return;
  for (std::size_t k = 0; k < transitions.size(); ++k) {
    const Transition& transition = transitions[k];
    const auto estimate = spatial_estimate(spatial_options(*flags.wilson), transition.at);
    io::Json& json = report["transitions"][k];
    json["error"] = std::hypot(transition.error, estimate.truncation_error);
    json["spatial"] = {{"solver_error", transition.error},
                       {"truncation_error", estimate.truncation_error},
                       {"converging", estimate.converging},
                       {"left_out", estimate.left_out}};
    io::Table table({"spatial order", "beta"}, 7);
    for (const auto& [order, beta] : estimate.beta_by_order) {
      json["spatial"]["by_order"][std::to_string(order)] = beta;
      table.add_row({order, beta});
    }
    report.add(
        fmt::format("The transition at {:.4f}, order by order:\n{}", transition.at, table.text()));
    report.add(fmt::format(
        "The error is {:.2g} from the last orders and {:.2g} from the solver. It does not cover\n"
        "the terms that the solver leaves out, which are {:.2g} times the size of the t10 term.",
        estimate.truncation_error, transition.error, estimate.left_out));
    warn_about_series(report, estimate, transition.at);
  }
}

}  // namespace polyakov::cli
