#include "platform/isolation.hpp"

namespace reparam::platform {

std::vector<std::optional<std::string>> run_isolated(const IsolatedJobs& jobs) {
  std::vector<std::optional<std::string>> answers(jobs.seconds.size());
  for (std::size_t i = 0; i < answers.size() && !jobs.cancelled(); ++i) {
    try {
      answers[i] = jobs.work(i);
    } catch (...) {
      answers[i].reset();
    }
  }
  return answers;
}

}  // namespace reparam::platform
