#include "expansion/ladder_map.hpp"

#include "polyakov/error.hpp"

namespace polyakov {

LadderMap ladder_map(const WilsonOptions& options) {
  if (options.spatial != 0) throw InputError("spatial must be 0, the ladder action");
  return {[](Dual beta) { return beta; }, {}, {}};
}

}  // namespace polyakov
