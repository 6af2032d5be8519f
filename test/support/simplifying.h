// The guarantee of simplifying, for property tests and fuzzers.
#pragma once

#include <functional>

#include "kernel/simplify/simplification.h"
#include "support/choices.h"
#include "support/curves.h"

namespace frechet::test {

// Whether the line of some vertices is within the tolerance of all those from its first to its
// last.
using ShortcutJudge = std::function<bool(const std::vector<int>&)>;

// The result is within the tolerance, and none of its edges could reach one vertex further.
inline void check_kept(const std::vector<int>& kept, int last, const ShortcutJudge& is_within) {
  REQUIRE(kept.front() == 0 && kept.back() == last && is_within(kept));
  for (size_t k = 1; k < kept.size(); ++k) {
    REQUIRE(kept[k - 1] < kept[k], k);
    REQUIRE(kept[k] == last || !is_within({kept[k - 1], kept[k] + 1}), k);
  }
}

template <class Line>
Line picked(const Line& line, const std::vector<int>& kept) {
  Line result;
  for (const int vertex : kept) result.push_back(line[vertex]);
  return result;
}

template <class Line>
Line spanned(const Line& line, const std::vector<int>& kept) {
  return {line.begin() + kept.front(), line.begin() + kept.back() + 1};
}

// The ends of a shortcut whose distance makes a tie.
inline std::vector<int> any_shortcut(int last, Choices& choices) {
  const int from = choices.one_in(2) ? choices.between(0, last) : 0;
  return {from, last - choices.between(0, last - from)};
}

template <int Dim>
void check_simplifying(const Polyline& line, Choices& choices) {
  const int last = static_cast<int>(line.size()) - 1;
  const std::vector<int> ends = any_shortcut(last, choices);
  const double tie =
      distance(curve_of<Dim>(picked(line, ends)), curve_of<Dim>(spanned(line, ends)));
  for (const double tolerance : {tie, std::max(next_down(tie), 0.0), tie * choices.below(4) / 8}) {
    check_kept(simplify_within(curve_of<Dim>(line), tolerance), last, [&](const auto& kept) {
      const PolylinePair pair = {picked(line, kept), spanned(line, kept)};
      // The judge is quadratic.
      return last <= 24 ? naive::within(pair.a, pair.b, tolerance)
                        : within(curve_of<Dim>(pair.a), curve_of<Dim>(pair.b), tolerance);
    });
  }
}

// Lays the line on the globe, from metres to tens of kilometres across.
inline void check_simplifying_on_globe(const Polyline& line, Choices& choices) {
  const double scale =
      choices.pick({1e-5, 4e-3, 0.02, 0.3}) / std::max(curve_of<2>(line).box().magnitude(), 1e-300);
  const Point<2> origin = {choices.pick({0.0, 13.0, 180.0}), choices.pick({0.0, 52.0, -90.0})};
  std::vector<Point<2>> degrees;
  for (const Vertex& vertex : line) {
    degrees.push_back({std::remainder(origin[0] + scale * vertex[0], 360),
                       std::max(origin[1] + scale * vertex[1], -90.0)});
  }
  const auto on_globe = [](const std::vector<Point<2>>& part) {
    return GlobeCurve(part.data(), static_cast<int>(part.size()));
  };
  const int last = static_cast<int>(line.size()) - 1;
  const std::vector<int> ends = any_shortcut(last, choices);
  const double tie = measure_in_metres(on_globe(picked(degrees, ends)),
                                       on_globe(spanned(degrees, ends)), distance<3>);
  for (const double metres : {tie, std::max(next_down(tie), 0.0), tie * choices.below(4) / 8}) {
    check_kept(simplify_within(on_globe(degrees), metres), last, [&](const auto& kept) {
      return decide_in_metres(on_globe(picked(degrees, kept)), on_globe(spanned(degrees, kept)),
                              metres, within<3>);
    });
  }
}

}  // namespace frechet::test
