#pragma once

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <vector>

#include "expansion/spatial/integral/link_integrator.hpp"
#include "expansion/spatial/lattice.hpp"
#include "group/labels.hpp"
#include "group/plaquette_table.hpp"

namespace polyakov::test {

/// The strip 0 <= x <= 1, y = z = 0, seen around the middle of a long time.
namespace sheet {

constexpr int middle = 20;
constexpr spatial::Cell centre{{0, 0, 0, middle}, 0b1001};

inline spatial::Lattice lattice(int dim) { return {dim, 2 * middle}; }

inline bool contains(const spatial::Cell& cell) {
  const int x = cell.corner[0];
  return (cell.axes & ~centre.axes) == 0 && cell.corner[1] == 0 && cell.corner[2] == 0 &&
         (x == 0 || (x == 1 && !cell.spans(0)));
}

inline bool touches(const spatial::Cells& links) { return std::ranges::any_of(links, contains); }

}  // namespace sheet

inline bool share_a_cell(const spatial::Cells& a, const spatial::Cells& b) {
  return std::ranges::any_of(a, [&](auto cell) { return std::ranges::binary_search(b, cell); });
}

/// A connected change to the sheet or to the vacuum, with its weight relative to theirs.
struct Decoration {
  spatial::Cells links;
  int power = 0;
  ExactSeries weight;
};

/// Finds the decorations through u^12 by adding cubes, one for each class under translations.
class DecorationSearch {
 public:
  DecorationSearch(int dim, int order, bool with_sheet)
      : lattice_(sheet::lattice(dim)), order_(order), with_sheet_(with_sheet) {}

  std::vector<Decoration> run() && {
    for (const Flux& flux : find_fluxes()) {
      colour(with_membranes(flux));
      // Octets can also cover a cube that rests on the surface.
      for (const Cell& cube : cubes_near(flux)) {
        const Flux covered = with_cube(flux, cube, 0);
        const auto is_new = [&](const auto& face) {
          return face.second == 0 && !flux.contains(face.first);
        };
        const auto octets = std::ranges::count_if(covered, is_new);
        if (octets > 1 && power_of(flux) + 2 * octets <= order_) colour(with_membranes(covered));
      }
    }
    std::vector<Decoration> decorations;
    for (const auto& colouring : colourings_) {
      if (!is_polymer(colouring)) continue;
      const cln::cl_RA value = integral(colouring);
      if (!cln::zerop(value)) decorations.push_back(weighted(colouring, value));
    }
    return decorations;
  }

 private:
  using Cell = spatial::Cell;
  using Cells = spatial::Cells;
  /// The triality, or the irrep, of each plaquette that differs from the background.
  using Flux = std::map<Cell, int>;
  using Colouring = std::map<Cell, Irrep>;

  int background(const Cell& cell) const { return with_sheet_ && sheet::contains(cell) ? 1 : 0; }

  Cells links_of(const auto& plaquettes) const {
    Cells links;
    for (const auto& entry : plaquettes) {
      for (const auto& side : lattice_.boundary(entry.first)) links.push_back(side.link);
    }
    return spatial::as_set(links);
  }

  /// The cells of one dimension more that contain one of these.
  Cells cells_above(const Cells& cells) const {
    Cells above;
    for (const Cell& cell : cells) {
      std::ranges::copy(lattice_.plaquettes_at(cell), std::back_inserter(above));
    }
    return spatial::as_set(above);
  }

  Cells cubes_near(const Flux& flux) const {
    return cells_above(cells_above(links_of(flux.empty() ? Flux{{sheet::centre, 1}} : flux)));
  }

  template <typename Map>
  bool is_polymer(const Map& plaquettes) const {
    if (plaquettes.empty() || (with_sheet_ && !sheet::touches(links_of(plaquettes)))) return false;
    Map reached{*plaquettes.begin()};
    for (std::size_t before = 0; before != reached.size();) {
      before = reached.size();
      const Cells links = links_of(reached);
      for (const auto& entry : plaquettes) {
        if (share_a_cell(links_of(std::array{entry}), links)) reached.insert(entry);
      }
    }
    return reached.size() == plaquettes.size();
  }

  /// Translated, as far as the background allows, so that the first plaquette has a fixed corner.
  template <typename Map>
  Map centred(const Map& plaquettes) const {
    spatial::Motion motion;
    motion = motion.then_translated(plaquettes.begin()->first.corner, sheet::centre.corner);
    if (with_sheet_) motion.shift = {0, 0, 0, motion.shift[spatial::time_axis]};
    Map result;
    for (const auto& [cell, value] : plaquettes) result[lattice_.moved(cell, motion)] = value;
    return result;
  }

  /// With the boundary of a cube added `times` times. Its faces stay even if they end up unchanged.
  Flux with_cube(Flux flux, const Cell& cube, int times) const {
    for (int axis = 0; axis < 4; ++axis) {
      if (!cube.spans(axis)) continue;
      const auto axes = static_cast<std::uint8_t>(cube.axes & ~spatial::axis_bit(axis));
      for (const int step : {0, 1}) {
        const Cell face{lattice_.shifted(cube.corner, axis, step), axes};
        int& value = flux.try_emplace(face, background(face)).first->second;
        value = (value + 3 + (step == 0 ? times : -times)) % 3;
      }
      times = -times;
    }
    return flux;
  }

  int power_of(const Flux& flux) const {
    int power = 0;
    for (const auto& [cell, triality] : flux) power += std::min(triality, 1) - background(cell);
    return power;
  }

  /// The empty flux is among them.
  std::set<Flux> find_fluxes() const {
    std::set<Flux> found{Flux{}};
    for (std::vector<Flux> queue{Flux{}}; !queue.empty();) {
      const Flux smaller = queue.back();
      queue.pop_back();
      for (const Cell& cube : cubes_near(smaller)) {
        for (const int times : {1, 2}) {
          Flux flux = with_cube(smaller, cube, times);
          if (power_of(flux) > order_) continue;
          std::erase_if(flux, [&](auto face) { return face.second == background(face.first); });
          if (is_polymer(flux) && found.insert(centred(flux)).second) queue.push_back(flux);
        }
      }
    }
    return found;
  }

  /// The flux, and the plaquettes that lie wholly on its surface and so could carry a higher irrep.
  Flux with_membranes(Flux flux) const {
    const Cells links = links_of(flux);
    const auto supported = [&](const spatial::Side& side) {
      return std::ranges::binary_search(links, side.link) || background(side.link) == 1;
    };
    for (const Cell& cell : cells_above(links)) {
      if (std::ranges::all_of(lattice_.boundary(cell), supported)) {
        flux.emplace(cell, background(cell));
      }
    }
    return flux;
  }

  void colour(const Flux& region) {
    Colouring colouring;
    colour(region.begin(), region.end(), order_ - power_of(region), colouring);
  }

  /// Whether a link of the plaquette lacks a singlet because it has only one other sheet, or none,
  /// and that has got another irrep. Sheets that come later are still free.
  bool clashes(const Cell& plaquette, Flux::const_iterator next, Flux::const_iterator end,
               const Colouring& colouring) const {
    return std::ranges::any_of(lattice_.boundary(plaquette), [&](const spatial::Side& side) {
      std::vector<int> dimensions;
      if (side.link.temporal() && background(side.link) == 1) dimensions.push_back(3);
      for (const Cell& cell : lattice_.plaquettes_at(side.link)) {
        if (std::any_of(next, end, [&](const auto& entry) { return entry.first == cell; })) {
          return false;
        }
        const Irrep irrep =
            colouring.contains(cell) ? colouring.at(cell) : Irrep{background(cell), 0};
        if (irrep != trivial_irrep) dimensions.push_back(irrep.dimension());
      }
      return dimensions.size() == 1 || (dimensions.size() == 2 && dimensions[0] != dimensions[1]);
    });
  }

  void colour(Flux::const_iterator next, Flux::const_iterator end, int spare,
              Colouring& colouring) {
    if (next == end) {
      if (!colouring.empty()) colourings_.insert(centred(colouring));
      return;
    }
    const auto [cell, triality] = *next++;
    for (const Irrep irrep : irreps_up_to(spare + 1)) {
      const int cost = irrep.level() - std::min(triality, 1);
      if (irrep.triality() != triality || cost > spare) continue;
      if (irrep != Irrep{background(cell), 0}) colouring[cell] = irrep;
      if (!clashes(cell, next, end, colouring)) colour(next, end, spare - cost, colouring);
      colouring.erase(cell);
    }
  }

  /// The integral over a piece of the sheet that holds the decoration, and the loop around it.
  cln::cl_RA integral(Colouring plaquettes) {
    std::vector<spatial::WilsonLoop> loops;
    std::map<Cell, int> numbers;
    const auto letter = [&](const Cell& link, bool backward) {
      return spatial::Letter{numbers.try_emplace(link, numbers.size()).first->second, backward};
    };
    if (with_sheet_) {
      const auto at = [](int x, int time, int axis) {
        return Cell{{static_cast<std::int8_t>(x), 0, 0, static_cast<std::int8_t>(time)},
                    spatial::axis_bit(axis)};
      };
      constexpr int begin = sheet::middle - 6;
      constexpr int end = sheet::middle + 7;
      loops.push_back({{0, 1}, {letter(at(0, begin, 0), false)}});
      auto& rim = loops.back().word;
      for (int time = begin; time < end; ++time) {
        plaquettes.emplace(Cell{at(0, time, 0).corner, sheet::centre.axes}, Irrep{1, 0});
        rim.push_back(letter(at(1, time, 3), false));
      }
      rim.push_back(letter(at(0, end, 0), true));
      for (int time = end - 1; time >= begin; --time) rim.push_back(letter(at(0, time, 3), true));
    }
    cln::cl_RA factor = cln::cl_RA(1) / (with_sheet_ ? 3 : 1);
    for (const auto& [cell, irrep] : plaquettes) {
      if (irrep == trivial_irrep) continue;
      factor = factor * irrep.dimension();
      loops.push_back({irrep, {}});
      for (const auto& [link, backward] : lattice_.boundary(cell)) {
        loops.back().word.push_back(letter(link, backward));
      }
    }
    return factor * integrator_.integral(loops);
  }

  /// The value times the product of the a_r, over u for each plaquette of the sheet.
  Decoration weighted(const Colouring& colouring, const cln::cl_RA& value) {
    Decoration decoration{links_of(colouring), 0, ExactSeries(2 * order_, 0)};
    ExactSeries& weight = decoration.weight;
    weight[0] = value;
    int replaced = 0;
    for (const auto& [cell, irrep] : colouring) {
      auto& series = series_in_u_[irrep];
      if (series.empty()) {
        const auto in_beta = exact_plaquette_series({irrep, {1, 0}}, weight.size());
        series = series_composition(in_beta[0], series_inverse_function(in_beta[1]));
      }
      weight = series_product(weight, series);
      replaced += background(cell);
      decoration.power += irrep.level() - background(cell);
    }
    weight.erase(weight.begin(), weight.begin() + replaced);
    return decoration;
  }

  spatial::Lattice lattice_;
  int order_;
  bool with_sheet_;
  std::set<Colouring> colourings_;
  spatial::LinkIntegrator integrator_;
  std::map<Irrep, ExactSeries> series_in_u_;
};

}  // namespace polyakov::test
