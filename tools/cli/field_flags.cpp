#include "cli/field_flags.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/states.hpp"
#include "polyakov/error.hpp"
#include "support/parallel.hpp"

namespace polyakov::cli {

const Sources& add_sources_flag(Command& command, const std::string* method) {
  auto& sources = command.keep(Sources::complex);
  command.choice("--sources", sources, {{"real", Sources::real}, {"complex", Sources::complex}},
                 "Of mean field; real ones cannot describe states off the real axis");
  command.before_run([&command, method] {
    if (method != nullptr && *method != "meanfield" && command.given("--sources")) {
      throw InputError("--sources applies only to --method meanfield");
    }
  });
  return sources;
}

void warn_about_classical_level(Report& report, const Model& model) {
  const auto fact = model.provenance().find("max_link_error");
  if (fact == model.provenance().end()) return;
  const double error = model.dim() * std::get<double>(fact->second);
  if (error < 1e-6) return;
  report.warn(fmt::format("the classical action is good only to {:.1g}; raise --level", error));
}

std::string report_method(Report& report, const std::string& method, Sources sources) {
  report["method"] = method;
  std::string title = method;
  if (method == "meanfield") {
    const std::string kind = sources == Sources::real ? "real" : "complex";
    report["sources"] = kind;
    title = "mean field, " + kind + " sources";
  }
  report.add("method: " + title);
  return title;
}

void warn_if_undercut(Report& report, const Model& model, const std::vector<Parameters>& places,
                      int threads) {
  io::MeanFieldPoints points(places.size());
  parallel_for(places.size(), threads, [&](std::size_t k) {
    points[k].set = places[k];
    try {
      points[k].result = mean_field(model.with(places[k]), Sources::real);
    } catch (const std::exception& error) {
      points[k].failure = std::string("no comparison with complex sources: ") + error.what();
    }
  });
  report.warn(io::scan_warnings(points));
}

void add_level_errors(Report& report, std::vector<Transition>& transitions, const Model& model,
                      const Axis& segment, ModelFlags flags, const TransitionFinder& find) {
  if (!flags.wilson || !model.provenance().contains("level")) return;
  const int level = std::get<int>(model.provenance().at("level"));
  const auto [low, high] = std::minmax(segment.from, segment.to);
  for (auto& transition : transitions) {
    const double reach = 0.01 * std::abs(transition.at);
    const Axis near{segment.name, std::max(low, transition.at - reach),
                    std::min(high, transition.at + reach)};
    double shift = level > 2 ? 0 : INFINITY;
    for (int lower = level - 2; lower < level && std::isfinite(shift); ++lower) {
      flags.wilson->level = lower;
      double nearest = INFINITY;
      for (const auto& other : find(flags.resolve({near}), near)) {
        nearest = std::min(nearest, std::abs(other.at - transition.at));
      }
      shift = std::max(shift, nearest);
    }
    if (std::isfinite(shift)) {
      transition.error += shift;
    } else {
      report.warn(
          fmt::format("the error at beta = {:.6g} leaves out the truncation at level {}: lower "
                      "levels have no transition within 1 % of it on this segment",
                      transition.at, level));
    }
  }
}

}  // namespace polyakov::cli
