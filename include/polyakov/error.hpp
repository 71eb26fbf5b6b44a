#pragma once

#include <stdexcept>

namespace polyakov {

/// The request is wrong. The message is one line that names the cause and the place.
/// A computation that fails on a valid request throws std::runtime_error instead.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace polyakov
