#include "mc/chain/measurements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/target_space.hpp"

namespace polyakov::mc {
namespace {

/// Enough bins in all for the error of an error to be a few per cent.
std::size_t most_bins(const Layout& layout) { return std::min(256 * layout.pieces, 1024); }

}  // namespace

Measurements::Measurements(const ChainSetup& setup)
    : has_sublattices_(setup.layout.has_sublattices()),
      most_samples_(setup.samples),
      columns_{"log_weight",   "re_loop", "im_loop", "re_staggered",
               "im_staggered", "action",  "link"},
      bins_(setup.replicas, quantity::first_probe + setup.probes.size(), most_bins(setup.layout)),
      values_(bins_.quantities()) {
  for (const Probe& probe : setup.probes) {
    probe_names_.push_back(probe.name);
    columns_.push_back(probe.name);
  }
}

void Measurements::add(std::span<const Measurement> measurements,
                       const std::optional<MulticanonicalWeights>& weights) {
  const bool sampled = sweeps() % stride_ == 0;
  for (std::size_t replica = 0; replica < bins_.replicas(); ++replica) {
    const auto& [loop, staggered, sums] = measurements[replica];
    const double ell2 = std::norm(loop);
    const double m2 = has_sublattices_ ? std::norm(staggered) : 0;
    const double ell = std::sqrt(ell2);
    const double m = std::sqrt(m2);
    const std::array fixed{sums[0], sums[1], ell,    rotated_real_part(loop), ell2, ell2 * ell2,
                           m,       m2,      m2 * m2};
    static_assert(fixed.size() == quantity::first_probe);
    std::copy_n(sums.begin() + 2, probe_names_.size(),
                std::ranges::copy(fixed, values_.begin()).out);
    const double log_weight =
        weights ? (*weights)(weights->variable == OrderParameter::m ? m : ell) : 0;
    bins_.add(replica, weights ? std::exp(log_weight) : 1, values_);
    if (sampled) add_sample(measurements[replica], log_weight);
  }
  bins_.finish_step();
  if (sampled && samples_.size() > most_samples_ * sample_width()) thin_samples();
}

void Measurements::add_sample(const Measurement& measurement, double log_weight) {
  const auto& [loop, staggered, sums] = measurement;
  for (const double value :
       {log_weight, loop.real(), loop.imag(), staggered.real(), staggered.imag()}) {
    samples_.push_back(static_cast<float>(value));
  }
  samples_.insert(samples_.end(), sums.begin(), sums.begin() + 2 + std::ssize(probe_names_));
}

void Measurements::thin_samples() {
  const std::size_t width = sample_width();
  const std::size_t kept = (samples_.size() / width + 1) / 2;
  for (std::size_t row = 1; row < kept; ++row) {
    std::copy_n(&samples_[2 * row * width], width, &samples_[row * width]);
  }
  samples_.resize(kept * width);
  stride_ *= 2;
}

void Measurements::append_samples(TimeSeries& series, std::int64_t first_sweep) const {
  const std::size_t step = series.stride / stride_;
  series.first_sweep = (first_sweep + series.stride - 1) / series.stride * series.stride;
  const std::size_t first = series.first_sweep / stride_;
  const std::size_t rows = samples_.size() / sample_width();
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (!has_sublattices_ && columns_[column].ends_with("_staggered")) continue;
    for (std::size_t replica = 0; replica < bins_.replicas(); ++replica) {
      auto& values = series.columns[columns_[column]].emplace_back();
      values.reserve(rows / step + 1);
      for (std::size_t row = first; row < rows; row += step) {
        values.push_back(samples_[row * sample_width() + replica * columns_.size() + column]);
      }
    }
  }
}

void Measurements::exchange(const run::Archive& archive) {
  const auto bins = archive.group("bins");
  bins_.exchange(bins);
  const auto series = archive.group("series");
  series.value("stride", stride_);
  series.require(stride_ > 0 && std::has_single_bit<std::uint64_t>(stride_), "stride");
  series.rows("samples", samples_, {bins_.replicas(), columns_.size()});
  if (archive.is_reading()) return;

  // For other programs that read a run file.
  std::vector<std::string> sums{"weight", "action", "link", "ell", "ell_r",
                                "ell2",   "ell4",   "m",    "m2",  "m4"};
  sums.insert(sums.end(), probe_names_.begin(), probe_names_.end());
  std::string names = fmt::format("{}", fmt::join(sums, ","));
  bins.text("columns", names);
  names = fmt::format("{}", fmt::join(columns_, ","));
  series.text("columns", names);
}

}  // namespace polyakov::mc
