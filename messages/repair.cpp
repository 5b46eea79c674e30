// The messages of `clean` and `heal` on models.
#include "catalogue.hpp"

namespace reparam {

std::vector<Wording> repair_wordings() {
  return {
      {"named", "{name}: {cause}"},
      {"named-in-part", "{name} of {part}: {cause}"},
  };
}

}  // namespace reparam
