// The optimal traversal and its longest leash.
#include "kernel/matching/matching.h"

#include <gtest/gtest.h>

#include "kernel/curve/stretch.h"
#include "unit/locations.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

template <int Dim>
std::vector<Leash> leashes_of(const CurvePair<Dim>& pair) {
  return optimal_traversal(pair.a, pair.b);
}

double length_of(const PolylinePair& lines, const Leash& leash) {
  REQUIRE(lies_on(lines.a, leash[0]) && lies_on(lines.b, leash[1]));
  const Vertex p = vertex_at(lines.a, leash[0]);
  const Vertex q = vertex_at(lines.b, leash[1]);
  return std::hypot(std::hypot(p[0] - q[0], p[1] - q[1]), p[2] - q[2]);
}

TEST(Matching, IsMonotoneAndCoversEveryVertex) {
  for_all_pairs({800, 40, 3}, [](const auto& pair, Choices&) {
    const std::vector<Leash> leashes = leashes_of(pair);
    REQUIRE(static_cast<int>(leashes.size()) <= pair.a.size() + pair.b.size());
    for (int axis = 0; axis < 2; ++axis) {
      const Polyline& line = axis == 0 ? pair.lines.a : pair.lines.b;
      Location previous;
      REQUIRE(leashes.front()[axis].position() == 0);
      for (const Leash& leash : leashes) {
        const Location at = leash[axis];
        REQUIRE(lies_on(line, at) && !(at < previous) && at.ceiling() <= previous.vertex + 1, axis,
                previous.position(), at.position());
        previous = at;
      }
      REQUIRE(previous.position() == line.size() - 1, axis);
    }
  });
}

TEST(Matching, ItsLongestLeashIsTheDistance) {
  for_all_pairs({1200, 60, 4}, [](const auto& pair, Choices&) {
    double longest = 0;
    for (const Leash& leash : leashes_of(pair)) {
      longest = std::max(longest, length_of(pair.lines, leash));
    }
    const double expected = distance(pair.a, pair.b);
    REQUIRE(std::abs(longest - expected) <= rounding_of(pair.magnitude()), longest, expected);
  });
}

TEST(Matching, OfShortCurvesIsOptimalBetweenAnyTwoLeashes) {
  const auto property = [](const auto& pair, Choices& choices) {
    const std::vector<Leash> leashes = leashes_of(pair);
    for (int attempt = 0; attempt < 20; ++attempt) {
      const int first = choices.below(static_cast<int>(leashes.size()));
      const int last = choices.between(first, static_cast<int>(leashes.size()) - 1);
      double longest = 0;
      for (int k = first; k <= last; ++k)
        longest = std::max(longest, length_of(pair.lines, leashes[k]));
      const double forced =
          distance(Excerpt(pair.a, {leashes[first][0], leashes[last][0]}).curve(),
                   Excerpt(pair.b, {leashes[first][1], leashes[last][1]}).curve());
      REQUIRE(longest <= forced * (1 + 1e-6) + 1e-6, first, last, longest, forced);
    }
  };
  for_all_pairs({1500, 60, 0}, property, plain_pair);
}

TEST(LongestLeash, IsAsLongAsTheDistance) {
  for_all_pairs({1200, 120, 10}, [](const auto& pair, Choices&) {
    const double expected = distance(pair.a, pair.b);
    const double length = length_of(pair.lines, longest_leash(pair.a, pair.b, expected));
    REQUIRE(std::abs(length - expected) <= rounding_of(pair.magnitude()), length, expected);
  });
}

// The spike stands upright over a flat route that never returns, so the distance does not force its
// leash to any other part of the route.
TEST(Matching, ASpikeLengthensNoLeashElsewhere) {
  for_all(60, [](Choices& choices) {
    const int size = choices.between(10, 300);
    const int spike = choices.between(1, size - 2);
    const double height = choices.pick({30.0, 1e3, 1e6});
    SeededChoices bulk(choices);
    Polyline path = route(bulk, 2, size);
    for (int k = 0; k <= size; ++k) path[k][0] = k;
    PolylinePair lines = {recording(bulk, 2, path, size - 1, 0.1),
                          recording(bulk, 2, path, size + 20, 0.1)};
    const double calm = distance(curve_of(lines.a), curve_of(lines.b));
    lines.a[spike][2] = height;
    const CurvePair<3> pair(lines);
    for (const Leash& leash : leashes_of(pair)) {
      if (std::abs(leash[0].position() - spike) < 1) continue;
      const double length = length_of(lines, leash);
      REQUIRE(length <= 2 * calm, size, spike, height, leash[0].position(), length, calm);
    }
    const double worst = longest_leash(pair.a, pair.b, distance(pair.a, pair.b))[0].position();
    REQUIRE(std::abs(worst - spike) < 1e-6, size, spike, height, worst);
  });
}

// Every lap offers the spike an equally near point.
TEST(Matching, KeepsToTheSameLapDespiteASpike) {
  PolylinePair calm;
  for (int k = 0; k <= 200; ++k) {
    const double angle = k % 40 * M_PI / 20;
    calm.a.push_back({std::cos(angle), std::sin(angle)});
    calm.b.push_back({std::cos(angle) + 0.01, std::sin(angle)});
  }
  for (int spike = 10; spike < 200; spike += 40) {
    PolylinePair lines = calm;
    lines.a[spike][1] = 50;
    for (const Leash& leash : leashes_of(CurvePair<2>(lines))) {
      ASSERT_NEAR(leash[0].position(), leash[1].position(), 1.5) << "spike at " << spike;
    }
  }
}

}  // namespace
}  // namespace frechet::test
