// The loop of a repair, with a source, steps and a trial that are made up.
#include "repair/pipeline.hpp"

#include <gtest/gtest.h>

#include "say.hpp"

namespace reparam::occt {
namespace {

class ThreeEdges final : public Source {
 public:
  ThreeEdges() { inventory.curves.resize(3); }
  EdgeGeometry geometry(std::size_t /*curve*/) override { return {}; }
};

/// Each step leaves its bit in a count.
template <int kBit>
bool mark(Edge& edge) {
  edge.repair.closed_gaps += kBit;
  return true;
}

/// The marks of the first edge in each round, where the trial blames that edge as long as `harms` holds.
std::vector<int> rounds(const std::vector<EdgeStep>& steps, const std::function<bool(int)>& harms) {
  ThreeEdges source;
  std::vector<int> seen;
  const Trial trial = [&](const Changes& changes, const Message_ProgressRange& /*progress*/) {
    seen.push_back(changes.curves.contains(0) ? changes.curves.at(0)->closed_gaps : 0);
    EXPECT_EQ(changes.curves.at(2)->closed_gaps, seen.front());
    const Harm harm = {say("worse-on-import"), {{{0}}}};
    return harms(seen.back()) ? std::vector<Harm>{harm, harm} : std::vector<Harm>{};
  };
  std::ignore = repair(source, {Scope::kAll, nullptr, steps}, {}, trial, {});
  return seen;
}

TEST(Pipeline, WithdrawsOneStepAtATimeAndTriesTheLaterOnesAgain) {
  EXPECT_EQ(rounds({{mark<1>}, {mark<2>}}, [](int) { return true; }), (std::vector{3, 1, 2, 0}));
  EXPECT_EQ(rounds({{mark<1>}, {mark<2>}}, [](int marks) { return marks % 2 == 1; }), (std::vector{3, 1, 2}));
  EXPECT_EQ(rounds({{mark<1>}, {mark<2>}}, [](int) { return false; }), std::vector{3});
}

TEST(Pipeline, KeepsAStepThatIsLastToGo) {
  EXPECT_EQ(rounds({{mark<1>}, {mark<2>, true}}, [](int) { return true; }), (std::vector{3, 2, 0}));
}

}  // namespace
}  // namespace reparam::occt
