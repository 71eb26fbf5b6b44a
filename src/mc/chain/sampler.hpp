#pragma once

#include "mc/chain/setup.hpp"
#include "mc/updates/cluster.hpp"
#include "mc/updates/metropolis.hpp"
#include "mc/updates/multicanonical.hpp"

namespace polyakov::mc {

/// A pack with all the updates that can move it.
struct Sampler {
  explicit Sampler(const ChainSetup& setup)
      : pack(setup.layout, setup.measured_sums(), setup.double_precision, setup.streams),
        metropolis(pack),
        cluster(pack, reflections_of(setup.action)),
        multicanonical(pack, metropolis) {}

  /// One sweep of a finished plan.
  void sweep(const Plan& plan) {
    if (plan.algorithm == Algorithm::multicanonical) return multicanonical.sweep(*plan.weights);
    metropolis.sweep();
    if (plan.algorithm == Algorithm::cluster) cluster.update();
  }

  void exchange(const run::Archive& archive) {
    pack.exchange(archive);
    metropolis.exchange(archive.group("metropolis"));
    cluster.exchange(archive.group("cluster"));
    multicanonical.exchange(archive.group("multicanonical"));
  }

  Pack pack;
  Metropolis metropolis;
  ClusterUpdate cluster;
  MulticanonicalUpdate multicanonical;
};

}  // namespace polyakov::mc
