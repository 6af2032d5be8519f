// Both kinds of cluster against their definitions, and what they cost.
#include "kernel/cluster/clusters.h"

#include <gtest/gtest.h>

#include <map>

#include "kernel/index/query.h"
#include "unit/heap.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

using Labels = std::vector<int>;
constexpr int kNoise = DensityClusters<2>::kNoise;

// Curves in order, with counts of the work that is asked of them.
template <int Dim>
struct Table {
  class Row final : public Subject<Dim> {
   public:
    Row(Table& table, int row) : table_(table), row_(row), query_(table.curves[row], table.match) {}

    std::string key() override {
      return quick_key<Dim>({table_.curves[row_]}, table_.curves[row_].box());
    }
    Candidacy test(const IndexKey<Dim>& key) override {
      ++table_.key_tests;
      return query_.test(key, table_.distance, table_.distance);
    }
    bool is_alike(int kept) override {
      ++table_.reads;
      return table_.are_alike(row_, table_.kept.at(kept));
    }
    double unlikeness(int kept) override { return table_.apart(row_, table_.kept.at(kept)); }

   private:
    Table& table_;
    int row_;
    IndexQuery<Dim> query_;
  };

  int size() const { return static_cast<int>(curves.size()); }
  bool are_alike(int a, int b) const {
    return relation_holds(match, curves[a], curves[b], distance);
  }
  double apart(int a, int b) const { return least_distance(match, curves[a], curves[b]); }

  Labels by_leaders() {
    kept.clear();
    LeaderClusters<Dim> clusters;
    Labels labels;
    for (int row = 0; row < size(); ++row) {
      Row subject(*this, row);
      labels.push_back(clusters.add(subject));
      if (labels.back() == static_cast<int>(kept.size())) kept.push_back(row);
    }
    return labels;
  }

  Labels by_density(int min_points) {
    kept.clear();
    DensityClusters<Dim> clusters(min_points);
    for (int row = 0; row < size(); ++row) {
      Row subject(*this, row);
      clusters.add(subject);
      kept.push_back(row);
    }
    return clusters.finish([&](int row) {
      ++recalls;
      return std::make_unique<Row>(*this, row);
    });
  }

  CurveRelation match = CurveRelation::kWithin;
  double distance = 1;
  std::vector<Curve<Dim>> curves;
  std::vector<int> kept;
  int64_t key_tests = 0;
  int64_t reads = 0;
  int recalls = 0;
};

template <int Dim>
Labels plain_leaders(const Table<Dim>& table) {
  std::vector<int> leaders;
  Labels labels;
  for (int row = 0; row < table.size(); ++row) {
    size_t best = leaders.size();
    double least = kInfinity;
    for (size_t cluster = 0; cluster < leaders.size(); ++cluster) {
      if (!table.are_alike(row, leaders[cluster])) continue;
      const double apart = table.apart(row, leaders[cluster]);
      if (apart < least) std::tie(best, least) = std::pair(cluster, apart);
    }
    if (best == leaders.size()) leaders.push_back(row);
    labels.push_back(static_cast<int>(best));
  }
  return labels;
}

template <int Dim>
Labels plain_dbscan(const Table<Dim>& table, size_t min_points) {
  std::vector<std::vector<int>> neighbours(table.size());
  for (int a = 0; a < table.size(); ++a) {
    for (int b = 0; b < table.size(); ++b) {
      if (table.are_alike(a, b)) neighbours[a].push_back(b);
    }
  }
  const auto is_core = [&](int row) { return neighbours[row].size() >= min_points; };
  std::vector<int> seed_of(table.size(), kNoRow);
  const std::function<void(int, int)> flood = [&](int row, int seed) {
    if (!is_core(row) || seed_of[row] != kNoRow) return;
    seed_of[row] = seed;
    for (const int other : neighbours[row]) flood(other, seed);
  };
  for (int row = 0; row < table.size(); ++row) flood(row, row);
  std::map<int, int> numbers;
  Labels labels;
  for (const auto& around : neighbours) {
    const auto core = std::find_if(around.begin(), around.end(), is_core);
    labels.push_back(core == around.end()
                         ? kNoise
                         : numbers.try_emplace(seed_of[*core], numbers.size()).first->second);
  }
  return labels;
}

// Copies of a few curves, moved by whole steps of a grid, so that there are ties and duplicates.
template <int Dim>
Table<Dim> crowd(Choices& given) {
  const bool is_long = given.one_in(8);
  const PolylinePair shapes = plain_pair(given, Dim, is_long ? Length::kMedium : Length::kShort);
  Table<Dim> table;
  table.match = given.pick({CurveRelation::kWithin, CurveRelation::kWithinUndirected});
  // The last puts the curves beyond the range of floats.
  const double step = given.pick({1.0, 1.0, 0.1, 8.0, 0x1p130});
  table.distance = step * given.pick({1.0, 0.0, 1.5, 2.0, 2.5});
  const int width = given.between(1, 16);
  const int depth = given.between(1, 3);
  const int count = given.between(1, is_long ? 40 : 160);
  SeededChoices choices(given);
  while (table.size() < count) {
    Polyline line = choices.one_in(8) ? shapes.a : shapes.b;
    const Vertex shift = {step * choices.below(width), step * choices.below(depth)};
    for (Vertex& vertex : line) vertex = {vertex[0] + shift[0], vertex[1] + shift[1], vertex[2]};
    table.curves.push_back(curve_of<Dim>(choices.one_in(8) ? reversed(line) : line));
  }
  return table;
}

TEST(Clusters, AgreeWithTheirDefinitions) {
  int recalls = 0;
  const auto check = [&](auto table, Choices& choices) {
    REQUIRE(table.by_leaders() == plain_leaders(table));
    const int min_points = choices.between(1, choices.pick({3, 10, 80}));
    REQUIRE(table.by_density(min_points) == plain_dbscan(table, min_points), min_points);
    REQUIRE(min_points > 10 || table.recalls == 0, min_points);
    recalls += table.recalls;
  };
  for_all(80, [&](Choices& choices) {
    choices.one_in(3) ? check(crowd<3>(choices), choices) : check(crowd<2>(choices), choices);
  });
  EXPECT_GT(recalls, 0);
}

void add_trip(Table<2>& table, double x, double y) {
  table.curves.push_back(curve_of({{x, y}, {x + 50, y + 20}, {x + 100, y}}));
}

// The middle row is a neighbour of one row of each crowd. It comes first, so its cluster does too.
TEST(Clusters, ABorderRowJoinsItsFirstCoreNeighbourHoweverManyPairsWait) {
  for (const int size : {4, 60}) {
    Table<2> table;
    add_trip(table, 0, 0);
    for (int k = 1; k < size; ++k) add_trip(table, 0, -2);
    for (int k = 1; k < size; ++k) add_trip(table, 0, 2);
    add_trip(table, 0, 1);
    add_trip(table, 0, -1);
    Labels expected(size, 1);
    expected[0] = 0;
    expected.resize(table.size(), 0);
    expected.back() = 1;
    EXPECT_EQ(table.by_density(size), expected);
    EXPECT_EQ(table.recalls > 0, size > 10);
  }
}

Table<2> one_route(int trips) {
  SeededChoices choices(1);
  Table<2> table;
  while (table.size() < trips) add_trip(table, choices.below(2) * choices.real(0, 0.5), 0);
  return table;
}

TEST(Clusters, OneRouteTakesLinearWork) {
  Table<2> table = one_route(5000);
  EXPECT_EQ(table.by_leaders(), Labels(5000, 0));
  EXPECT_EQ(table.by_density(5), Labels(5000, 0));
  // A few for each level of the tree. All pairs would be 2,500 a row.
  EXPECT_LT(table.key_tests, 100 * table.size());
}

TEST(Clusters, OneRouteTakesLinearMemoryWhateverTheMinPoints) {
  Table<2> table = one_route(700);
  const int64_t before = heap.peak_bytes = heap.live_bytes;
  EXPECT_EQ(table.by_density(700), Labels(700, 0));
  EXPECT_LT(heap.peak_bytes - before, 400 * table.size());
}

TEST(Clusters, ScatteredRoutesAreToldApartByTheirKeys) {
  SeededChoices choices(1);
  Table<2> table;
  while (table.size() < 3000) add_trip(table, choices.real(0, 1e5), choices.real(0, 1e5));
  EXPECT_EQ(table.by_leaders().back(), 2999);
  EXPECT_EQ(table.by_density(2), Labels(3000, kNoise));
  EXPECT_LT(table.key_tests, 2 * 60 * table.size());
  EXPECT_EQ(table.reads, 0);
}

}  // namespace
}  // namespace frechet::test
