#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reproduce/loop_angle.hpp"
#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"
#include "stats/linear_fit.hpp"

namespace polyakov::reproduce {
namespace {

/// Three cuts close to the point, where <cos 3θ> is still linear in λ21, and two further out.
constexpr std::array landau_cuts{0.058, 0.0655, 0.0675, 0.0695, 0.076};
constexpr double middle_cut = landau_cuts[2];

bool is_near_middle(double lambda21) { return std::abs(lambda21 - middle_cut) < 0.003; }

struct CriticalLine {
  double lambda21 = 0;
  std::vector<SizeAngles> by_size;
};

/// The straight line through <cos 3θ> against λ21 on one size.
struct CubicTerm {
  int size = 0;
  Estimate slope;
  Estimate lambda21;  ///< where it vanishes
  Estimate lambda10;
};

std::optional<CubicTerm> cubic_term_on(int size, const std::vector<CriticalLine>& lines) {
  std::vector<std::vector<double>> rows;
  std::vector<Estimate> strengths;
  std::vector<Estimate> places;
  for (const CriticalLine& line : lines) {
    const auto tuned = std::ranges::find(line.by_size, size, &SizeAngles::size);
    if (!is_near_middle(line.lambda21) || tuned == line.by_size.end() || !tuned->reliable) continue;
    rows.push_back({1, line.lambda21 - middle_cut});
    strengths.push_back(tuned->cos3);
    places.push_back(tuned->at);
  }
  if (rows.size() < 3) return std::nullopt;
  const auto fit = stats::fit_linear(rows, strengths).coefficients;
  const double offset = -fit[0].mean / fit[1].mean;
  const double error = std::hypot(fit[0].error, offset * fit[1].error) / std::abs(fit[1].mean);
  // The transition line is curved: a parabola around the zero.
  for (auto& row : rows) row = {1, row[1] - offset, std::pow(row[1] - offset, 2)};
  const auto line = stats::fit_linear(rows, places).coefficients;
  return CubicTerm{size,
                   fit[1],
                   {middle_cut + offset, error},
                   {line[0].mean, std::hypot(line[0].error, error * line[1].mean)}};
}

/// Over the reliable sizes from `smallest` on.
Estimate growth_of(const std::vector<SizeAngles>& by_size, Estimate SizeAngles::*quantity,
                   int smallest) {
  std::vector<int> sizes;
  std::vector<Estimate> values;
  for (const SizeAngles& tuned : by_size) {
    if (!tuned.reliable || tuned.size < smallest) continue;
    sizes.push_back(tuned.size);
    values.push_back(tuned.*quantity);
  }
  return power_of_size(sizes, values);
}

report::Figure anisotropy_figure(const std::vector<CriticalLine>& lines,
                                 const std::vector<CubicTerm>& terms) {
  report::Panel by_coupling{
      .x = {"λ₂₁", 0.055, 0.08}, .y = {"⟨cos 3θ⟩"}, .legend = report::Legend::top_right};
  for (const SizeAngles& own : lines[lines.size() / 2].by_size) {
    report::Series series{.label = fmt::format("N = {}", own.size), .marker = report::Marker::disc};
    for (const CriticalLine& line : lines) {
      const auto tuned = std::ranges::find(line.by_size, own.size, &SizeAngles::size);
      if (tuned != line.by_size.end()) series.add(line.lambda21, tuned->cos3);
    }
    by_coupling.series.push_back(series);
  }
  report::Series slopes{.marker = report::Marker::disc};
  for (const CubicTerm& term : terms) slopes.add(term.size, {-term.slope.mean, term.slope.error});
  return {.panels = {by_coupling,
                     {.x = {"N", 0, terms.empty() ? 1 : terms.back().size + 2},
                      .y = {.label = "−d⟨cos 3θ⟩ / dλ₂₁ near its zero", .from = 0},
                      .series = {slopes}}},
          .columns = 2};
}

void conclude_on_cubic_term(const std::vector<CubicTerm>& terms, Chapter& chapter) {
  if (terms.size() < 3) {
    return chapter.finding("Too few sizes are reliable to follow the cubic term.");
  }
  std::vector<int> sizes;
  std::vector<Estimate> slopes;
  for (const CubicTerm& term : terms) {
    sizes.push_back(term.size);
    slopes.push_back(term.slope);
  }
  const Estimate growth = power_of_size(sizes, slopes);
  chapter.record("landau.y3", growth);
  // The change since the size before the last stands for the drift that is still to come.
  const auto settled = [&](Estimate CubicTerm::*coupling) {
    const Estimate last = terms.back().*coupling;
    return Estimate{last.mean,
                    std::hypot(last.error, last.mean - (terms.end()[-2].*coupling).mean)};
  };
  chapter.finding(fmt::format(
      "The cubic term vanishes on the transition line at λ₁₀ = {}, λ₂₁ = {} (sizes up to {}³). "
      "Beside that point its strength changes as N^{}: {}",
      shown(settled(&CubicTerm::lambda10)), shown(settled(&CubicTerm::lambda21)), sizes.back(),
      shown(growth),
      growth.mean > 3 * growth.error
          ? "it grows, so the critical behaviour of this one point does not extend along S–F or "
            "S–AC."
          : "these data do not show that it grows."));
}

}  // namespace

void landau_point_section(Context& context, Chapter& chapter) {
  chapter.text(fmt::format(
      "The term L³ + L*³ in the effective potential has one sign on S–F and the other on S–AC. "
      "Where it vanishes the transition can be continuous, in the class of the XY model. To see "
      "whether a stretch of the line is continuous as well, λ₁₀ is tuned on each size until the "
      "Binder cumulant of ℓ is {}, and the direction θ of the mean loop is measured there. "
      "⟨cos 3θ⟩ is 1 deep in F and −1 deep in AC. On a continuous stretch it would tend to a "
      "constant as N grows; if the cubic term is relevant it moves away from zero.",
      tuned_cumulant));
  const auto steps = context.choose<std::vector<Step>>(
      {{8, 64000}, {12, 48000}, {16, 40000}},
      {{8, 320000}, {12, 256000}, {16, 192000}, {24, 128000}, {32, 96000}});
  std::vector<CriticalLine> lines;
  report::Table table({"λ₂₁", "N", "reliable", "λ₁₀", "⟨cos 3θ⟩", "dU/dλ₁₀", "V⟨ℓ²⟩"});
  report::Table exponents({"λ₂₁", "1/ν from dU/dλ₁₀", "γ/ν from V⟨ℓ²⟩"});
  std::vector<std::string> commands;
  for (const double lambda21 : landau_cuts) {
    auto own_steps = steps;
    for (Step& step : own_steps) step.sweeps /= is_near_middle(lambda21) ? 1 : 2;
    const auto by_size = angles_by_size(context.model(-0.19, lambda21), Tuning::cumulant, own_steps,
                                        context.runner("landau-point"));
    if (by_size.size() < steps.size())
      chapter.warn({fmt::format("at λ₂₁ = {} the point was lost on a larger size", lambda21)});
    for (const SizeAngles& tuned : by_size) {
      table.add_row(
          {lambda21, tuned.size, tuned.reliable, tuned.at, tuned.cos3, tuned.slope, tuned.chi});
    }
    exponents.add_row({lambda21, growth_of(by_size, &SizeAngles::slope, 12),
                       growth_of(by_size, &SizeAngles::chi, 12)});
    if (!by_size.empty()) commands.push_back(by_size.back().command);
    lines.push_back({lambda21, by_size});
  }
  std::vector<CubicTerm> terms;
  for (const Step& step : steps) {
    if (const auto term = cubic_term_on(step.size, lines)) terms.push_back(*term);
  }
  chapter.figure("landau-point", anisotropy_figure(lines, terms),
                 "Left: the threefold anisotropy on the transition line. Right: how fast it "
                 "changes along the line, against the size.");
  chapter.table(table);
  conclude_on_cubic_term(terms, chapter);
  chapter.text(
      "Effective exponents from the sizes 12 and above, with statistical errors only. A "
      "first-order transition has 3 in both columns on large lattices.");
  chapter.table(exponents);
  const auto& nearest = lines[lines.size() / 2].by_size;
  chapter.record("landau.inverse_nu", growth_of(nearest, &SizeAngles::slope, 12));
  chapter.record("landau.gamma_over_nu", growth_of(nearest, &SizeAngles::chi, 12));
  chapter.commands(commands);
}

}  // namespace polyakov::reproduce
