#pragma once

#include <stdexcept>

namespace reparam {

/// Bad input or a failed operation. `what()` is a sentence for the user that names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace reparam
