#include <fmt/format.h>

#include <algorithm>

#include "polyakov/phase/find_transitions.hpp"
#include "report/figures/scaling.hpp"
#include "reproduce/search.hpp"
#include "reproduce/sections.hpp"

namespace polyakov::reproduce {
namespace {

/// Two cuts through S–F and one through S–AC. Closer to their meeting point no barrier is in reach.
std::vector<Search> weak_order_cuts(const Context& context) {
  const auto up_to = [&](std::vector<int> sizes) {
    return context.choose<ScalingOptions>({.sizes = {8, 12, 16, 20}, .effort = 0.02},
                                          {.sizes = std::move(sizes), .effort = 0.05});
  };
  return {{{"lambda10", -0.18, -0.14}, 0.02, up_to({8, 12, 16, 24})},
          {{"lambda10", -0.2, -0.15}, 0.03, up_to({8, 16, 24, 32})},
          {{"lambda10", -0.15, -0.08}, 0.115, up_to({8, 16, 24, 32})}};
}

}  // namespace

void weak_order_section(Context& context, Chapter& chapter) {
  chapter.text(
      "On 8³ the paper sees no coexistence on S–F and S–AC near the point where they meet, and "
      "calls them second order, although Z(3) has no such class in three dimensions. At a "
      "first-order transition a barrier between two peaks of ℓ appears once the lattice exceeds "
      "the correlation length, and then grows without bound. The barrier is the logarithm of the "
      "peaks' height over that of the minimum between them.");
  report::Figure distributions{.columns = 2};
  report::Panel barriers{
      .x = {"N"}, .y = {.label = "barrier", .from = 0}, .legend = report::Legend::top_left};
  report::Table table({"λ₂₁", "N", "reliable", "λ₁₀", "barrier", "distance of the peaks"});
  std::vector<std::string> verdicts;
  std::vector<std::string> commands;
  for (const Search& search : weak_order_cuts(context)) {
    const ScalingStudy study = search.only_study(context, "weak-order", chapter);
    const Transition& found = study.transition;
    report::Series series{.label = search.place(), .marker = report::Marker::disc};
    for (const SizeResult& one : study.sizes) {
      const auto& peaks = one.coexistence;
      table.add_row({search.other, one.size, one.reliable, one.at,
                     peaks ? report::Cell(peaks->barrier) : "one peak",
                     peaks ? peaks->separation : report::Cell()});
      series.add(one.size, peaks ? peaks->barrier : Estimate{});
    }
    barriers.series.push_back(series);
    distributions.panels.push_back(report::distributions_panel(study));
    distributions.panels.back().title = fmt::format("{} at {}", phases_text(found), search.place());
    const auto expected = mean_field_transitions(
        search.model(context, 0), {"lambda10", -0.2, -0.03}, Sources::complex, context.scan());
    verdicts.push_back(fmt::format(
        "{} at {} lies at λ₁₀ = {} and is {}: {}.{} Mean field has a jump of {:.2f} in ℓ.",
        phases_text(found), search.place(), shown(place_of(found)), order_text(found), study.reason,
        found.order == TransitionOrder::first ? fmt::format(" ℓ jumps by {}.", shown(found.jump))
                                              : "",
        expected.at(0).jump.mean));
    commands.push_back(search.command());
  }
  distributions.panels.push_back(barriers);
  chapter.figure("weak-order", distributions,
                 "The distribution of ℓ at each size's pseudo-critical point, and its barrier, "
                 "which is drawn as zero where there is one peak.");
  chapter.table(table);
  for (const auto& verdict : verdicts) chapter.finding(verdict);
  chapter.commands(commands);
}

}  // namespace polyakov::reproduce
