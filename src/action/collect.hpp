#pragma once

#include <optional>

#include "action/character_algebra.hpp"
#include "action/definition.hpp"

// Between sums of characters and operators. All that is declared here needs the symbolic lock.
namespace polyakov {

CharacterSum operator_sum(const Operator& op);

/// A product whose conjugate lacks the conjugate coefficient; none if the sum is real.
std::optional<IrrepPair> complex_product(const CharacterSum& sum);

/// Adds a link term (two sites) or a site term (one) to the action. The parts of a link term that
/// lack a loop go to the site term. Throws InputError unless it is real and symmetric in x and y.
void add_to_action(ActionDefinition& action, const CharacterSum& sum, int sites);

/// How often the part of a link term with these characters falls on each site, or 1 if it stays.
int share_per_site(IrrepPair leading, int dim);

}  // namespace polyakov
