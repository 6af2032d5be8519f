// The rows of a picture's diagram, against where a traversal of each prefix can end.
#include "kernel/svg/diagram.h"

#include <gtest/gtest.h>

#include "kernel/subcurves/reachable_ends.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

// Rows pass through rounded points, so they are held between a shorter and a longer leash.
constexpr double kSlack = 1e-6;

template <int Dim>
std::vector<Stretch> ends_of_prefix(const CurvePair<Dim>& pair, double position, double delta) {
  const Excerpt<Dim> prefix(pair.b, {{0, 0}, Location::at(position)});
  ReachableEnds<Dim> ends(pair.a, prefix.curve(), delta, Origin::kCorner);
  std::vector<Stretch> result;
  while (const std::optional<Stretch> end = ends.next()) result.push_back(*end);
  return result;
}

bool covers(const std::vector<Stretch>& outer, const std::vector<Stretch>& inner, double margin) {
  return std::all_of(inner.begin(), inner.end(), [&](const Stretch& part) {
    return std::any_of(outer.begin(), outer.end(), [&](const Stretch& whole) {
      return whole.from.position() - margin <= part.from.position() &&
             part.to.position() <= whole.to.position() + margin;
    });
  });
}

// Returns whether the rows claim to be exact.
template <int Dim>
bool check_rows(const CurvePair<Dim>& pair, double delta, int count) {
  std::vector<DiagramRow> rows;
  const bool exact = sample_rows(FreeSpace<Dim>(pair.a, pair.b, delta), count,
                                 [&](int index, const DiagramRow& row) {
                                   REQUIRE(index == static_cast<int>(rows.size()), index);
                                   rows.push_back(row);
                                 });
  REQUIRE(static_cast<int>(rows.size()) == count, rows.size());
  // On a long curve, ends are put in the middle of their segments.
  const double margin = (pair.a.last() < 4 * count ? 0 : 0.5) + kSlack;
  for (int row = 0; row < count; ++row) {
    const double at = (row + 0.5) / count * pair.b.last();
    const std::vector<Stretch>& reachable = rows[row].reachable;
    REQUIRE(covers(rows[row].free, reachable, 0), delta, count, row);
    REQUIRE(covers(reachable, ends_of_prefix(pair, at, delta - kSlack), margin), delta, count, row);
    if (!exact) continue;
    REQUIRE(covers(ends_of_prefix(pair, at, delta + kSlack), reachable, margin), delta, count, row);
  }
  return exact;
}

TEST(Diagram, RowsShowWhereEachPrefixCanEnd) {
  const auto property = [](const auto& pair, Choices& choices) {
    const double delta = distance(pair.a, pair.b) * choices.pick({1.0, 0.7, 0.95, 1.3});
    check_rows(pair, delta + 2 * kSlack, choices.pick({1, 5, 40}));
  };
  for_all_pairs({1000, 100, 10}, property, plain_pair);
}

// A trip with a stop, whose free space is a sponge.
Polyline trip_with_stop(Choices& choices, int fixes) {
  Polyline trip = {{-20, 0}, {-10, 0}};
  for (int fix = 0; fix < fixes; ++fix) trip.push_back({choices.real(-1, 1), choices.real(-1, 1)});
  trip.insert(trip.end(), {{10, 0}, {20, 0}});
  return trip;
}

TEST(Diagram, RowsThatAreNotExactIncludeAllThatIsReachable) {
  SeededChoices choices(1);
  int inexact = 0;
  for (int round = 0; round < 40; ++round) {
    const CurvePair<2> pair({trip_with_stop(choices, choices.between(200, 600)),
                             trip_with_stop(choices, choices.between(200, 600))});
    const double delta = distance(pair.a, pair.b) * choices.pick({0.8, 0.99, 1.01, 1.2});
    if (!check_rows(pair, delta, choices.pick({10, 160}))) ++inexact;
  }
  EXPECT_GE(inexact, 10);
}

}  // namespace
}  // namespace frechet::test
