// Each child takes every n-th job, and writes the answers to a pipe, each after its size. If it dies, the job
// that it was at has no answer, and a new child takes the rest.
#include "platform/isolation.hpp"

#include <poll.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstring>
#include <list>

namespace reparam::platform {
namespace {

using Answers = std::vector<std::optional<std::string>>;

/// The host's handlers must not run in the child, whose death is an answer and no accident.
void die_plainly() {
  for (const int number : {SIGPROF, SIGALRM, SIGPIPE, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT})
    std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  const rlimit no_core_dump = {0, 0};
  setrlimit(RLIMIT_CORE, &no_core_dump);
}

void die_after(double seconds) {
  // A lock that another thread of the host held at the fork stays locked, and waiting for it takes no
  // processor time. So the clock ends the job too, late enough for a machine that is heavily loaded.
  constexpr double kLoad = 20;
  const auto microseconds = std::llround(1e6 * seconds) + 1;
  const itimerval timer = {
      {},
      {static_cast<time_t>(microseconds / 1'000'000), static_cast<suseconds_t>(microseconds % 1'000'000)}};
  setitimer(ITIMER_PROF, &timer, nullptr);
  alarm(static_cast<unsigned>(kLoad * seconds) + 1);
}

[[noreturn]] void serve(const IsolatedJobs& jobs, std::size_t first, int pipe) {
  die_plainly();
  try {
    for (std::size_t i = first; i < jobs.seconds.size(); i += jobs.cores) {
      die_after(jobs.seconds[i]);
      std::string message = jobs.work(i);
      const std::size_t size = message.size();
      message.insert(0, reinterpret_cast<const char*>(&size), sizeof size);
      for (std::size_t sent = 0; sent < message.size();) {
        const ssize_t count = write(pipe, message.data() + sent, message.size() - sent);
        if (count < 0 && errno != EINTR) _exit(1);
        sent += std::max<ssize_t>(count, 0);
      }
    }
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

class Child {
 public:
  /// If no process can be had, the first `receive` says that it has ended.
  Child(const IsolatedJobs& jobs, std::size_t first) : job_(first), stride_(jobs.cores) {
    std::array<int, 2> ends{};
    if (::pipe(ends.data()) != 0) return;
    process_ = fork();
    if (process_ == 0) {
      close(ends[0]);
      serve(jobs, first, ends[1]);
    }
    close(ends[1]);
    pipe_ = ends[0];
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (process_ > 0 && !ended_) kill(process_, SIGKILL);
    if (pipe_ >= 0) close(pipe_);
    while (process_ > 0 && waitpid(process_, nullptr, 0) < 0 && errno == EINTR) continue;
  }

  [[nodiscard]] int pipe() const { return pipe_; }
  /// The job whose answer comes next.
  [[nodiscard]] std::size_t job() const { return job_; }

  /// Reads what has arrived. False once the child has ended.
  bool receive(Answers& answers) {
    std::array<char, 1 << 16> block{};
    const ssize_t count = read(pipe_, block.data(), block.size());
    ended_ = count == 0;
    if (count <= 0) return count < 0 && errno == EINTR;
    received_.append(block.data(), count);
    for (std::size_t size = 0; received_.size() >= sizeof size; job_ += stride_) {
      std::memcpy(&size, received_.data(), sizeof size);
      if (received_.size() < sizeof size + size) break;
      answers[job_] = received_.substr(sizeof size, size);
      received_.erase(0, sizeof size + size);
    }
    return true;
  }

 private:
  std::size_t job_;
  std::size_t stride_;
  pid_t process_ = -1;
  int pipe_ = -1;
  bool ended_ = false;
  std::string received_;
};

}  // namespace

Answers run_isolated(const IsolatedJobs& jobs) {
  constexpr int kPatience = 100;  // Milliseconds between two looks for a user's break.
  Answers answers(jobs.seconds.size());
  std::list<Child> children;
  for (std::size_t i = 0; i < std::min<std::size_t>(jobs.cores, answers.size()); ++i)
    children.emplace_back(jobs, i);
  while (!children.empty() && !jobs.cancelled()) {
    std::vector<pollfd> pipes;
    for (const Child& child : children) pipes.push_back({child.pipe(), POLLIN, 0});
    poll(pipes.data(), pipes.size(), kPatience);
    auto child = children.begin();
    for (const pollfd& pipe : pipes) {
      if ((pipe.fd >= 0 && pipe.revents == 0) || child->receive(answers)) {
        ++child;
        continue;
      }
      const std::size_t next = child->job() + jobs.cores;
      child = children.erase(child);
      if (next < answers.size()) children.emplace(child, jobs, next);
    }
  }
  return answers;
}

}  // namespace reparam::platform
