#include <gtest/gtest.h>

#include <stdexcept>

#include "remarks.hpp"
#include "reparam/points.hpp"
#include "reparam/result.hpp"

namespace reparam {
namespace {

TEST(Say, TypesItsFiguresAndKeepsTheirFullValues) {
  const Diagnostic said = say("wire-has-gap", "wire {1}", 0.012345, Point{1, 2.5, 0}, Point{0, 0, 1e-7});
  EXPECT_EQ(said.code, "wire-has-gap");
  EXPECT_EQ(said.wording, "{name} has a gap of {gap} between {from} and {to}");
  EXPECT_EQ(said.text, "wire {1} has a gap of 0.0123 between (1, 2.5, 0) and (0, 0, 1e-07)");
  ASSERT_EQ(said.figures.size(), 4);
  EXPECT_EQ(said.figures[0].kind, Figure::Kind::kText);
  EXPECT_EQ(said.figures[1].kind, Figure::Kind::kLength);
  EXPECT_EQ(said.figures[1].values, std::vector{0.012345});
  EXPECT_EQ(said.figures[2].kind, Figure::Kind::kPoint);
  EXPECT_EQ(said.figures[2].values, (std::vector<double>{1, 2.5, 0}));
}

TEST(Say, WritesACountInFullAndChoosesTheWordsThatGoByIt) {
  EXPECT_EQ(say("out-of-pieces", 1).text, "the budget of 1 piece ran out");
  const Diagnostic many = say("out-of-pieces", 20000000);
  EXPECT_EQ(many.text, "the budget of 20000000 pieces ran out");
  EXPECT_EQ(many.wording, "the budget of {budget} pieces ran out");
  EXPECT_EQ(many.figures.at(0).kind, Figure::Kind::kNumber);
}

TEST(Say, TakesAFigureOnceThatItsWordingNamesTwice) {
  EXPECT_EQ(say("at-time-in-unit", 2.0, "s", 30.0).text, "at 2 s and 30 mm/s");
}

TEST(Say, KeepsTheCauseOfAWrappedError) {
  const Error wrapped(say("named", "part.step", Error(say("at-line", 3, say("zero-length")))));
  EXPECT_STREQ(wrapped.what(), "part.step: line 3: the curve has zero length");
  EXPECT_TRUE(wrapped.diagnostic().has("zero-length"));
  EXPECT_FALSE(wrapped.diagnostic().has("error"));
  EXPECT_TRUE(say("named", "part.step", Error("it is empty")).has("error"));
}

TEST(Say, RefusesAnUnknownCodeAndAWrongNumberOfFigures) {
  EXPECT_THROW(say("no-such-code"), std::logic_error);
  EXPECT_THROW(say("out-of-pieces"), std::logic_error);
  EXPECT_THROW(say("zero-length", 1), std::logic_error);
}

TEST(Say, NotesKeepTheirTextsInStep) {
  Certificate certificate;
  PointFit fit = {Curve({2, 1, {0, 0, 1, 1}, {{0, 0, 0}, {1, 0, 0}}})};
  for (const Diagnostic& note : {say("zero-length"), Diagnostic{}, say("law-not-affine")}) {
    add_note(certificate, note);
    add_note(fit, note);
  }
  EXPECT_EQ(certificate.note, "the curve has zero length; the law is not affine");
  EXPECT_EQ(certificate.note_data.size(), 2);
  EXPECT_EQ(fit.notes, texts_of(certificate.note_data));
  EXPECT_TRUE(as_clauses({}).empty());
}

}  // namespace
}  // namespace reparam
