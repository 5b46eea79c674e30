// Options by name and text, as every front end sets them.
#include "choices.hpp"
#include "settings.hpp"
#include "targets.hpp"

namespace reparam::fuzz {

void read_options(const std::string& bytes) {
  Choices data(bytes);
  plugin::Settings settings;
  while (data.remaining_bytes() > 0) {
    const std::string name = data.ConsumeRandomLengthString();
    settings.set(name, data.ConsumeRandomLengthString());
  }
  accepted([&] { plugin::Settings(settings).law(); });
  accepted([&] { plugin::Settings(settings).point_options(); });
  accepted([&] { plugin::Settings(settings).distance_options(); });
  validate(settings.match_options().curve);
}

}  // namespace reparam::fuzz
