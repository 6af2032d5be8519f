// The wavefront, the barriers and the straight runs, against the plain searches that they stand in
// for.
#include <gtest/gtest.h>

#include "kernel/curve/contact.h"
#include "kernel/curve/stretch.h"
#include "kernel/globe/globe.h"
#include "kernel/shared_paths/coverage.h"
#include "kernel/shared_paths/span.h"
#include "kernel/subcurves/passes.h"
#include "support/sharing.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

template <int Dim>
Lines<Dim> lines_of(const Polyline& line, const std::vector<int>& firsts) {
  std::vector<Point<Dim>> vertices;
  for (const Vertex& vertex : line) vertices.push_back(point_of<Dim>(vertex));
  return {std::move(vertices), firsts};
}

Location any_location(Choices& choices, int last) {
  return choices.one_in(2) ? Location{choices.between(0, last), 0}
                           : Location::at(choices.real(0, last));
}

// Returns how many of the searches ended on the way.
template <int Dim>
int check_narrowing(const SharingCase& given, Choices& choices) {
  const Curve<Dim> a = curve_of<Dim>(given.pair.a);
  const Lines<Dim> b = lines_of<Dim>(given.pair.b, given.b_firsts);
  // The search for shared paths never asks at a tie itself, but this far above it.
  const double tie = given.sharing.distance;
  const double rounding = rounding_of(a, b.curve(), tie) + kLeastSquarableLength;
  const double distance = tie + rounding;
  Reach<Dim> plain(b, Narrowing::kNever);
  Reach<Dim> narrowed(b, Narrowing::kAlways);
  int partial = 0;
  for (int question = 0; question < 8; ++question) {
    const Location from = any_location(choices, a.last());
    const Location to = any_location(choices, a.last());
    const int rough_vertices = choices.pick({0, 0, 3, 40});
    const auto expected = plain.furthest(a, from, to, distance, rough_vertices);
    const auto found = narrowed.furthest(a, from, to, distance, rough_vertices);
    REQUIRE(found == expected, from.position(), to.position(), distance,
            found.value_or(Location{-1, 0}).position(),
            expected.value_or(Location{-1, 0}).position());
    if (!expected) continue;
    partial += *expected == to ? 0 : 1;
    const auto known = narrowed.known_ranges(from, *expected, distance + 4 * rounding);
    REQUIRE(narrowed.furthest(a, from, to, distance, 0,
                              rough_vertices == 0 ? known : decltype(known)()) ==
                plain.furthest(a, from, to, distance),
            from.position(), to.position(), distance);

    // At the tie, only the vertex that is reached is exact.
    const auto vertex_at_tie = [&](Reach<Dim>& reach) {
      return reach.furthest(a, from, to, tie, a.last()).value_or(from).position();
    };
    REQUIRE(std::abs(vertex_at_tie(narrowed) - vertex_at_tie(plain)) < 1, from.position(), tie);

    const Excerpt<Dim> route(a, {std::min(from, *expected), std::max(from, *expected)});
    const auto pass = first_pass(b, route.curve(), distance);
    const auto same = first_pass(
        b, route.curve(), distance,
        narrowed.earliest_start(route.curve(), distance, from < to ? known : decltype(known)()));
    REQUIRE(pass ? same && same->from == pass->from && same->to == pass->to : !same, distance);
  }
  return partial;
}

// Two stops, or two runs of laps either way, with gaps in the second. On a grid, many vertices and
// tangents are at just the distance.
SharingCase crowded_case(Choices& choices) {
  SeededChoices bulk(choices);
  const double radius = choices.pick({0.0, 0.0, 6.0, 20.0});
  const bool on_grid = choices.one_in(2);
  const auto recording = [&](int size, double pace) {
    Polyline line(size);
    for (int k = 0; k < size; ++k) {
      line[k] = {radius * std::cos(k * pace), radius * std::sin(k * pace)};
      for (int d = 0; d < 2; ++d) {
        line[k][d] += bulk.real(0, 6);
        if (on_grid) line[k][d] = std::round(line[k][d]);
      }
    }
    return line;
  };
  const int size = choices.between(2, 600);
  std::vector<int> firsts = {0};
  while (size - firsts.back() >= 4 && choices.one_in(2))
    firsts.push_back(choices.between(firsts.back() + 2, size - 2));
  firsts.push_back(size);
  const int followed = choices.between(2, 200);
  return {{recording(followed, 0.2), recording(size, choices.pick({0.17, 0.05, -0.2}))},
          {0, followed},
          firsts,
          Sharing::by_default(choices.pick({2.0, 1.0, 3.0, 5.0}), true)};
}

TEST(Wavefront, ChangesNoAnswerOnCrowdedLines) {
  int partial = 0;
  for_all(1500, [&](Choices& choices) {
    const SharingCase given = crowded_case(choices);
    partial += choices.one_in(3) ? check_narrowing<3>(on_earth(choices, given), choices)
                                 : check_narrowing<2>(given, choices);
  });
  EXPECT_GT(partial, 300);
}

TEST(Wavefront, ChangesNoAnswerAtAnyScale) {
  for_all(2000, [](Choices& choices) {
    const Length length = choices.one_in(3) ? Length::kMedium : Length::kShort;
    check_narrowing<2>(sharing_case(choices, any_pair(choices, 2, length)), choices);
  });
}

// Noisy laps, mostly opposite ones, with a few jumps and turns that may make a path or leave `b`.
SharingCase laps_case(Choices& choices) {
  SeededChoices bulk(choices);
  const double noise = choices.pick({2.0, 0.0, 5.0});
  const auto laps = [&](int size, double pace) {
    Polyline line(size);
    double angle = 0;
    for (Vertex& vertex : line) {
      if (bulk.one_in(400)) pace = -pace;
      angle += pace;
      const double radius = bulk.one_in(300) ? 90 : 30;
      vertex = {radius * std::cos(angle) + bulk.real(0, noise),
                radius * std::sin(angle) + bulk.real(0, noise)};
    }
    return line;
  };
  const int size = choices.between(2, 300);
  const int other_size = choices.between(2, 200);
  const double distance = choices.pick({6.0, 2.0, 10.0});
  return {{laps(size, choices.pick({0.15, 0.6})), laps(other_size, -0.2)},
          {0, size},
          {0, other_size},
          Sharing::with_min_span(distance, choices.real(2, 5) * distance, true)};
}

// Returns how many vertices the barriers ruled out.
template <int Dim>
int check_barriers(const SharingCase& given, Choices& choices) {
  const Curve<Dim> a = curve_of<Dim>(given.pair.a);
  const Lines<Dim> b = lines_of<Dim>(given.pair.b, given.b_firsts);
  const double distance = given.sharing.distance;
  const double span = given.sharing.min_span;
  Reach<Dim> forward(b, Narrowing::kNever);
  Reach<Dim> backward(b.reversed());
  const Stretch rest = {any_location(choices, a.last() / 4), {a.last(), 0}};
  const Location first =
      Barriers<Dim>(a, b, distance, span)
          .first_possible_start(rest, [&](const Location& from, const Location& to, double wider) {
            return backward.furthest(a, from, to, wider);
          });
  for (double position = rest.from.position(); position < first.position(); position += 0.3) {
    const Location from = Location::at(position);
    const auto followed = forward.furthest(a, from, rest.to, distance);
    REQUIRE(!followed || !span_end(a, from, *followed, span), position, first.position());
  }
  return first.vertex - rest.from.vertex;
}

TEST(Barriers, RuleOutNoPath) {
  int ruled_out = 0;
  for_all(400, [&](Choices& choices) {
    const SharingCase given = laps_case(choices);
    ruled_out += choices.one_in(3) ? check_barriers<3>(on_earth(choices, given), choices)
                                   : check_barriers<2>(given, choices);
  });
  EXPECT_GT(ruled_out, 1000);
}

// The circle of radius 64 in laps of 100 segments, forward or backward, with noise from a formula.
Polyline noisy_laps(int laps, double way) {
  Polyline line(100 * laps + 1);
  for (size_t k = 0; k < line.size(); ++k) {
    const auto step = static_cast<double>(k);
    const double angle = way * step * M_PI / 50;
    line[k] = {64 * std::cos(angle) + 3 * std::sin(step * step),
               64 * std::sin(angle) + 3 * std::cos(step * step)};
  }
  return line;
}

TEST(Barriers, SearchOnlyTheFirstOfManyOppositeLaps) {
  const Curve<2> a = curve_of<2>(noisy_laps(100, 1));
  const Curve<2> b = curve_of<2>(noisy_laps(20, -1));
  const Lines<2> lines(b);
  Reach<2> backward(lines.reversed());
  int searches = 0;
  const auto follow = [&](const Location& from, const Location& to, double distance) {
    ++searches;
    return backward.furthest(a, from, to, distance);
  };
  EXPECT_EQ(Barriers<2>(a, lines, 25, 100).first_possible_start(whole_of(a), follow).vertex,
            a.last());
  EXPECT_LT(searches, 60);
}

TEST(Barriers, LeaveAPathAfterOppositeLaps) {
  Polyline out = noisy_laps(30, 1);
  Polyline back = noisy_laps(30, -1);
  const Sharing sharing = Sharing::by_default(25, true);
  for (const bool shares_road : {false, true}) {
    out.push_back({1000, shares_road ? 0.0 : 900.0});
    const Lines<2> a = lines_of<2>(out, {0, static_cast<int>(out.size())});
    back.push_back({1000, 0});
    const Lines<2> b = lines_of<2>(back, {0, static_cast<int>(back.size())});
    EXPECT_EQ(SharedPaths<2>(a, b, sharing).any(), shares_road);
    out.pop_back();
    back.pop_back();
  }
}

template <int Dim>
void check_coverage_once(const SharingCase& given) {
  const Lines<Dim> a = lines_of<Dim>(given.pair.a, given.a_firsts);
  const Lines<Dim> b = lines_of<Dim>(given.pair.b, given.b_firsts);
  const double expected = coverage(a, Weights<Dim>(a, given.sharing.distance), b, given.sharing);
  const double found = coverage_once(a, b, given.sharing);
  REQUIRE(found == expected, found, expected);
}

TEST(Coverage, IsTheSameWithoutKeptWeights) {
  for_all(2000, [](Choices& choices) {
    if (choices.one_in(8)) return check_coverage_once<3>(on_earth(choices, crowded_case(choices)));
    const Length length = choices.one_in(3) ? Length::kMedium : Length::kShort;
    check_coverage_once<2>(sharing_case(choices, any_pair(choices, 2, length)));
  });
}

// Counts of the vertices that were skipped as clear, and as opposed.
using Skipped = std::array<int, 2>;

template <int Dim>
void check_straight_runs(const Curve<Dim>& a, const Curve<Dim>& b, double distance,
                         Choices& choices, Skipped& skipped) {
  const Lines<Dim> lines(b);
  StraightRuns<Dim> runs(a, b, distance);
  for (Location from = any_location(choices, a.last() / 8); from.vertex < a.last();) {
    const auto [start, end] = runs.next_doubtful(from, a.last());
    REQUIRE(!(start < from) && !(end < start) && from < end, from.position());
    REQUIRE(!next_contact(a, from, start.vertex, lines, distance), from.position(), distance);
    skipped[0] += start.vertex - from.vertex;
    from = end;
  }
  Reach<Dim> reach(lines);
  for (int question = 0; question < 30; ++question) {
    const Location from = {choices.below(a.last()), 0};
    const Location end = {runs.opposed_until(from.vertex), 0};
    const auto followed = reach.furthest(a, from, end, distance);
    if (!followed) continue;
    REQUIRE(distance_between(a[from.vertex], point_at(a, *followed)) < kLeastOpposedSpan * distance,
            from.vertex, distance);
    skipped[1] += end.vertex - from.vertex;
  }
}

// Roads on a grid run parallel at just the distance, or meet at a small angle.
Polyline straight_roads(Choices& choices) {
  Polyline line = {{0, 1.0 * choices.below(8)}};
  for (int legs = choices.between(1, 4); legs > 0; --legs) {
    const Vertex from = line.back();
    const Vertex to = {from[0] == 0 ? 1024.0 : 0.0,
                       choices.one_in(2) ? from[1] : 1.0 * choices.below(8)};
    const int pieces = choices.pick({256, 100, 1024, 3});
    for (int k = 1; k <= pieces; ++k) line.push_back(interpolate(from, to, 1.0 * k / pieces));
  }
  return choices.one_in(2) ? reversed(line) : line;
}

TEST(StraightRuns, SkipNothingThatIsFollowedInThePlane) {
  Skipped skipped{};
  for_all(400, [&](Choices& choices) {
    const Curve<2> a = curve_of<2>(straight_roads(choices));
    const Curve<2> b = curve_of<2>(straight_roads(choices));
    check_straight_runs(a, b, choices.pick({1.0, 2.0, 0.3}), choices, skipped);
  });
  for (const int vertices : skipped) EXPECT_GT(vertices, 1000);
}

TEST(StraightRuns, SkipNothingThatIsFollowedBesideStrayFixes) {
  Skipped skipped{};
  for_all(100, [&](Choices& choices) {
    const Point<2> home = {choices.real(-5, 5), choices.real(1, 5)};
    const auto recording = [&] {
      std::vector<Point<2>> fixes;
      for (int k = choices.between(2, 6); k > 0; --k) {
        fixes.push_back({home[0] + choices.real(0, 0.003), home[1] + choices.real(0, 0.003)});
        if (choices.one_in(2)) fixes.push_back({0, 0});
      }
      return GlobeCurve(fixes.data(), static_cast<int>(fixes.size()));
    };
    const GlobeCurve a = recording();
    const GlobeCurve b = recording();
    check_straight_runs(a.on_ellipsoid(), b.on_ellipsoid(), choices.real(5, 100), choices, skipped);
  });
  for (const int vertices : skipped) EXPECT_GT(vertices, 100);
}

}  // namespace
}  // namespace frechet::test
