// Curves on the ellipsoid: accuracy in metres, and agreement of decisions with distances.
#include "kernel/globe/globe.h"

#include <gtest/gtest.h>

#include "kernel/base/interrupt.h"
#include "kernel/index/key.h"
#include "kernel/measure/relation.h"
#include "unit/globe/geodesic.h"
#include "unit/heap.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

using Track = std::vector<LonLat>;

GlobeCurve globe_curve(const Track& track) {
  return {track.data(), static_cast<int>(track.size())};
}

double metres_between(const Track& a, const Track& b) {
  return measure_in_metres(globe_curve(a), globe_curve(b), distance<3>);
}

// The documented accuracy.
double tolerance(double metres) { return metres <= 100e3 ? 0.01 + 1e-6 * metres : 0.005 * metres; }

LonLat any_place(Choices& choices) {
  const double longitude = choices.pick({0.0, 180.0, -180.0, 179.9999, choices.real(-180, 180)});
  return {longitude, choices.one_in(2) ? choices.real(-90, 90)
                                       : choices.pick({0.0, 90.0, -90.0, 89.9999, 45.0})};
}

double any_azimuth(Choices& choices) { return choices.pick({0.0, M_PI / 2, choices.real(0, 7)}); }

double any_length(Choices& choices, double longest) {
  return longest * choices.pick({1.0, choices.real(0, 1), std::exp(choices.real(-20, 0))});
}

Track any_track(Choices& choices, const LonLat& start, double longest_edge) {
  Track track = {start};
  for (int edges = choices.below(4); edges > 0; --edges) {
    track.push_back(travel(track.back(), any_azimuth(choices), any_length(choices, longest_edge)));
  }
  return track;
}

// A point part of the way along a great circle of PostGIS's sphere.
LonLat along_edge(const LonLat& from, const LonLat& to, double weight) {
  Vertex sum{};
  for (const auto& [place, share] : {std::pair(from, 1 - weight), std::pair(to, weight)}) {
    sum[0] += share * std::cos(place[1] * kDegree) * std::cos(place[0] * kDegree);
    sum[1] += share * std::cos(place[1] * kDegree) * std::sin(place[0] * kDegree);
    sum[2] += share * std::sin(place[1] * kDegree);
  }
  return {std::atan2(sum[1], sum[0]) / kDegree,
          std::atan2(sum[2], std::hypot(sum[0], sum[1])) / kDegree};
}

// Edges of up to 19,000 km. Some run along a meridian or the equator, or barely beside one.
Track any_flight(Choices& choices, double longest_edge) {
  if (!choices.one_in(4)) return any_track(choices, any_place(choices), longest_edge);
  const double span = any_length(choices, longest_edge) / 112e3;
  const double aside = choices.pick({0.0, 1e-320, 1e-13, 1e-6});
  const double meridian = choices.pick({0.0, 90.0, -180.0});
  if (choices.one_in(2)) return {{-span / 2, aside}, {span / 2, choices.pick({aside, -aside})}};
  return {{meridian + aside, -span / 2}, {meridian, span / 2}};
}

void expect_fault(const Track& track, GlobeFault::Kind kind, int vertex) {
  try {
    globe_curve(track);
    ADD_FAILURE() << "accepted";
  } catch (const GlobeFault& fault) {
    EXPECT_EQ(fault.kind, kind);
    EXPECT_EQ(fault.vertex, vertex);
  }
}

TEST(Ellipsoid, DegreesAreRoundedToNearlyTheNearestDouble) {
  EXPECT_EQ(degrees_of({-1, 0, 0}), (Point<2>{180, 0}));
  EXPECT_EQ(degrees_of({0, 0, -1}), (Point<2>{0, -90}));
  EXPECT_EQ(degrees_of({-3, -3, 0}), (Point<2>{-135, 0}));
  for_all(2000, [](Choices& choices) {
    Point<3> point;
    for (double& x : point) x = choices.real(-7e6, 7e6) * choices.pick({1.0, 1.0, 1e-9});
    const long double x = point[0];
    const long double y = point[1];
    const long double z = point[2];
    const std::array<long double, 2> radians = {
        std::atan2(y, x), std::atan2(z, std::hypot(x, y) * (1 - kSquaredEccentricity))};
    for (int d = 0; d < 2; ++d) {
      const double found = degrees_of(point)[d];
      const double last_place = next_up(std::abs(found)) - std::abs(found);
      REQUIRE(std::abs(found - radians[d] * 45 / std::atan(1.0L)) <= 0.52 * last_place, d, found);
    }
  });
}

TEST(Geodesic, MatchesTheEllipsoidsKnownLengths) {
  EXPECT_NEAR(travel({0, 0}, M_PI / 2, 6378137 * kDegree)[0], 1, 1e-12);
  EXPECT_NEAR(travel({0, 0}, 0, kPoleToPole / 2)[1], 90, 1e-8);
}

TEST(Globe, DistancesOfPointsAreAccurate) {
  for_all(10000, [](Choices& choices) {
    const LonLat start = any_place(choices);
    const double metres = any_length(choices, choices.pick({100e3, 1.01e7, kAlwaysShortest}));
    const LonLat end = travel(start, any_azimuth(choices), metres);
    const double found = metres_between({start}, {end});
    REQUIRE(std::abs(found - metres) <= tolerance(metres), start[0], start[1], end[0], end[1],
            metres, found);
  });
}

TEST(Globe, AntipodesAreHalfAMeridianApart) {
  for (int latitude = -90; latitude <= 90; ++latitude) {
    EXPECT_NEAR(metres_between({{-30, 1.0 * latitude}}, {{150, -1.0 * latitude}}), kPoleToPole,
                tolerance(kPoleToPole));
  }
}

TEST(Globe, MeridiansOneDegreeApart) {
  EXPECT_NEAR(metres_between({{0, 0}, {0, 1}}, {{1, 0}, {1, 1}}), 111'319.49, 0.005);
}

TEST(Globe, PolesAndTheAntimeridianAreSinglePlaces) {
  EXPECT_EQ(metres_between({{0, 90}}, {{123, 90}}), 0);
  EXPECT_EQ(metres_between({{-180, -90}}, {{45, -90}}), 0);
  EXPECT_EQ(metres_between({{180, 10}, {180, 11}}, {{-180, 10}, {-180, 11}}), 0);
}

TEST(Globe, EdgesTakeTheShortWay) {
  EXPECT_LT(metres_between({{179, 0}, {-179, 0}}, {{179, 0}, {180, 0}, {-179, 0}}), 0.01);
  EXPECT_LT(metres_between({{0, 89}, {180, 89}}, {{0, 89}, {77, 90}, {180, 89}}), 0.01);
}

TEST(Globe, AVertexOnALongEdgeChangesNothing) {
  for_all(20, [](Choices& choices) {
    const LonLat from = any_place(choices);
    const LonLat to = travel(from, any_azimuth(choices), any_length(choices, 19e6));
    const LonLat between = along_edge(from, to, choices.real(0, 1));
    const double found = metres_between({from, to}, {from, between, to});
    REQUIRE(found <= 0.01, from[0], from[1], to[0], to[1], between[0], between[1], found);
  });
}

TEST(Globe, ADetourFromALongEdgeIsMeasuredAccurately) {
  for_all(100, [](Choices& choices) {
    // The edge runs along a meridian, so a detour that leaves it due east does so at a right angle.
    const double longitude = any_place(choices)[0];
    const double latitude = choices.real(-70, 70);
    const LonLat from = {longitude, latitude - choices.real(2, 19)};
    const LonLat to = {longitude, latitude + choices.real(2, 19)};
    const double metres = any_length(choices, 100e3);
    const double found =
        metres_between({from, to}, {from, travel({longitude, latitude}, M_PI / 2, metres), to});
    REQUIRE(std::abs(found - metres) <= tolerance(metres), longitude, latitude, metres, found);
  });
}

TEST(Globe, ADecisionFlipsExactlyAtTheDistance) {
  for_all(1500, [](Choices& choices) {
    const LonLat start = any_place(choices);
    // The method changes at a quarter circle.
    const double apart = choices.one_in(3) ? kQuarterCircle + choices.real(-40e3, 40e3)
                                           : any_length(choices, kAlwaysShortest);
    const GlobeCurve a = globe_curve(any_track(choices, start, 3000));
    const GlobeCurve b =
        globe_curve(any_track(choices, travel(start, any_azimuth(choices), apart), 3000));
    const bool whole = choices.one_in(2);
    const auto measure = whole ? distance<3> : subcurve_distance<3>;
    const auto test = whole ? within<3> : contains<3>;
    const double metres = measure_in_metres(a, b, measure);
    for (const double delta : {metres, next_up(metres), std::max(next_down(metres), 0.0), 0.0,
                               kQuarterCircle, next_down(kQuarterCircle), 2.1e7, kInfinity}) {
      REQUIRE(decide_in_metres(a, b, delta, test) == (delta >= metres), delta, metres);
    }
    // What the index relies on.
    const double chord = measure(a.on_ellipsoid(), b.on_ellipsoid());
    REQUIRE(chord <= chord_upper_bound(metres), chord, metres);
    REQUIRE(metres_lower_bound(chord) <= metres, chord, metres);
  });
}

TEST(Globe, ArcsAndChordsConvertMonotonically) {
  for_all(3000, [](Choices& choices) {
    constexpr double kDiameter = 2 * 6371008.771415059;
    double chord = choices.one_in(2)
                       ? any_length(choices, 1.3e7)
                       : nudged(choices.pick({1e-320, kDiameter / std::sqrt(2.0), kDiameter,
                                              chord_of_arc(kQuarterCircle)}),
                                -choices.below(30));
    for (int step = 0; step < 30; ++step, chord = next_up(chord)) {
      const double arc = arc_of_chord(chord);
      REQUIRE(arc <= arc_of_chord(next_up(chord)), chord);
      REQUIRE(chord <= chord_of_arc(arc) && chord > chord_of_arc(next_down(arc)), chord);
      REQUIRE(metres_lower_bound(chord) <= metres_lower_bound(next_up(chord)), chord);
    }
  });
  EXPECT_EQ(arc_of_chord(0), 0);
  EXPECT_EQ(chord_of_arc(0), 0);
}

TEST(Globe, PiecesAreShortAndMapBackToTheGivenVertices) {
  for_all(300, [](Choices& choices) {
    const Track track = any_track(choices, any_place(choices), 50e3);
    const GlobeCurve curve = globe_curve(track);
    const GlobeCurve backwards = globe_curve({track.rbegin(), track.rend()});
    const Curve<3>& pieces = curve.on_ellipsoid();
    REQUIRE(distance(pieces, backwards.on_ellipsoid().reversed()) == 0);
    size_t found = 0;
    for (int k = 0; k < pieces.size(); ++k) {
      const double position = curve.original_position(k);
      if (k > 0) {
        REQUIRE(squared_distance(pieces[k - 1], pieces[k]) <= 500 * 500, k);
        REQUIRE(curve.original_position(k - 0.5) < position, k);
      }
      if (position != std::floor(position)) continue;
      REQUIRE(position == found, position);
      REQUIRE(metres_between({curve.degrees_at(k)}, {track[found++]}) < 1e-6, k);
    }
    REQUIRE(found == track.size(), found);
  });
}

TEST(LazyGlobe, CoarseCurvesAreWithinTheirError) {
  for_all(150, [](Choices& choices) {
    const GlobeCurve curve = globe_curve(any_flight(choices, choices.pick({50e3, 1e6, 19e6})));
    const Surface surface = choices.pick({Surface::kEllipsoid, Surface::kSphere});
    const int skipped_halvings = choices.between(1, 16);
    const Approximation<3> coarse = curve.approximation(surface, skipped_halvings);
    const Curve<3>& whole = surface == Surface::kSphere ? curve.on_sphere() : curve.on_ellipsoid();
    int shared = 0;
    for (int k = 0; k < whole.size() && shared < coarse.curve.size(); ++k) {
      if (whole[k] == coarse.curve[shared]) ++shared;
    }
    REQUIRE(shared == coarse.curve.size(), skipped_halvings);
    REQUIRE(within(coarse.curve, whole, coarse.error), skipped_halvings, coarse.error);
  });
}

TEST(LazyGlobe, AKeyHasTheLandmarksOfTheSplitCurveAndBoundsItsDistance) {
  for_all(400, [](Choices& choices) {
    const GlobeCurve curve = globe_curve(any_flight(choices, choices.pick({50e3, 1e6, 19e6})));
    const Approximation<3> approximation =
        curve.approximation_for(choices.pick({2, kSketchVertices, kApproximationVertices}));
    const Box<3> box = curve.box();
    const Curve<3>& whole = curve.on_ellipsoid();
    REQUIRE(landmarks_of(approximation.curve, box) == landmarks_of(whole));
    REQUIRE(curve.front() == whole.front() && curve.back() == whole.back());
    const std::string bytes = IndexKey<3>::encode(approximation, box, 4326, kCurves, {});
    const IndexKey<3> key(bytes);
    std::vector<Point<3>> sketch(key.sketch_size());
    key.decode_sketch(sketch.data());
    REQUIRE(within(whole, Curve<3>(sketch), key.sketch_error()), key.sketch_error());
  });
}

TEST(LazyGlobe, ADecisionFlipsExactlyAtTheDistanceOfTheSplitCurves) {
  for_all(120, [](Choices& choices) {
    const Track first = any_flight(choices, choices.pick({50e3, 300e3, 3e6}));
    const double apart = choices.one_in(4) ? kQuarterCircle + choices.real(-40e3, 40e3)
                                           : any_length(choices, choices.pick({1e5, 19e6}));
    const double azimuth = any_azimuth(choices);
    Track second;
    for (const LonLat& place : first) second.push_back(travel(place, azimuth, apart));
    if (second.size() > 1 && choices.one_in(2)) {
      const LonLat between = along_edge(second[0], second[1], choices.real(0, 1));
      second.insert(second.begin() + 1, travel(between, azimuth, any_length(choices, 1e5)));
    }
    if (choices.one_in(4)) std::reverse(second.begin(), second.end());
    const GlobeCurve a = globe_curve(first);
    const GlobeCurve b = globe_curve(second);
    const auto relation = static_cast<CurveRelation>(choices.below(kRelationCount));
    const double metres = measure_in_metres(
        a, b, [&](const auto& x, const auto& y) { return least_distance(relation, x, y); });
    const auto test = [&](const auto& x, const auto& y, double chord) {
      return relation_holds(relation, x, y, chord);
    };
    const double margin = any_length(choices, 1e6);
    for (const double delta : {metres, std::max(next_down(metres), 0.0), metres + margin,
                               std::max(metres - margin, 0.0), kQuarterCircle, kInfinity}) {
      REQUIRE(decide_in_metres(a, b, delta, test) == (delta >= metres), delta, metres);
    }
    REQUIRE(relation != CurveRelation::kWithin || !too_far_apart(a.front(), b.front(), metres),
            metres);
  });
}

TEST(LazyGlobe, ClearAnswersAndKeysSplitLittle) {
  const int64_t before = heap.peak_bytes = heap.live_bytes;
  const GlobeCurve a = globe_curve({{8.57, 50.03}, {-118.4, 33.94}});
  const GlobeCurve b = globe_curve({{8.58, 50.04}, {-118.41, 33.95}});
  EXPECT_TRUE(decide_in_metres(a, b, 50e3, within<3>));
  EXPECT_FALSE(decide_in_metres(a, b, 1000, within<3>));
  IndexKey<3>::encode(a.approximation_for(), a.box(), 4326, kCurves, {});
  // Either curve takes 1 MB when fully split.
  EXPECT_LT(heap.peak_bytes - before, 100'000);
}

TEST(LazyGlobe, CountsInAdvanceWhatItMayAllocate) {
  const int64_t before = heap.live_bytes;
  const GlobeCurve curve = globe_curve({{0, 0}, {100, 40}, {101, 40}});
  const auto counted = static_cast<int64_t>(curve.allocated_bytes());
  curve.approximation_for();
  for (const int skipped_halvings : kSkippedHalvingsByRound) {
    curve.approximation(Surface::kEllipsoid, skipped_halvings);
    curve.approximation(Surface::kSphere, skipped_halvings);
  }
  EXPECT_LE(heap.live_bytes - before, counted);
  EXPECT_GT(heap.live_bytes - before, counted * 9 / 10);
}

TEST(LazyGlobe, SplittingCanBeTriedAgainAfterAFailure) {
  const Track track = {{0, 0}, {3, 4}, {5, 1}};
  const GlobeCurve curve = globe_curve(track);
  interrupt_hook = [] { throw std::runtime_error("cancelled"); };
  work_until_poll = 1500;
  EXPECT_THROW(curve.on_ellipsoid(), std::runtime_error);
  interrupt_hook = nullptr;
  for (int64_t allocation = 1; allocation <= 3; ++allocation) {
    heap.until_failure = allocation;
    EXPECT_THROW(curve.on_ellipsoid(), std::bad_alloc);
  }
  heap.until_failure = 0;
  EXPECT_EQ(distance(curve.on_ellipsoid(), globe_curve(track).on_ellipsoid()), 0);
}

TEST(Globe, CoordinatesOutOfRangeAreFaults) {
  for (int vertex = 0; vertex < 20; ++vertex) {
    for (const LonLat& bad : Track{{next_up(180), 0},
                                   {-181, 0},
                                   {0, next_down(-90)},
                                   {0, kInfinity},
                                   {std::nan(""), 0},
                                   {0, std::nan("")}}) {
      Track track(20);
      track[vertex] = bad;
      expect_fault(track, GlobeFault::kOutOfRange, vertex);
    }
  }
}

TEST(Globe, AntipodalEdgesAreFaults) {
  expect_fault({{1, 1}, {0, 0}, {180, 0}}, GlobeFault::kAntipodalEdge, 1);
  expect_fault({{10, 90}, {20, -90}}, GlobeFault::kAntipodalEdge, 0);
  expect_fault({{10, 20}, {-170, -20.000001}}, GlobeFault::kAntipodalEdge, 0);
  EXPECT_NO_THROW(globe_curve({{10, 20}, {-170, -20.001}}));
}

TEST(Globe, TooManyPiecesAreAFault) {
  Track track;
  for (int k = 0; k < 400; ++k) track.push_back({k % 2 * 170.0, 0});
  // Each edge makes 2^16 pieces.
  expect_fault(track, GlobeFault::kTooManyPieces, kMaxVertices >> 16);
}

}  // namespace
}  // namespace frechet::test
