#include "mc/chain/setup.hpp"

#include <algorithm>
#include <bit>

#include "mc/updates/centre_rotation.hpp"
#include "mc/updates/weights.hpp"

namespace polyakov::mc {
namespace {

void exchange_couplings(const run::Archive& archive, Couplings& couplings) {
  archive.value("dim", couplings.dim);
  std::vector<std::int64_t> labels;
  for (const auto& [irrep, imaginary] : couplings.features) {
    labels.insert(labels.end(), {irrep.p, irrep.q, imaginary ? 1 : 0});
  }
  archive.rows("features", labels, {3});
  couplings.features.clear();
  for (std::size_t k = 0; k < labels.size(); k += 3) {
    const Irrep irrep{static_cast<int>(labels[k]), static_cast<int>(labels[k + 1])};
    const bool imaginary = labels[k + 2] != 0;
    archive.require(irrep.p > 0 && irrep.q >= 0 && irrep.q <= irrep.p - (imaginary ? 1 : 0),
                    "features");
    couplings.features.push_back({irrep, imaginary});
  }
  const std::size_t size = couplings.size();
  archive.rows("hopping", couplings.hopping, {std::max<std::size_t>(size, 1)});
  archive.rows("site", couplings.site);
  archive.require(couplings.site.size() == size && couplings.hopping.size() == size * size,
                  "hopping");
  archive.value("constant", couplings.constant);
}

}  // namespace

std::vector<Couplings> ChainSetup::measured_sums() const {
  const double per_link = 1.0 / layout.dim;
  const Couplings link{
      layout.dim, {{{1, 0}, false}, {{1, 0}, true}}, {per_link, 0, 0, per_link}, {0, 0}};
  std::vector<Couplings> sums{action, link};
  for (const Probe& probe : probes) sums.push_back(probe.terms);
  for (Couplings& rotated : rotated_actions(sums)) sums.push_back(std::move(rotated));
  return sums;
}

void ChainSetup::exchange(const run::Archive& archive) {
  exchange_couplings(archive.group("action"), action);
  std::size_t probe_count = probes.size();
  archive.value("probe_count", probe_count);
  for (std::size_t k = 0; k < probe_count; ++k) {
    if (archive.is_reading()) probes.emplace_back();
    const auto group = archive.group("probe" + std::to_string(k));
    group.text("name", probes[k].name);
    exchange_couplings(group, probes[k].terms);
  }
  layout.dim = action.dim;
  archive.value("size", layout.size);
  archive.value("pieces", layout.pieces);
  archive.require(is_possible(layout), "size");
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
}

void Plan::exchange(const run::Archive& archive) {
  std::string name(label(algorithm));
  archive.text("algorithm", name);
  for (const auto known : {Algorithm::metropolis, Algorithm::cluster, Algorithm::multicanonical}) {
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
