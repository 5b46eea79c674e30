// libFuzzer's entry. REPARAM_FUZZ_TARGET picks the target. Any exception but reparam::Error is a finding.
#include <cstdint>
#include <map>

#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace reparam::fuzz;
  static const std::map<std::string_view, void (*)(const std::string&)> targets = {
      {"step", edit_step},   {"iges", edit_iges},       {"json", edit_json},   {"brep", check_brep},
      {"table", read_table}, {"options", read_options}, {"curve", make_curve}, {"heal", heal_shape},
      {"gap", prove_gap},    {"loft", make_loft},       {"join", join_chain}};
  static const char* const name = std::getenv("REPARAM_FUZZ_TARGET");
  require(name != nullptr && targets.contains(name), "REPARAM_FUZZ_TARGET names a target");
  accepted([&] { targets.at(name)(std::string(data, data + size)); });
  return 0;
}
