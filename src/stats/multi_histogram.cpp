#include "stats/multi_histogram.hpp"

#include <gsl/gsl_linalg.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace polyakov::stats {
namespace {

double log_mean_exp(const Samples& exponents) {
  const double highest = exponents.max();
  return highest + std::log(Samples(std::exp(exponents - highest)).sum() /
                            static_cast<double>(exponents.size()));
}

std::vector<double> solve_positive(std::vector<double> matrix, std::vector<double> right) {
  auto left = gsl_matrix_view_array(matrix.data(), right.size(), right.size());
  auto solution = gsl_vector_view_array(right.data(), right.size());
  gsl_linalg_cholesky_decomp1(&left.matrix);
  gsl_linalg_cholesky_svx(&left.matrix, &solution.vector);
  return right;
}

}  // namespace

template <class Visit>
void MultiHistogram::for_each_part(std::size_t parts, const Visit& visit) const {
  for (std::size_t k = 0; k < runs_.size(); ++k) {
    for (std::size_t part = 0; part < parts; ++part) {
      visit(part, first_[k] + part * runs_[k].samples / parts,
            first_[k] + (part + 1) * runs_[k].samples / parts);
    }
  }
}

MultiHistogram::MultiHistogram(std::vector<Run> runs, const std::vector<Samples>& energies,
                               std::size_t blocks)
    : runs_(std::move(runs)), blocks_(blocks), first_{0}, counts_(energies.front().size()) {
  for (const Run& run : runs_) {
    counts_[std::slice(first_.back(), run.samples, 1)] = 1 / run.inefficiency;
    first_.push_back(first_.back() + run.samples);
  }
  if (runs_.size() == 1) {
    log_mixture_ = -energies.front();
    return;
  }

  // Newton's method on a convex function. The damping makes each step a descent.
  std::vector<double> free_energies = first_guess(energies);
  std::vector<std::vector<double>> excess;
  std::vector<double> matrix;
  for (int iteration = 0; iteration < 100; ++iteration) {
    find_shares(energies, free_energies);
    excess = excess_by_block();
    matrix = stiffness();
    std::vector<double> gradient(runs_.size());
    for (const auto& block : excess)
      std::ranges::transform(gradient, block, gradient.begin(), std::plus());
    const auto step = solve_positive(matrix, gradient);
    const double length = std::ranges::max(step) - std::ranges::min(step);
    // The decrement is the squared distance from the solution, in standard errors.
    if (std::inner_product(step.begin(), step.end(), gradient.begin(), 0.0) < 1e-4) break;
    for (std::size_t k = 0; k < step.size(); ++k)
      free_energies[k] -= step[k] * std::log1p(length) / length;
  }
  for (const auto& block : excess) shifts_.push_back(solve_positive(matrix, block));
}

/// Along the tree of the best overlaps, each link from  Z_k / Z_j = <e^(-d/2)>_j / <e^(d/2)>_k
/// with d = u_k - u_j. The product of these two means measures the overlap.
std::vector<double> MultiHistogram::first_guess(const std::vector<Samples>& energies) const {
  const std::size_t count = runs_.size();
  const auto halfway = [&](std::size_t from, std::size_t to) {
    const std::size_t step = runs_[from].samples / 4096 + 1;
    const std::slice some(first_[from], runs_[from].samples / step, step);
    return log_mean_exp((Samples(energies[from][some]) - Samples(energies[to][some])) / 2.0);
  };
  std::vector<double> free_energies(count);
  std::vector<double> overlap(count, std::numeric_limits<double>::lowest());
  std::vector<std::size_t> open(count);
  std::iota(open.begin(), open.end(), 0);
  while (!open.empty()) {
    const std::size_t next = std::ranges::max(open, {}, [&](std::size_t k) { return overlap[k]; });
    std::erase(open, next);
    for (const std::size_t k : open) {
      const double forward = halfway(next, k);
      const double backward = halfway(k, next);
      if (forward + backward <= overlap[k]) continue;
      overlap[k] = forward + backward;
      free_energies[k] = free_energies[next] - forward + backward;
    }
  }
  return free_energies;
}

void MultiHistogram::find_shares(const std::vector<Samples>& energies,
                                 const std::vector<double>& free_energies) {
  const std::size_t count = runs_.size();
  std::vector<double> offsets = free_energies;
  for (std::size_t k = 0; k < count; ++k)
    offsets[k] += std::log(static_cast<double>(runs_[k].samples) / runs_[k].inefficiency);
  log_mixture_.resize(counts_.size());
  shares_.resize(counts_.size() * count);
  std::vector<double> terms(count);
  for (std::size_t n = 0; n < counts_.size(); ++n) {
    for (std::size_t k = 0; k < count; ++k) terms[k] = offsets[k] - energies[k][n];
    const double highest = std::ranges::max(terms);
    double total = 0;
    for (double& term : terms) total += term = term < highest - 40 ? 0 : std::exp(term - highest);
    log_mixture_[n] = highest + std::log(total);
    for (std::size_t k = 0; k < count; ++k)
      shares_[n * count + k] = static_cast<float>(terms[k] / total);
  }
}

std::vector<std::vector<double>> MultiHistogram::excess_by_block() const {
  const std::size_t count = runs_.size();
  std::vector excess(blocks_, std::vector<double>(count));
  std::size_t parts_done = 0;
  for_each_part(blocks_, [&](std::size_t block, std::size_t first, std::size_t end) {
    const std::size_t own = parts_done++ / blocks_;
    // As what goes to the other runs, which keeps its digits when the runs hardly overlap.
    for (std::size_t k = 0; k < count; ++k) {
      if (k == own) continue;
      double given = 0;
      for (std::size_t n = first; n < end; ++n) given += counts_[n] * shares_[n * count + k];
      excess[block][k] += given;
      excess[block][own] -= given;
    }
  });
  return excess;
}

std::vector<double> MultiHistogram::stiffness() const {
  const std::size_t count = runs_.size();
  std::vector<double> matrix(count * count);
  for (std::size_t n = 0; n < counts_.size(); ++n) {
    const float* share = &shares_[n * count];
    for (std::size_t k = 1; k < count; ++k) {
      if (share[k] == 0) continue;
      for (std::size_t j = 0; j < k; ++j) matrix[k * count + j] -= counts_[n] * share[k] * share[j];
    }
  }
  // Only differences of free energies matter, and none across a gap between the runs.
  constexpr double ridge = 1e-4;
  for (std::size_t k = 0; k < count; ++k) {
    matrix[k * count + k] += ridge;
    for (std::size_t j = 0; j < k; ++j) {
      const double link = matrix[j * count + k] = matrix[k * count + j];
      matrix[k * count + k] -= link;
      matrix[j * count + j] -= link;
    }
  }
  return matrix;
}

Samples MultiHistogram::weights(const Samples& energy) const {
  Samples weights = -energy - log_mixture_;
  const double highest = weights.max();
  // The cut-off keeps denormal numbers, which are slow, out of the powers of the weights.
  for (double& weight : weights) weight = weight < highest - 160 ? 0 : std::exp(weight - highest);
  weights *= counts_;
  return weights /= weights.sum();
}

Resampled MultiHistogram::sum(const Samples& terms) const { return sums(terms, {}, 1).front(); }

std::vector<Resampled> MultiHistogram::sums(const Samples& terms, std::span<const int> classes,
                                            std::size_t count) const {
  const std::size_t runs = shifts_.empty() ? 0 : runs_.size();
  std::vector<Resampled> results(count, Resampled(blocks_ + 1));
  std::vector<double> by_run(count * runs);
  for_each_part(blocks_, [&](std::size_t block, std::size_t first, std::size_t end) {
    for (std::size_t n = first; n < end; ++n) {
      const int slot = classes.empty() ? 0 : classes[n];
      if (slot < 0) continue;
      results[slot][block + 1] += terms[n];
      for (std::size_t k = 0; k < runs; ++k)
        by_run[slot * runs + k] += terms[n] * shares_[n * runs + k];
    }
  });
  for (std::size_t slot = 0; slot < count; ++slot) {
    Resampled& result = results[slot];
    const double total = result.sum();
    result = total - result;
    for (std::size_t block = 0; block < shifts_.size(); ++block) {
      for (std::size_t k = 0; k < runs; ++k)
        result[block + 1] -= shifts_[block][k] * by_run[slot * runs + k];
    }
  }
  return results;
}

double MultiHistogram::effective_samples(const Samples& weights) {
  return 1 / (weights * weights).sum();
}

bool MultiHistogram::overlaps(const Samples& weights) const {
  constexpr std::size_t parts = 32;
  Samples squares(parts);
  for_each_part(parts, [&](std::size_t part, std::size_t first, std::size_t end) {
    for (std::size_t n = first; n < end; ++n) squares[part] += weights[n] * weights[n];
  });
  const double effective_parts = std::pow(squares.sum(), 2) / (squares * squares).sum();
  const double fewest_samples = std::min(200.0, 0.5 * static_cast<double>(weights.size()));
  return 1 / squares.sum() >= fewest_samples &&
         effective_parts >= std::min(parts / 3.0, fewest_samples);
}

double Weighting::plain_variance(const Samples& values) const {
  const double mean = plain_mean(values);
  return (weights_ * (values - mean) * (values - mean)).sum();
}

const Resampled& Weighting::total() const {
  if (total_.size() == 0) total_ = pool_->sum(weights_);
  return total_;
}

Resampled Weighting::mean(const Samples& values) const {
  return pool_->sum(weights_ * values) / total();
}

std::vector<Resampled> Weighting::probabilities(std::span<const int> classes,
                                                std::size_t count) const {
  auto sums = pool_->sums(weights_, classes, count);
  for (Resampled& sum : sums) sum /= total();
  return sums;
}

}  // namespace polyakov::stats
