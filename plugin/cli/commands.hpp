// Each command throws UsageError, reparam::Error or Cancelled.
#pragma once

#include "arguments.hpp"

namespace reparam::cli {

Exit inspect(const Arguments& arguments);
Exit clean(const Arguments& arguments);

}  // namespace reparam::cli
