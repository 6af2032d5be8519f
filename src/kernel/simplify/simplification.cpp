// Simplifies by taking long shortcuts, which are found by doubling and bisection.
//
// A *shortcut* is an edge between two vertices that is within the tolerance of the part that it
// skips. The traversals of consecutive shortcuts join into one of the whole curve.
//
// A limit on time adds only a test of each skipped vertex alone: the shortcut must pass it within
// the vertex's window of time. For take any traversal within the tolerance, and clamp each vertex's
// partner to that window. The partners stay in order, because the windows are in order. Each stays
// in its disc, because the disc meets the shortcut in one interval, which reaches the window.
#include "kernel/simplify/simplification.h"

#include <numeric>

#include "kernel/base/location.h"
#include "kernel/decide/within.h"
#include "kernel/exact/predicates.h"
#include "kernel/exact/timed_edge.h"
#include "kernel/simplify/chord.h"

namespace frechet {
namespace {

// Whether the disc around `center` misses the segment.
template <int Dim>
bool misses(const Point<Dim>& center, const Point<Dim>& start, const Point<Dim>& end,
            const Radius& radius) {
  using Tests = Predicates<Dim>;
  return !Tests::points_within(center, start, radius) &&
         !Tests::points_within(center, end, radius) &&
         (start == end || !Tests::disc_cuts_segment(center, start, end, radius));
}

// The exact test of a shortcut. Every skipped vertex's disc must meet the segment, and no disc may
// be left before an earlier one is entered.
template <int Dim>
bool meets_discs_in_order(const Curve<Dim>& curve, int from, int to, const Radius& radius) {
  using Tests = Predicates<Dim>;
  const Point<Dim>& start = curve[from];
  const Point<Dim>& end = curve[to];
  const Point<Dim>* entered_last = nullptr;
  for (int vertex = from + 1; vertex < to; ++vertex) {
    poll_interrupt(8);
    const Point<Dim>& center = curve[vertex];
    const auto is_before_entry = [&](Root root) {
      return entered_last != nullptr &&
             Tests::compare_roots(start, end, center, root, *entered_last, Root::kEntry,
                                  radius.value) < 0;
    };
    if (misses<Dim>(center, start, end, radius)) return false;
    if (!Tests::points_within(center, start, radius) && !is_before_entry(Root::kEntry)) {
      entered_last = &center;
    } else if (!Tests::points_within(center, end, radius) && is_before_entry(Root::kExit)) {
      return false;
    }
  }
  return true;
}

// Gives the same answer, but tries cheaper tests first. Only ties, and curves that double back, get
// as far as the last one.
template <int Dim>
bool is_shortcut(const Curve<Dim>& curve, int from, int to, const Radius& radius) {
  const Point<Dim>& start = curve[from];
  const Point<Dim>& end = curve[to];
  if (misses<Dim>(curve[(from + to) / 2], start, end, radius)) return false;
  const Chord chord = measure_chord<Dim>(curve, from, to, start, end);
  return stray_at_most(chord.squared_stray, curve.box()) <= radius.value ||
         (!misses<Dim>(curve[chord.worst_vertex], start, end, radius) &&
          meets_discs_in_order(curve, from, to, radius));
}

// On the ellipsoid, a long shortcut would itself be split into pieces. It is first tried as a
// straight chord, allowing for its sag, and is split only if that leaves the answer open.
bool is_shortcut_on_globe(const Curve<3>& curve, int from, int to, const Radius& radius) try {
  if (!is_long_edge(curve[from], curve[to])) return is_shortcut(curve, from, to, radius);
  const std::vector<Point<3>> ends = {curve[from], curve[to]};
  const LongEdges edge(ends);
  const double sag = edge.sag(edge.most_halvings());
  if (!is_shortcut(curve, from, to, Radius(widened(radius.value, sag)))) return false;
  if (sag < radius.value && is_shortcut(curve, from, to, Radius(narrowed(radius.value, sag)))) {
    return true;
  }
  return within(Curve<3>(edge.split(ends, 0)), Curve<3>(&curve[from], to - from + 1), radius.value);
} catch (const GlobeFault&) {
  return false;
}

// Whether a shortcut passes each skipped vertex in time. If it takes no time, they share its time.
template <int Dim>
bool keeps_time(const Curve<Dim>& curve, int from, int to, const Radius& radius,
                const TimeLimit& limit) {
  const double* times = limit.times;
  if (limit.seconds == kInfinity || times[from] == times[to]) return true;
  const TimedEdge<Dim> shortcut({curve[from], times[from]}, {curve[to], times[to]});
  for (int vertex = from + 1; vertex < to; ++vertex) {
    if (!shortcut.passes({curve[vertex], times[vertex]}, radius, limit.seconds)) return false;
    poll_interrupt(8);
  }
  return true;
}

// The same on the ellipsoid, for a shortcut that is_shortcut_on_globe() has accepted. A long one is
// walked piece by piece, with time counted in pieces. No vertex needs an earlier piece than the
// first that passes the vertex before it, so the walk never goes back.
bool keeps_time_on_globe(const Curve<3>& curve, int from, int to, const Radius& radius,
                         const TimeLimit& limit) {
  if (limit.seconds == kInfinity || !is_long_edge(curve[from], curve[to])) {
    return keeps_time(curve, from, to, radius, limit);
  }
  // Halving first keeps the difference of any two times finite.
  const auto half_elapsed = [&](int vertex) {
    return limit.times[vertex] / 2 - limit.times[from] / 2;
  };
  if (half_elapsed(to) <= limit.seconds / 2) return true;
  const std::vector<Point<3>> ends = {curve[from], curve[to]};
  const std::vector<Point<3>> path = LongEdges(ends).split(ends, 0);
  const int pieces = static_cast<int>(path.size()) - 1;
  const double window = limit.seconds / 2 / half_elapsed(to) * pieces;
  int piece = 0;
  for (int vertex = from + 1; vertex < to; ++vertex) {
    const double time = half_elapsed(vertex) / half_elapsed(to) * pieces;
    for (;; ++piece) {
      poll_interrupt(16);
      if (piece == pieces || piece > time + window) return false;
      if (piece + 1 < time - window) continue;
      const TimedEdge<3> edge({path[piece], piece + 0.0}, {path[piece + 1], piece + 1.0});
      if (edge.passes({curve[vertex], time}, radius, window)) break;
    }
  }
  return true;
}

// Returns a time for each vertex of the fully split curve, from those of the given vertices.
std::vector<double> times_of_pieces(const GlobeCurve& curve, const double* given) {
  // The size is asked for once, because it is counted over all long edges.
  const int size = curve.size();
  std::vector<double> times(size);
  for (int piece = 0; piece < size; ++piece) {
    const auto [vertex, fraction] = Location::at(curve.original_position(piece));
    const double before = given[vertex];
    const double after = fraction > 0 ? given[vertex + 1] : before;
    times[piece] = std::clamp((1 - fraction) * before + fraction * after, before, after);
    poll_interrupt(4);
  }
  return times;
}

// From each kept vertex, doubles the shortcut until it keeps failing, and bisects beyond the last
// success. One failure is not the end: a shortcut past a backtrack or a stop can be valid although
// one into it does not.
template <class Test>
std::vector<int> take_long_shortcuts(int last, const Test& is_allowed) {
  constexpr int kMostFailures = 2;
  std::vector<int> kept = {0};
  while (kept.back() < last) {
    const int from = kept.back();
    int good = from + 1;
    for (int to = good, failures = 0; to < last && failures < kMostFailures; ++failures) {
      to = std::min(2 * to - from, last);
      if (!is_allowed(from, to)) continue;
      good = to;
      failures = -1;
    }
    for (int bad = std::min(2 * good - from, last); bad - good > 1;) {
      const int to = (good + bad) / 2;
      (is_allowed(from, to) ? good : bad) = to;
    }
    kept.push_back(good);
    poll_interrupt(8);
  }
  return kept;
}

}  // namespace

template <int Dim>
std::vector<int> simplify_within(const Curve<Dim>& curve, double tolerance,
                                 const TimeLimit& limit) {
  const Radius radius(tolerance);
  return take_long_shortcuts(curve.size() - 1, [&](int from, int to) {
    return is_shortcut(curve, from, to, radius) && keeps_time(curve, from, to, radius, limit);
  });
}

std::vector<int> simplify_within(const GlobeCurve& curve, double metres, const TimeLimit& limit) {
  const Curve<3>& pieces = curve.on_ellipsoid();
  std::vector<int> given;
  for (int vertex = 0; vertex < pieces.size(); ++vertex) {
    if (curve.original_position(vertex) == static_cast<double>(given.size()))
      given.push_back(vertex);
    poll_interrupt(2);
  }
  const Radius radius(chord_of_arc(std::min(metres, kQuarterCircle)));
  const std::vector<double> times =
      limit.seconds < kInfinity ? times_of_pieces(curve, limit.times) : std::vector<double>();
  std::vector<int> kept =
      take_long_shortcuts(static_cast<int>(given.size()) - 1, [&](int from, int to) {
        return is_shortcut_on_globe(pieces, given[from], given[to], radius) &&
               keeps_time_on_globe(pieces, given[from], given[to], radius,
                                   {limit.seconds, times.data()});
      });
  // Fewer edges can make more pieces. A result with too many could not be compared.
  std::vector<Point<3>> vertices;
  for (const int vertex : kept) vertices.push_back(pieces[given[vertex]]);
  try {
    const LongEdges counted(vertices);
  } catch (const GlobeFault&) {
    kept.resize(given.size());
    std::iota(kept.begin(), kept.end(), 0);
  }
  return kept;
}

template std::vector<int> simplify_within(const Curve<2>&, double, const TimeLimit&);
template std::vector<int> simplify_within(const Curve<3>&, double, const TimeLimit&);

}  // namespace frechet
