// Properties, checked and shrunk by RapidCheck. Only property.cpp includes it: it compiles slowly.
#pragma once

#include <functional>

#include "support/curves.h"
#include "support/generators.h"
#include "support/require.h"

namespace frechet::test {

// Fails the current test if the property throws. RapidCheck's max_success, 100 by default, scales
// the number of cases.
void for_all(int cases, const std::function<void(Choices&)>& property);

using PairGenerator = PolylinePair (*)(Choices&, int dimensions, Length);

// How many pairs of each length to try.
struct Cases {
  int short_pairs;
  int medium_pairs;
  int long_pairs;
};

// Alternates at random between 2 and 3 dimensions, and shows the pair on failure.
void for_all_polylines(Cases cases, PairGenerator generate,
                       const std::function<void(const PolylinePair&, int, Choices&)>& property);

// `property` takes a CurvePair of either dimension, and the source of any further choices.
template <class Property>
void for_all_pairs(Cases cases, const Property& property, PairGenerator generate = any_pair) {
  for_all_polylines(
      cases, generate, [&](const PolylinePair& lines, int dimensions, Choices& choices) {
        with_curves(lines, dimensions, [&](const auto& pair) { property(pair, choices); });
      });
}

}  // namespace frechet::test
