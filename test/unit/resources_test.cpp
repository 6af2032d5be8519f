// Cancellation, failed allocations and memory use.
#include <gtest/gtest.h>

#include <functional>
#include <numeric>

#include "kernel/average/average.h"
#include "kernel/base/interrupt.h"
#include "kernel/certificate/certify.h"
#include "kernel/certificate/verifier.h"
#include "kernel/clean/possible_fixes.h"
#include "kernel/globe/globe.h"
#include "kernel/index/key.h"
#include "kernel/index/sharing_query.h"
#include "kernel/locate/locate.h"
#include "kernel/map_match/map_match.h"
#include "kernel/matching/matching.h"
#include "kernel/measure/closed.h"
#include "kernel/network/network.h"
#include "kernel/simplify/simplification.h"
#include "kernel/split/periods.h"
#include "kernel/subcurves/passes.h"
#include "kernel/subcurves/timed_passes.h"
#include "support/curves.h"
#include "support/generators.h"
#include "support/variants.h"
#include "unit/heap.h"

namespace frechet::test {
namespace {

// A call into the kernel, and a number that sums up its result.
struct Operation {
  const char* name;
  std::function<double()> run;
};

// The worst case of both deciders, at a distance of 1.2. Both curves go round and round a
// triangle, which lets them be paired lap by lap at any offset. Every offset fails, but only
// halfway, where the first curve turns the other way for a lap.
PolylinePair roundabout(int laps) {
  const std::array<Vertex, 3> corners = {{{1, 0}, {-0.5, 0.866}, {-0.5, -0.866}}};
  PolylinePair pair = {{{0, 0}}, {}};
  for (int k = 0; k < 3 * laps; ++k) {
    const bool contrary = k / 3 == laps / 2;
    pair.a.push_back(corners[(contrary ? 2 * k : k) % 3]);
    pair.b.insert(pair.b.end(), {corners[2 * k % 3], corners[(2 * k + 1) % 3]});
  }
  pair.a.push_back({0, 0});
  return pair;
}

std::vector<Point<2>> points_of(const Curve<2>& curve) {
  return {curve.data(), curve.data() + curve.size()};
}

std::vector<double> each_second(const Curve<2>& curve) {
  std::vector<double> times(curve.size());
  std::iota(times.begin(), times.end(), 0.0);
  return times;
}

std::vector<Operation> operations_on(const CurvePair<2>& pair) {
  const Curve<2>& a = pair.a;
  const Curve<2>& b = pair.b;
  return {
      {"within", [&] { return within(a, b, 1.2); }},
      {"contains", [&] { return contains(b, a, 1.2); }},
      {"distance", [&] { return distance(a, b); }},
      {"subcurve_distance", [&] { return subcurve_distance(b, a); }},
      {"distance_undirected", [&] { return distance_undirected(a, b); }},
      {"distance_closed",
       [&] {
         return distance_closed(a, curve_of({{1, 0}, {0, 1}, {-1, 0}, {1, 0}}), WaysRound::kEither);
       }},
      {"a cut", [&] { return verify(a, b, 1.2, certify(a, b, 1.2)); }},
      {"a traversal", [&] { return verify(a, b, 1.6, certify(a, b, 1.6)); }},
      {"longest_leash", [&] { return longest_leash(a, b, distance(a, b))[1].position(); }},
      {"matching", [&] { return optimal_traversal(a, b).size(); }},
      {"passes", [&] { return find_passes(a, b, 1.6).size(); }},
      {"timed passes", [&] { return find_timed_passes(a, b, 1.6).size(); }},
      {"shared paths",
       [&] {
         const Lines<2> own(a);
         const Lines<2> other(b);
         SharedPaths<2> paths(own, other, {0.1, 1, false, false});
         const Stretch first = paths.next().value();
         return paths.counterpart(first).stretch.to.position() + paths.next().has_value();
       }},
      {"coverage",
       [&] {
         const Lines<2> own(a);
         return coverage(own, Weights<2>(own, 0.1), Lines<2>(b), {0.1, 1, false, true});
       }},
      {"sharing query",
       [&] {
         const Lines<2> query(b);
         const std::string key = IndexKey<2>::encode(a, 0);
         const Weights<2> weights(query, 1.2);
         return SharingQuery<2>(query, SharingRelation::kSimilar, Sharing::by_default(1.2, true),
                                0.8, &weights)
                    .test(IndexKey<2>(key)) == Candidacy::kNo;
       }},
      {"average",
       [&] {
         return average<2>({{a.data(), a.data() + 20}, {b.data(), b.data() + 20}})[1][0];
       }},
      {"locate",
       [&] {
         const std::vector<Point<2>> points(b.data(), b.data() + 20);
         return locate<2>(Lines<2>(a), points, 1.2, Side::kRight, 100).back().value().position();
       }},
      {"simplify", [&] { return simplify_within(a, 1.2).size(); }},
      {"simplify on the globe",
       [&] { return simplify_within(GlobeCurve(a.data(), 8), 1e5).size(); }},
      {"map matching",
       [&] {
         // The likeliest walk ends short, so both searches run.
         Roads<2> roads;
         roads.add(curve_of({{0, 0}, {500, 0}}), {1, true, true, {}});
         roads.add(curve_of({{0, 45}, {600, 45}}), {2, true, true, {}});
         roads.connect();
         const Curve<2> track =
             curve_of({{0, 0}, {200, 1}, {400, 0}, {450, 1}, {500, 0}, {600, 0}});
         return MapMatcher<2>(roads).snap({Lines<2>(track)}, 50).legs.back().to;
       }},
      {"network",
       [&] {
         NetworkBuilder<2> builder(50);
         builder.add(1, {{{0, 0}, {200, 0}, {200, 100}}, {}});
         builder.add(2, {{{0, 5}, {300, 5}}, {0, 30}});
         return builder.build(1).size();
       }},
      {"clean", [&] { return possible_fixes<2>(points_of(a), each_second(a), 0.5).size(); }},
      {"split", [&] { return split_into_periods<2>(points_of(a), each_second(a), 1.2, 1).size(); }},
      {"reversed", [&] { return a.reversed().size(); }},
      {"index key", [&] { return IndexKey<2>::encode(a, 0).size(); }},
      {"globe", [&] { return GlobeCurve(a.data(), 8).on_sphere().size(); }},
  };
}

struct Cancelled {};
int64_t polls_until_cancel = 0;

// Cancels at a given report of work, however little work came before.
class CancelAt {
 public:
  explicit CancelAt(int64_t poll) {
    polls_until_cancel = poll;
    work_until_poll = 0;
    interrupt_hook = [] {
      work_until_poll = 0;
      if (--polls_until_cancel == 0) throw Cancelled();
    };
  }
  ~CancelAt() { interrupt_hook = nullptr; }
};

class FailAllocation {
 public:
  explicit FailAllocation(int64_t allocation) { heap.until_failure = allocation; }
  ~FailAllocation() { heap.until_failure = 0; }
};

// Injects the fault ever later, until the operation finishes first.
template <class Fault, class Exception>
void expect_clean_unwinding() {
  const CurvePair<2> pair(roundabout(100));
  for (const Operation& operation : operations_on(pair)) {
    SCOPED_TRACE(operation.name);
    const double expected = operation.run();
    int faults = 0;
    for (int64_t moment = 1;; moment += 1 + moment / 8, ++faults) {
      const int64_t before = heap.live_bytes;
      double result = 0;
      try {
        const Fault fault(moment);
        result = operation.run();
      } catch (const Exception&) {
        ASSERT_EQ(heap.live_bytes, before) << "at " << moment;
        continue;
      }
      EXPECT_EQ(result, expected);
      break;
    }
    EXPECT_GT(faults, 0);
  }
}

TEST(Resources, CancellingLeaksNothing) { expect_clean_unwinding<CancelAt, Cancelled>(); }

TEST(Resources, AFailedAllocationLeaksNothing) {
  expect_clean_unwinding<FailAllocation, std::bad_alloc>();
}

TEST(Resources, AQuadraticDecisionKeepsPolling) {
  const CurvePair<2> pair(roundabout(1000));
  static int polls;
  polls = 0;
  interrupt_hook = [] { ++polls; };
  const bool close = within(pair.a, pair.b, 1.2);
  interrupt_hook = nullptr;
  EXPECT_FALSE(close);
  EXPECT_GE(polls, 1000 * 1000 / kWorkBetweenPolls);
}

int64_t peak_bytes_of(const std::function<void()>& work) {
  const int64_t before = heap.peak_bytes = heap.live_bytes;
  work();
  return heap.peak_bytes - before;
}

TEST(Resources, ThePapersDeciderTakesOverInTheWorstCase) {
  const CurvePair<2> pair(roundabout(1000));
  EXPECT_EQ(decide_with({}, pair.a, pair.b, 1.2).stage, Stage::kComplete);
}

TEST(Resources, AQuadraticDecisionNeedsLinearMemory) {
  const CurvePair<2> pair(roundabout(1000));
  EXPECT_LT(peak_bytes_of([&] { EXPECT_FALSE(within(pair.a, pair.b, 1.2)); }), 1000 * 1000);
}

TEST(Resources, TwoVerticesAgainstAMillion) {
  Polyline line(1'000'000);
  for (size_t k = 0; k < line.size(); ++k) line[k] = {k * 1.0, k % 2 * 1.0};
  // Steps back by 10, at a height of 12.
  line[700'000] = {700'005, 12};
  line[700'001] = {699'995, 12};
  const Curve<2> track = curve_of(line);
  const Curve<2> chord = curve_of({{0, 0}, {999'999, 0}});
  const auto work = [&] {
    EXPECT_EQ(distance(chord, track), 13);
    EXPECT_EQ(subcurve_distance(chord, track), 13);
    EXPECT_FALSE(within(track, chord, next_down(13)));
  };
  EXPECT_LT(peak_bytes_of(work), 16'000'000);
}

TEST(Resources, TwoLongTracksNeedLittleMemory) {
  SeededChoices choices(1);
  const Polyline path = route(choices, 2, 50'000);
  const Curve<2> a = curve_of(recording(choices, 2, path, 200'000, 0.3));
  const Curve<2> b = curve_of(recording(choices, 2, path, 150'000, 0.3));
  const auto work = [&] {
    const double found = distance(a, b);
    EXPECT_TRUE(within(b, a, found));
    EXPECT_FALSE(within(b, a, next_down(found)));
  };
  EXPECT_LT(peak_bytes_of(work), 40 * (a.size() + b.size()));
}

}  // namespace
}  // namespace frechet::test
