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
  const int last = static_cast<int>(line.size()) - 1;
  std::vector<double> weights(line.size());
  for (double start = 0, end = 0; start < last; start = end) {
    end = std::floor(start) + 1;
    while (end < last && apart(start, end) < distance) ++end;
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

}  // namespace
}  // namespace frechet::test
