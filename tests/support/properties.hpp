// What has to hold for the random curve of any seed. Each gives a line for each broken promise.
#pragma once

#include <cstdint>
#include <string>

#include "reparam/options.hpp"

namespace support {

/// No bound is false, and a second pass changes nothing. Sets `missed` if a target was.
std::string clean_property(std::uint64_t seed, reparam::Method method, bool& missed);

/// The same with weights on an extreme scale.
std::string extreme_weights_property(std::uint64_t seed, reparam::Method method, bool& missed);

/// Under a random law no bound is false, and a skipped curve claims none.
std::string retime_property(std::uint64_t seed, reparam::Method method, bool& missed);

std::string knot_removal_property(std::uint64_t seed);

/// The bracket agrees with a discrete Fréchet distance, and the map shows its upper end.
std::string distance_property(std::uint64_t seed);

}  // namespace support
