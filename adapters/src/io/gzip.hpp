// Files that gzip has packed, such as .stpZ and .stp.gz.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace reparam::occt {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// Throws Error if the data are damaged or cut short, or unpack to more than the limit.
std::string gunzip(std::string_view packed);

/// The content, gzipped if the name ends in .stpZ or .gz in any letter case. No name or time is stored, so
/// equal contents give equal files.
std::string packed_for(const std::filesystem::path& path, std::string content);

}  // namespace reparam::occt
