// The vectorized scans against the judge, on every instruction set that this CPU has.
#include "kernel/curve/scan.h"

#include <gtest/gtest.h>

#include "unit/property.h"

namespace frechet::test {
namespace {

// Leaves the best one selected.
template <class Check>
void on_each_instruction_set(const Check& check) {
  for (const InstructionSet set :
       {InstructionSet::kPortable, InstructionSet::kAvx2, InstructionSet::kAvx512}) {
    if (select_instruction_set(set)) check(set);
  }
}

// The first and the last slot of each free interval.
std::vector<int> judged_slots(const Polyline& line, int from, int to, const Vertex& center,
                              double radius) {
  const auto vertex = [&](int k) { return line[std::min<size_t>(k, line.size() - 1)]; };
  std::vector<int> slots;
  bool inside = naive::within({vertex(from)}, {center}, radius);
  if (inside) slots.push_back(vertex_slot(from));
  for (int k = from; k < to; ++k) {
    const bool next_inside = naive::within({vertex(k + 1)}, {center}, radius);
    if (inside != next_inside) {
      slots.push_back(segment_slot(k));
    } else if (!inside && naive::contains({vertex(k), vertex(k + 1)}, {center}, radius)) {
      slots.insert(slots.end(), 2, segment_slot(k));
    }
    inside = next_inside;
  }
  if (inside) slots.push_back(vertex_slot(to));
  return slots;
}

TEST(Scans, ThePortableOnesAlwaysExist) {
  std::vector<InstructionSet> available;
  on_each_instruction_set([&](InstructionSet set) { available.push_back(set); });
  ASSERT_FALSE(available.empty());
  EXPECT_EQ(available.front(), InstructionSet::kPortable);
}

TEST(Scans, FreeIntervalsAreExact) {
  for_all_pairs({4000, 1500, 300}, [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const int from = choices.below(pair.a.last());
    const int to = choices.between(from + 1, pair.a.last());
    const int center = choices.below(pair.b.size());
    // The disc touches a vertex or a segment of the run, or just fails to.
    const int touched = choices.between(from, to - 1);
    const Curve<kDim> part({pair.a[touched], pair.a[touched + choices.below(2)]});
    const double tie = subcurve_distance(part, Curve<kDim>(&pair.b[center], 1));
    const Radius radius(std::max(nudged(tie, choices.between(-1, 1)), 0.0));
    const std::vector<int> expected =
        judged_slots(pair.lines.a, from, to, pair.lines.b[center], radius.value);
    on_each_instruction_set([&](InstructionSet set) {
      Intervals found;
      scans<kDim>.free_intervals(pair.a, from, to, pair.b[center], center, radius, found);
      std::vector<int> slots;
      for (const Interval& interval : found) {
        slots.insert(slots.end(), {interval.start.slot, interval.end});
        REQUIRE(!interval.reached());
        REQUIRE(!is_segment(interval.start.slot) || interval.start.center == center);
      }
      REQUIRE(slots == expected, set, from, to, center, radius.value);
      REQUIRE(scans<kDim>.touches(pair.a, from, to, pair.b[center], radius) == !expected.empty(),
              set, from, to, center, radius.value);
    });
  });
}

TEST(Scans, ARunStopsBeforeTheFirstStrayVertex) {
  for_all_pairs({1000, 1000, 300}, [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const int from = choices.below(pair.a.last() + 1);
    const int to = choices.between(from, pair.a.last());
    const auto& center = pair.b[choices.below(pair.b.size())];
    const auto squared = [&](int vertex) { return squared_distance(pair.a[vertex], center); };
    const double tie = squared(choices.between(from, to));
    for (const double limit : {tie, next_down(tie), kInfinity}) {
      int forward = from;
      while (forward < to && squared(forward + 1) <= limit) ++forward;
      int backward = to;
      while (backward > from && squared(backward - 1) <= limit) --backward;
      on_each_instruction_set([&](InstructionSet set) {
        REQUIRE(scans<kDim>.run_forward(pair.a, from, to, center, limit) == forward, set, from, to,
                limit);
        const int rough = scans<kDim>.rough_run_forward(pair.a, from, to, center, limit);
        REQUIRE(rough <= forward && rough >= std::min(forward, from + 3 * kFanout), set, from, to,
                limit);
        REQUIRE(scans<kDim>.run_backward(pair.a, from, to, center, limit) == backward, set, from,
                to, limit);
      });
    }
  });
}

TEST(Scans, NearestFindsTheNearestSegment) {
  const auto property = [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const int from = choices.below(pair.a.last());
    const int to = choices.between(from + 1, pair.a.last());
    const auto& center = pair.b[choices.below(pair.b.size())];
    const auto distance_to = [&](int first, int last) {
      return subcurve_distance(Curve<kDim>(&pair.a[first], last - first + 1),
                               Curve<kDim>(&center, 1));
    };
    const double expected = distance_to(from, to);
    on_each_instruction_set([&](InstructionSet set) {
      const auto [squared, segment] = scans<kDim>.nearest(pair.a, from, to, center, kInfinity, 0);
      REQUIRE(segment >= from && segment < to, set, from, to, segment);
      REQUIRE(std::abs(std::sqrt(squared) - expected) < 1e-9, set, from, to, squared, expected);
      REQUIRE(distance_to(segment, segment + 1) < expected + 1e-9, set, from, to, segment);
      REQUIRE(scans<kDim>.nearest(pair.a, from, to, center, squared * 0.99, 0).segment == -1);
    });
  };
  for_all_pairs({500, 500, 200}, property, plain_pair);
}

TEST(Scans, AllInstructionSetsGiveTheSameDistances) {
  for_all_pairs({300, 100, 20}, [](const auto& pair, Choices&) {
    const double whole = distance(pair.a, pair.b);
    const double part = subcurve_distance(pair.a, pair.b);
    on_each_instruction_set([&](InstructionSet set) {
      REQUIRE(distance(pair.a, pair.b) == whole, set);
      REQUIRE(subcurve_distance(pair.a, pair.b) == part, set);
    });
  });
}

}  // namespace
}  // namespace frechet::test
