// Shared paths, spans and weights against their definitions.
#include <gtest/gtest.h>

#include "kernel/shared_paths/span.h"
#include "support/sharing.h"
#include "unit/locations.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

Length mostly_short(Choices& choices) {
  return choices.one_in(12) ? Length::kMedium : Length::kShort;
}

SharingCase plain_case(Choices& choices) {
  return sharing_case(choices, plain_pair(choices, 2, mostly_short(choices)));
}

TEST(SharedPaths, FollowTheDefinition) {
  std::array<int, 3> by_rows{};
  for_all(2000, [&](Choices& choices) {
    ++by_rows[std::min(check_shared_paths<2>(plain_case(choices), choices), 2)];
  });
  for (const int cases : by_rows) EXPECT_GT(cases, 10);
}

TEST(SharedPaths, FollowTheDefinitionOnTheEarth) {
  for_all(1000, [](Choices& choices) {
    check_shared_paths<3>(on_earth(choices, plain_case(choices)), choices);
  });
}

TEST(SharedPaths, FollowTheDefinitionAtAnyScale) {
  for_all(1500, [](Choices& choices) {
    check_shared_paths<2>(sharing_case(choices, any_pair(choices, 2, mostly_short(choices))),
                          choices);
  });
}

// Full of tangents, repeated vertices, and lines at just the distance.
TEST(SharedPaths, FollowTheDefinitionOnAGrid) {
  for_all(3000, [](Choices& choices) {
    PolylinePair pair;
    for (Polyline* line : {&pair.a, &pair.b}) {
      line->resize(choices.between(1, 8));
      for (Vertex& vertex : *line) vertex = {choices.below(7) * 1.0, choices.below(4) * 1.0};
    }
    SharingCase given = sharing_case(choices, pair);
    const double distance = choices.pick({1.0, 0.5, 2.0});
    given.sharing.min_span = given.sharing.min_span / given.sharing.distance * distance;
    given.sharing.distance = distance;
    check_shared_paths<2>(given, choices);
  });
}

template <int Dim>
void check_span_end(const Polyline& line, double span, Choices& choices) {
  const int last = static_cast<int>(line.size()) - 1;
  const Location from = Location::at(choices.real(0, last));
  const Location to = {choices.one_in(2) ? 0 : last, 0};
  const auto found = span_end(curve_of<Dim>(line), from, to, span);
  const auto earliest = true_span_end(line, from, to, span * (1 - 1e-6) - 1e-7);
  const auto latest = true_span_end(line, from, to, span * 1.005 + 1e-7);
  const auto in_order = [&](const Location& p, const Location& q) {
    return from < to ? !(q < p) : !(p < q);
  };
  REQUIRE(!found || span < 1e-6 || (earliest && in_order(*earliest, *found)), span);
  REQUIRE(!latest || (found && in_order(*found, *latest)), span);
}

TEST(Span, IsWithinHalfAPercentOfTheDiameter) {
  for_all(1500, [](Choices& choices) {
    const SharingCase given = plain_case(choices);
    check_span_end<2>(given.pair.a, given.sharing.distance, choices);
    check_span_end<3>(on_earth(choices, given).pair.a, given.sharing.distance, choices);
  });
}

// The weight before each vertex of a line, one step at a time.
std::vector<double> naive_weights(const Polyline& line, double distance) {
  const auto apart = [&](double p, double q) {
    return std::sqrt(
        squared_distance(vertex_at(line, Location::at(p)), vertex_at(line, Location::at(q))));
  };
  // A vertex that is all but the distance away ends a step if the line gets no further after it.
  const auto ends_step = [&](double start, double vertex) {
    const double out = apart(start, vertex);
    const double onward = apart(vertex, vertex + 1);
    if (out >= distance) return true;
    if (out < distance * (1 - 0x1p-16) || onward == 0) return false;
    const double beyond = apart(start, vertex + 1);
    const double cosine = (beyond * beyond - out * out - onward * onward) / (2 * out * onward);
    return cosine <= 0x1p-8;
  };
  const int last = static_cast<int>(line.size()) - 1;
  std::vector<double> weights(line.size());
  for (double start = 0, end = 0; start < last; start = end) {
    end = std::floor(start) + 1;
    while (end < last && !ends_step(start, end)) ++end;
    double near = std::max(start, end - 1);
    for (int round = 0; round < 60; ++round) {
      const double middle = (near + end) / 2;
      (apart(start, middle) < distance ? near : end) = middle;
    }
    std::vector<double> lengths(line.size());
    for (int k = 1; k <= last; ++k) {
      lengths[k] =
          lengths[k - 1] + apart(std::clamp(k - 1.0, start, end), std::clamp(k * 1.0, start, end));
    }
    for (int k = 1; k <= last && lengths[last] > 0; ++k) {
      weights[k] += apart(start, end) * lengths[k] / lengths[last];
    }
  }
  return weights;
}

TEST(Weights, AreThoseOfSingleSteps) {
  for_all(500, [](Choices& choices) {
    const double distance = choices.real(0.2, 4);
    std::vector<Point<2>> vertices;
    std::vector<int> firsts = {0};
    std::vector<double> expected;
    for (int lines = choices.between(1, 3); lines > 0; --lines) {
      SeededChoices bulk(choices);
      Polyline line = {{bulk.real(0, 9), bulk.real(0, 9)}};
      for (int steps = choices.between(1, 12); steps > 0; --steps) {
        const double pace = bulk.pick({0.0, 0.3, 2.0, 9.0});
        line.push_back(
            {line.back()[0] + bulk.real(-pace, pace), line.back()[1] + bulk.real(-pace, pace)});
      }
      const double before = expected.empty() ? 0 : expected.back();
      for (const double weight : naive_weights(line, distance)) expected.push_back(before + weight);
      for (const Vertex& vertex : line) vertices.push_back(point_of<2>(vertex));
      firsts.push_back(static_cast<int>(vertices.size()));
    }
    const Weights<2> weights(Lines<2>(vertices, firsts), distance);
    for (int k = 0; k < firsts.back(); ++k) {
      REQUIRE(std::abs(weights.before({k, 0}) - expected[k]) < 1e-6, k, expected[k], distance);
    }
  });
}

// The same line, with vertices added along its segments, and some repeated.
Polyline resampled(const Polyline& line, Choices& choices) {
  SeededChoices bulk(choices);
  Polyline result = {line.front()};
  for (int segment = 0; segment + 1 < static_cast<int>(line.size()); ++segment) {
    const int parts = bulk.pick({1, 2, 2, 3, 10});
    for (int part = 1; part < parts; ++part)
      result.push_back(vertex_at(line, {segment, static_cast<double>(part) / parts}));
    result.insert(result.end(), bulk.pick({1, 1, 2}), line[segment + 1]);
  }
  return result;
}

// Goes back and forth along a few streets, which on a grid are multiples of round distances long.
Polyline retracing_line(Choices& choices, bool on_grid, const Vertex& origin) {
  Polyline streets(choices.between(2, 5), origin);
  for (Vertex& corner : streets) {
    for (int d = 0; d < 2; ++d) corner[d] += on_grid ? 50 * choices.below(5) : choices.real(0, 200);
  }
  const int last = static_cast<int>(streets.size()) - 1;
  Polyline line = {streets[0]};
  for (int at = 0, steps = choices.between(2, 12); steps > 0; --steps) {
    at += at == 0 || (at < last && choices.one_in(2)) ? 1 : -1;
    line.push_back(streets[at]);
  }
  return line;
}

template <int Dim>
double coverage_of(const SharingCase& given) {
  const Curve<Dim> a = curve_of<Dim>(given.pair.a);
  const Curve<Dim> b = curve_of<Dim>(given.pair.b);
  const Lines<Dim> lines(a);
  return coverage(lines, {lines, given.sharing.distance}, Lines<Dim>(b), given.sharing);
}

TEST(Coverage, DoesNotChangeWhenVerticesAreAdded) {
  int partial = 0;
  for_all(3000, [&](Choices& choices) {
    const bool on_grid = choices.one_in(2);
    const bool flat = !choices.one_in(3);
    const Vertex origin = flat && choices.one_in(2) ? Vertex{5e5, 6e6} : Vertex{};
    SharingCase given;
    given.pair.a = retracing_line(choices, on_grid, origin);
    given.pair.b = {given.pair.a.end() - 2, given.pair.a.end()};
    given.sharing = Sharing::by_default(choices.pick({30.0, 10.0, 25.0, 7.3}), choices.one_in(2));
    // Spans are resolved only to 1%, so none is asked for.
    given.sharing.min_span = 0;
    SharingCase finer = given;
    finer.pair = {resampled(given.pair.a, choices), resampled(given.pair.b, choices)};
    const double before = flat ? coverage_of<2>(given) : coverage_of<3>(on_earth(choices, given));
    const double after = flat ? coverage_of<2>(finer) : coverage_of<3>(on_earth(choices, finer));
    REQUIRE(std::abs(before - after) < 1e-4, before, after, given.sharing.distance, on_grid, flat);
    partial += before > 0 && before < 1 ? 1 : 0;
  });
  EXPECT_GT(partial, 100);
}

// A round of `corners` sides that starts at one of them, and ends there if `sides` is as many.
Polyline round_of(int corners, double radius, int first, int sides) {
  Polyline line;
  for (int k = first; k <= first + sides; ++k) {
    const double angle = 2 * M_PI * (k % corners) / corners;
    line.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return line;
}

TEST(Coverage, DoesNotDependOnWhereARingStarts) {
  constexpr int kCorners = 16;
  // The smaller rings are short of the span.
  for (const double radius : {12.0, 20.0, 200.0}) {
    const Sharing sharing = Sharing::by_default(8, true);
    const auto share = [&](const Polyline& a, const Polyline& b) {
      return coverage_of<2>({{a, b}, {}, {}, sharing});
    };
    const Polyline quarter = round_of(kCorners, radius + 1, 6, 4);
    const Polyline open_lap = round_of(kCorners, radius + 1, 3, kCorners + 1);
    const double expected = share(round_of(kCorners, radius, 0, kCorners), quarter);
    EXPECT_EQ(expected > 0, radius > 16);
    for (int first = 0; first < kCorners; ++first) {
      const Polyline ring = round_of(kCorners, radius, first, kCorners);
      EXPECT_EQ(share(quarter, ring), 1) << radius << " " << first;
      EXPECT_EQ(share(ring, open_lap), 1) << radius << " " << first;
      // The steps of the weights do start at the first vertex.
      EXPECT_NEAR(share(ring, quarter), expected, 0.005) << radius << " " << first;
    }
  }
}

}  // namespace
}  // namespace frechet::test
