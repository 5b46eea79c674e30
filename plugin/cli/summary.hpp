// Reports in plain words.
#pragma once

#include "option.hpp"
#include "reparam/occt/files.hpp"

namespace reparam::cli {

/// `even` says whether constant speed was the aim. The command decides which remedies are offered.
std::vector<std::string> summary(const occt::FileReport& file, bool even, option::Command command);

/// How many curves are uneven, and a row for each of the worst or for all.
std::string speed_summary(const occt::Survey& survey);
std::vector<std::string> speed_table(const occt::Survey& survey, bool all);

/// Three digits, rounded so that it is still a bound; or "none" if it is not finite.
std::string bound_text(double bound, bool upper = true);

/// Such as "1 edge" or "2 edges".
std::string counted(std::size_t count, std::string_view noun);
std::string title_of(const occt::CurveName& id);

/// The sizes of the input and the output, and what was verified.
void add_file_figures(const occt::FileReport& file, std::vector<std::string>& lines);

}  // namespace reparam::cli
