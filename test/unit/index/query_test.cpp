// What the index says of a row must never contradict the exact answer.
#include "kernel/index/query.h"

#include <gtest/gtest.h>

#include <set>

#include "unit/property.h"

namespace frechet::test {
namespace {

// Sometimes reversed, so that the undirected match differs from the plain one.
PolylinePair row_and_query(Choices& choices, int dimensions, Length length) {
  PolylinePair pair = any_pair(choices, dimensions, length);
  if (choices.one_in(4)) pair.b = reversed(pair.b);
  return pair;
}

// The first curve as a row of the index, and the second as a query of any kind of match.
template <int Dim>
struct RowSearch {
  RowSearch(const CurvePair<Dim>& pair, Choices& choices)
      : relation(static_cast<CurveRelation>(choices.below(kRelationCount))),
        exact(least_distance(relation, pair.a, pair.b)),
        bytes(IndexKey<Dim>::encode(pair.a, 0)),
        key(bytes),
        query(pair.b, relation) {}

  CurveRelation relation;
  double exact;
  std::string bytes;
  IndexKey<Dim> key;
  IndexQuery<Dim> query;
};

TEST(IndexQuery, NeverContradictsTheExactAnswer) {
  std::set<std::pair<CurveRelation, Candidacy>> seen;
  const auto property = [&](const auto& pair, Choices& choices) {
    auto [relation, exact, bytes, key, query] = RowSearch(pair, choices);
    const double bound = query.lower_bound(key.bounds());
    REQUIRE(bound >= 0 && bound <= exact, relation, bound, exact);
    std::vector<double> deltas = distances_around(choices, pair.lines, exact);
    deltas.push_back(kInfinity);
    for (const double inner : deltas) {
      REQUIRE(relation_holds(relation, pair.a, pair.b, inner) == (inner >= exact), relation, inner,
              exact);
      const double outer = inner * choices.pick({1.0, 1.0, 1.5});
      const Candidacy answer = query.test(key, inner, outer);
      REQUIRE(answer != Candidacy::kYes || exact <= inner, relation, inner, exact);
      REQUIRE(answer != Candidacy::kNo || exact > outer, relation, outer, exact);
      seen.emplace(relation, answer);
    }
  };
  for_all_pairs({2500, 500, 150}, property, row_and_query);
  EXPECT_EQ(seen.size(), 3U * kRelationCount);
}

TEST(IndexQuery, AnInnerKeyHidesNoRow) {
  const auto property = [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const auto relation = static_cast<CurveRelation>(choices.below(kRelationCount));
    const double exact = least_distance(relation, pair.a, pair.b);
    const Curve<kDim> other = curve_of<kDim>(any_pair(choices, kDim, Length::kShort).a);
    KeyBounds<kDim> both = IndexKey<kDim>(IndexKey<kDim>::encode(pair.a, 0)).bounds();
    both.extend(IndexKey<kDim>(IndexKey<kDim>::encode(other, 0)).bounds());
    const std::string bytes = both.encode();
    IndexQuery<kDim> query(pair.b, relation);
    REQUIRE(query.test(IndexKey<kDim>(bytes), exact, exact) == Candidacy::kMaybe, relation, exact);
    REQUIRE(query.rank(IndexKey<kDim>(bytes), 1) <= exact, relation, exact);
  };
  for_all_pairs({2000, 0, 0}, property, row_and_query);
}

// rank() remembers earlier rows, so one query meets many.
TEST(IndexQuery, RanksAreLowerBounds) {
  const auto property = [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const auto relation = static_cast<CurveRelation>(choices.below(kRelationCount));
    IndexQuery<kDim> query(pair.b, relation);
    const size_t wanted = choices.pick({1, 3, 12, 100});
    SeededChoices bulk(choices);
    Polyline line = pair.lines.a;
    for (int row = 0; row < 40; ++row) {
      const Curve<kDim> curve = curve_of<kDim>(line);
      const std::string bytes = IndexKey<kDim>::encode(curve, 0);
      const double rank = query.rank(IndexKey<kDim>(bytes), wanted);
      const double exact = least_distance(relation, curve, pair.b);
      REQUIRE(rank >= 0 && rank <= exact, relation, row, rank, exact);
      line = bulk.one_in(2) ? pair.lines.a : pair.lines.b;
      std::swap(line[bulk.below(line.size())], line[bulk.below(line.size())]);
    }
  };
  for_all_pairs({80, 20, 2}, property, row_and_query);
}

TEST(IndexQuery, AWantedRowsRankIsNearItsDistance) {
  const auto property = [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    auto [relation, exact, bytes, key, query] = RowSearch(pair, choices);
    const std::string query_bytes = IndexKey<kDim>::encode(pair.b, 0);
    const double error = key.sketch_error() + 2 * IndexKey<kDim>(query_bytes).sketch_error();
    // The first row that could be the query itself may be left to the recheck.
    query.rank(key, 2);
    const double rank = query.rank(key, 2);
    REQUIRE(rank >= 0.97 * exact - 2.51 * error - 1e-9, relation, rank, exact, error);
  };
  for_all_pairs({500, 300, 30}, property, plain_pair);
}

TEST(IndexQuery, TheSketchSettlesAllButANarrowBand) {
  const auto property = [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    auto [relation, exact, bytes, key, query] = RowSearch(pair, choices);
    // A long query is simplified too, at least as finely as a row.
    const std::string query_bytes = IndexKey<kDim>::encode(pair.b, 0);
    const double band =
        2.01 * key.sketch_error() + 4 * IndexKey<kDim>(query_bytes).sketch_error() + 1e-9;
    // The first row that could be the query itself may be left to the recheck.
    REQUIRE(query.test(key, exact, exact) != Candidacy::kNo, relation, exact);
    REQUIRE(query.test(key, exact + band, exact + band) == Candidacy::kYes, relation, exact, band);
    REQUIRE(exact < band || query.test(key, exact - band, exact - band) == Candidacy::kNo, relation,
            exact, band);
  };
  for_all_pairs({500, 300, 30}, property, plain_pair);
}

TEST(IndexQuery, RowsThatFloatsCannotTellApart) {
  for (const double x : {1e9, 1e37, 1e39, 1e59}) {
    const Polyline row = {{x, 0}, {x, 1}};
    const Curve<2> neighbour = curve_of({{next_up(x), 0}, {next_up(x), 1}});
    const std::string bytes = IndexKey<2>::encode(curve_of(row), 0);
    const double gap = next_up(x) - x;
    IndexQuery<2> query(neighbour, CurveRelation::kWithin);
    EXPECT_NE(query.test(IndexKey<2>(bytes), gap, gap), Candidacy::kNo) << x;
    EXPECT_NE(query.test(IndexKey<2>(bytes), next_down(gap), next_down(gap)), Candidacy::kYes) << x;
  }
}

}  // namespace
}  // namespace frechet::test
