#pragma once

#include <stdexcept>

#include "reparam/api.hpp"

namespace reparam {

/// Bad input or a failed operation. `what()` is a sentence for the user that names the cause.
class REPARAM_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace reparam
