#include "mc/chain/setup.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mc/lattice/site_type.hpp"
#include "mc/updates/centre_rotation.hpp"
#include "mc/updates/weights.hpp"
#include "measure/stored_action.hpp"
#include "model/symmetry.hpp"

namespace polyakov::mc {
namespace {

/// Format 1 has no such value, and reads as 0.
template <class Value>
void exchange_if_set(const run::Archive& archive, const std::string& name, Value& value) {
  if (archive.is_reading() ? archive.has(name) : value != Value{}) archive.value(name, value);
}

bool may_have_phase(const LatticeAction& action) {
  return action.complex || std::ranges::any_of(action.terms, &LatticeTerm::logarithm) ||
         !has_real_weight(action);
}

void exchange_probe(const run::Archive& archive, Probe& probe) {
  archive.text("name", probe.name);
  LatticeAction action = probe.action();
  measure::exchange_action(archive, action);
  probe.terms = action.neighbours;
  if (!action.terms.empty() || action.group != &su3()) probe.general = std::move(action);
  exchange_if_set(archive, "minus_action", probe.minus_action);
}

void exchange_layout(const run::Archive& archive, Layout& layout, int dim) {
  std::vector<std::int64_t> sides(layout.sides.begin(), layout.sides.end());
  int size = sides.empty() ? 0 : std::ranges::min(layout.sides);
  archive.value("size", size);
  if (archive.is_reading() ? archive.has("sides") : !layout.is_cube()) {
    archive.rows("sides", sides);
    std::string box = fmt::format("{}", fmt::join(sides, "x"));
    archive.text("box", box);
  } else {
    archive.require(dim >= 1 && dim <= max_dim, "action/dim");
    sides.assign(dim, size);
  }
  layout.sides.assign(sides.begin(), sides.end());
  archive.value("pieces", layout.pieces);
  archive.require(layout.dim() == dim && is_possible(layout), "size");
}

}  // namespace

LatticeAction link_operator(int dim, const GaugeGroup& group) {
  const double per_link = 1.0 / dim;
  if (site_type(group).has_real_loops) return {&group, {dim, {{{1, 0}, false}}, {per_link}, {0}}};
  return {&group, {dim, {{{1, 0}, false}, {{1, 0}, true}}, {per_link, 0, 0, per_link}, {0, 0}}};
}

MeasuredSums ChainSetup::measured_sums() const {
  MeasuredSums sums{.usual = {action, link_operator(layout.dim(), *action.group)},
                    .has_phase = agenda().has_phase};
  for (const Probe& probe : probes) {
    (probe.minus_action ? sums.responses : sums.usual).emplace_back(probe.action()).group =
        action.group;
  }
  if (!staggered_field) sums.rotations = rotated_actions(sums.all());
  return sums;
}

bool ChainSetup::stays_on_links() const {
  return mc::stays_on_links(action) && std::ranges::all_of(probes, [](const Probe& probe) {
           return !probe.general || mc::stays_on_links(*probe.general);
         });
}

measure::Agenda ChainSetup::agenda() const {
  // Enough bins in all for the error of an error to be a few per cent.
  measure::Agenda agenda{.sides = layout.sides,
                         .sums = {"action", "link"},
                         .has_phase = may_have_phase(action),
                         .most_bins = std::min(256 * layout.pieces, 1024),
                         .most_samples = samples,
                         .most_fields = fields,
                         .correlator_interval = correlator_interval,
                         .colours = action.group->colours()};
  for (const Probe& probe : probes) {
    (probe.minus_action ? agenda.responses : agenda.sums).push_back(probe.name);
    agenda.has_phase |= probe.minus_action && may_have_phase(probe.action());
  }
  return agenda;
}

void ChainSetup::exchange(const run::Archive& archive) {
  measure::exchange_action(archive.group("action"), action);
  std::size_t probe_count = probes.size();
  archive.value("probe_count", probe_count);
  for (std::size_t k = 0; k < probe_count; ++k) {
    if (archive.is_reading()) probes.emplace_back();
    exchange_probe(archive.group("probe" + std::to_string(k)), probes[k]);
  }
  exchange_layout(archive, layout, action.dim());
  archive.value("seed", streams.seed);
  archive.value("stream", streams.point);
  archive.value("chain", streams.pack);
  archive.value("replicas", replicas);
  archive.require(replicas > 0 && replicas <= layout.replicas_per_pack(), "replicas");
  archive.value("start", start);
  archive.value("double_precision", double_precision);
  archive.value("samples", samples);
  archive.require(samples > 0, "samples");
  archive.value("least_warmup", least_warmup);
  archive.value("planned_sweeps", planned_sweeps);
  exchange_if_set(archive, "fields", fields);
  exchange_if_set(archive, "correlator_interval", correlator_interval);
  exchange_if_set(archive, "may_overrelax", may_overrelax);
  std::size_t start_count = starts.size();
  exchange_if_set(archive, "start_count", start_count);
  archive.require(start_count <= lane_count, "start_count");
  starts.resize(start_count);
  if (start_count > 0) archive.objects<double>("starts", starts, {2, 2});
  if (archive.is_reading() ? archive.has("staggered_field") : staggered_field.has_value()) {
    std::vector field{staggered_field.value_or(0)};
    archive.objects<double>("staggered_field", field);
    staggered_field = field.front();
  }
  archive.require(layout.pieces == 1 || stays_on_links(), "pieces");
}

void Plan::exchange(const run::Archive& archive) {
  std::string name(label(algorithm));
  archive.text("algorithm", name);
  for (const auto known : {Algorithm::metropolis, Algorithm::overrelaxation, Algorithm::cluster,
                           Algorithm::multicanonical}) {
    if (name == label(known)) algorithm = known;
  }
  archive.require(name == label(algorithm), "algorithm");
  archive.text("reason", reason);
  if (archive.is_reading() && archive.has("weights/values")) weights.emplace();
  if (weights) mc::exchange(archive.group("weights"), *weights);
  archive.value("cover_weights", cover_weights);
  archive.value("weights_are_final", weights_are_final);
  archive.require(weights || !weights_are_final, "weights");
  archive.value("settling", settling);
}

run::Record first_record(ChainSetup setup, Plan plan) {
  run::Record record;
  setup.exchange(run::Archive::writing(record).group("setup"));
  plan.exchange(run::Archive::writing(record).group("plan"));
  return record;
}

ChainSetup setup_of(const run::Record& record) {
  ChainSetup setup;
  setup.exchange(run::Archive::reading(record).group("setup"));
  return setup;
}

Plan plan_of(const run::Record& record) {
  Plan plan;
  plan.exchange(run::Archive::reading(record).group("plan"));
  return plan;
}

}  // namespace polyakov::mc
