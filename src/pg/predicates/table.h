// The table of indexed predicates, and the codes by which query plans name them.
#pragma once

#include <variant>

#include "pg/predicates/closed_curves.h"
#include "pg/predicates/containment.h"
#include "pg/predicates/shared_paths.h"
#include "pg/predicates/whole_curves.h"

namespace frechet::pg {

using AnyPredicate = std::variant<const WholeCurves*, const TrackAsRow*, const RouteAsRow*,
                                  const SharedLines*, const ClosedCurves*>;

struct ListedPredicate {
  // The index decides the predicate.
  int32_t code;
  // The predicate stays in the plan as a filter. The index only narrows the search, and raises for
  // no row.
  int32_t prefilter_code;
  AnyPredicate predicate;
  // The same question when the call's second argument is the row.
  AnyPredicate mirror;

  // Calls visitor(predicate), with the predicate as its own type.
  template <class Visitor>
  auto visit(const Visitor& visitor) const {
    return std::visit([&](const auto* object) { return visitor(*object); }, predicate);
  }
};

// The codes are documented, so a released one never changes.
// clang-format off
inline constexpr ListedPredicate kPredicates[] = {
    {0,  4,  &kWithin,           &kWithin},
    {1,  5,  &kWithinUndirected, &kWithinUndirected},
    {2,  6,  &kContainsQuery,    &kInsideQuery},
    {3,  7,  &kInsideQuery,      &kContainsQuery},
    {8,  12, &kRowAlongQuery,    &kQueryAlongRow},
    {9,  13, &kQueryAlongRow,    &kRowAlongQuery},
    {10, 14, &kSimilar,          &kSimilar},
    {16, 20, &kWithinClosed,     &kWithinClosed},
};
// clang-format on

// Takes either of a predicate's codes. Null if there is none such.
inline const ListedPredicate* find_predicate(int32_t code) {
  for (const ListedPredicate& listed : kPredicates) {
    if (listed.code == code || listed.prefilter_code == code) return &listed;
  }
  return nullptr;
}

// Requires a predicate of the table.
inline const ListedPredicate& listing_of(const AnyPredicate& predicate) {
  return *std::find_if(
      std::begin(kPredicates), std::end(kPredicates),
      [&](const ListedPredicate& listed) { return listed.predicate == predicate; });
}

// The types that belong to a predicate in a space. `Predicate` may be a reference, as decltype
// gives.
template <class Predicate, class Space>
using TestOf = typename std::decay_t<Predicate>::template Test<Space>;
template <class Predicate, class Space>
using RowReadingOf = typename std::decay_t<Predicate>::template RowReading<Space>;
template <class Predicate, class Space>
using QueryReadingOf = typename std::decay_t<Predicate>::template QueryReading<Space>;

// Keys of version 1 do not tell polygons or lines with gaps from rows that no function takes. So a
// predicate that takes more than curves leaves those rows to the recheck, which skips the bad ones.
template <class Predicate>
constexpr bool kRecheckSkipsBadRows = std::decay_t<Predicate>::kRowKinds != kCurves;

}  // namespace frechet::pg
