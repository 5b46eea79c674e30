// What a program needs of its process: arguments, standard streams, and the requests to stop.
#pragma once

#include <string>
#include <vector>

namespace reparam::platform {

/// The arguments of `main`, which calls this first. On Windows they come from the wide command line, as
/// UTF-8, for `to_path`. Then `path.string()` gives UTF-8 too, and the standard streams are in binary mode.
std::vector<std::string> start_program(int count, const char* const* words);

/// From now on Ctrl-C, a request to terminate and a closed terminal only set `interruption`. If the process
/// still runs two seconds later, it ends at once with the status 128 + interruption().
void catch_interruptions();

/// The number of the signal that asked to stop, or 0.
int interruption();

/// Whether standard error is a terminal that takes ANSI escape sequences.
bool errors_go_to_terminal();

/// Time for a stage that looks for a break to end in order, and about as long as a user will wait. Some of
/// OCCT's stages do not look. Leaving at once is safe too, as `replace_file` writes all or nothing.
inline constexpr unsigned kGraceSeconds = 2;

}  // namespace reparam::platform
