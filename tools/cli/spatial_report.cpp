#include "cli/spatial_report.hpp"

#include "expansion/ladder_map.hpp"
#include "io/spatial_output.hpp"
#include "polyakov/error.hpp"

namespace polyakov::cli {
namespace {

/// Output that has no room for the series would otherwise pass for the corrected action.
void warn_about_ladder_terms(Report& report, const WilsonOptions& options,
                             const ActionFlags& action) {
  if (!options.order) return;
  if (action.output.json) {
    report.warn("with --spatial, beta_series are in the beta' where a_10(beta') = u exp(P)");
  } else if (action.format && action.form) {
    report.warn(
        "with --spatial, the weights tpq are those at the beta' where a_10(beta') = u exp(P)");
  }
}

}  // namespace

const SpatialFlags& add_spatial_flags(Command& command, const ModelFlags& model,
                                      const ActionFlags& action) {
  auto& flags = command.keep<SpatialFlags>();
  command.flag("--clusters", flags.clusters,
               "With --spatial: list the clusters with their multiplicities and weights");
  command.before_run([&] {
    flags.given = command.given("--spatial");
    if (!flags.clusters) return;
    if (!model.wilson || model.wilson->spatial == 0) throw InputError("--clusters needs --spatial");
    if (action.format || action.output.csv == "-") {
      throw InputError("--clusters goes only with text and JSON");
    }
  });
  return flags;
}

void report_spatial_series(Report& report, const ModelFlags& model, const ActionFlags& action,
                           const SpatialFlags& flags) {
  if (!flags.given) return;
  if (model.wilson->spatial == 0) {
    report["spatial"]["P"] = io::Json::object();
    return;
  }
  SpatialOptions options = spatial_options(*model.wilson);
  options.progress = report.progress();
  const SpatialExpansion expansion = spatial_expansion(options);
  std::optional<SpatialEstimate> estimate;
  if (const auto beta = ModelFlags::beta_in(model.set)) estimate = spatial_estimate(options, *beta);

  report["model"]["spatial"] = options.order;
  report["spatial"] = io::spatial_json(expansion, estimate);
  if (!action.format) report.add(io::spatial_text(expansion, estimate));
  if (!expansion.triplet.coefficients.empty())
    warn_about_ladder_terms(report, *model.wilson, action);
  if (!flags.clusters) return;
  const SpatialClusters listing = spatial_clusters(options);
  if (action.output.json) {
    report["spatial"]["listing"] = io::clusters_json(listing);
  } else {
    report.add(io::clusters_text(listing));
  }
}

}  // namespace polyakov::cli
