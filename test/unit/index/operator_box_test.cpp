// PostGIS's box operators on keys, against their definitions on a small grid.
#include "kernel/index/operator_box.h"

#include <gtest/gtest.h>

#include "unit/property.h"

namespace frechet::test {
namespace {

OperatorBox<2> any_box(Choices& choices) {
  OperatorBox<2> box;
  for (int d = 0; d < 2; ++d) {
    box.low[d] = static_cast<float>(choices.below(3));
    box.high[d] = box.low[d] + static_cast<float>(choices.below(3));
  }
  return box;
}

// The grid points that a box covers, as bits.
unsigned cells(const OperatorBox<2>& box) {
  unsigned result = 0;
  for (auto x = static_cast<int>(box.low[0]); x <= static_cast<int>(box.high[0]); ++x) {
    for (auto y = static_cast<int>(box.low[1]); y <= static_cast<int>(box.high[1]); ++y) {
      result |= 1U << (5 * x + y);
    }
  }
  return result;
}

TEST(OperatorBox, ARowIsDecidedAndNoUnionHidesIt) {
  for_all(5000, [](Choices& choices) {
    const OperatorBox<2> row = any_box(choices);
    const OperatorBox<2> query = any_box(choices);
    const unsigned common = cells(row) & cells(query);
    OperatorBox<2> page = choices.one_in(4) ? row.of_empty() : any_box(choices);
    page.extend(row);
    for (const auto& [op, row_kinds] : {std::pair(BoxOperator::kOverlaps, common != 0),
                                        std::pair(BoxOperator::kSame, cells(row) == cells(query)),
                                        std::pair(BoxOperator::kContains, common == cells(query)),
                                        std::pair(BoxOperator::kWithin, common == cells(row))}) {
      REQUIRE(row.test(op, query) == (row_kinds ? Candidacy::kYes : Candidacy::kNo));
      REQUIRE(!row_kinds || page.test(op, query) == Candidacy::kMaybe);
      REQUIRE(row.unknown().test(op, query) == Candidacy::kMaybe);
      REQUIRE(row.test(op, query.unknown()) == Candidacy::kMaybe);
    }
  });
}

}  // namespace
}  // namespace frechet::test
