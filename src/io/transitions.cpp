#include "io/transitions.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <utility>

#include "io/states.hpp"

namespace polyakov::io {
namespace {

constexpr std::array optional_estimates{
    std::pair{"latent_heat", &Transition::latent_heat},
    std::pair{"interface_tension", &Transition::interface_tension},
    std::pair{"nu", &Transition::nu}, std::pair{"gamma_over_nu", &Transition::gamma_over_nu}};
constexpr std::array spinodal_members{std::pair{"from_spinodal", &Transition::from_spinodal},
                                      std::pair{"to_spinodal", &Transition::to_spinodal}};

Cell exact_or_measured(const Estimate& estimate) {
  return estimate.error == 0 ? Cell(estimate.mean) : Cell(estimate.mean, estimate.error);
}

}  // namespace

Json transitions_json(const std::vector<Transition>& transitions) {
  Json list = Json::array();
  for (const auto& transition : transitions) {
    Json json = {{"at", transition.at},
                 {"error", transition.error},
                 {"from", label(transition.from)},
                 {"to", label(transition.to)},
                 {"from_off_axis", transition.from_off_axis},
                 {"to_off_axis", transition.to_off_axis},
                 {"order", label(transition.order)},
                 {"jump", transition.jump.mean},
                 {"jump_error", transition.jump.error},
                 {"jump_m", transition.jump_m.mean},
                 {"jump_m_error", transition.jump_m.error}};
    for (const auto& [key, member] : spinodal_members) {
      if (const auto& value = transition.*member) json[key] = *value;
    }
    for (const auto& [key, member] : optional_estimates) {
      if (const auto& value = transition.*member) {
        json[key] = {{"mean", value->mean}, {"error", value->error}};
      }
    }
    list.push_back(std::move(json));
  }
  return list;
}

Table transitions_table(const std::vector<Transition>& transitions, const std::string& parameter) {
  std::vector<std::string> columns{parameter, "from", "to", "order", "jump"};
  std::vector<std::vector<Cell>> rows;
  for (const auto& transition : transitions) {
    rows.push_back({Cell(transition.at, transition.error),
                    phase_name(transition.from, transition.from_off_axis),
                    phase_name(transition.to, transition.to_off_axis), label(transition.order),
                    exact_or_measured(transition.jump)});
  }
  const auto add_if_any = [&](const char* name, const auto& is_given, const auto& cell) {
    if (std::ranges::none_of(transitions, is_given)) return;
    columns.emplace_back(name);
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k].push_back(cell(transitions[k]));
  };
  add_if_any(
      "jump_m", [](const Transition& one) { return one.jump_m.mean != 0; },
      [](const Transition& one) { return exact_or_measured(one.jump_m); });
  for (const auto& entry : optional_estimates) {
    const auto given = [&](const Transition& one) { return (one.*entry.second).has_value(); };
    add_if_any(entry.first, given, [&](const Transition& one) {
      return given(one) ? exact_or_measured(*(one.*entry.second)) : Cell();
    });
  }
  for (const auto& entry : spinodal_members) {
    add_if_any(
        entry.first, [&](const Transition& one) { return (one.*entry.second).has_value(); },
        [&](const Transition& one) { return Cell(one.*entry.second); });
  }
  Table table(columns);
  for (auto& row : rows) table.add_row(std::move(row));
  return table;
}

}  // namespace polyakov::io
