// Simplifies lines by recursive Douglas–Peucker, and carries their weights over to the chords.
#include "kernel/index/summary.h"

#include "kernel/simplify/chord.h"

namespace frechet {
namespace {

// The tolerance, as a share of the distance. A finer one leaves fewer pairs in doubt, but gives
// every search more segments. A coverage, which needs weights, is mostly in doubt for other
// reasons.
constexpr double kTolerance = 1.0 / 20;
constexpr double kToleranceWithWeights = 1.0 / 10;
// Below this depth chords are halved, so that lopsided splits cannot take quadratic time.
constexpr int kDeepestFreeSplit = 24;
// A chord is first measured at about this many vertices, which is enough to split most.
constexpr int kSamples = 12;

// Appends the vertices after `from`, up to `to`, that are kept. Returns the largest squared stray.
template <int Dim>
double keep_vertices(const Curve<Dim>& curve, int from, int to, double squared_tolerance, int depth,
                     std::vector<int>& kept) {
  const int stride = std::max((to - from) / kSamples, 1);
  Chord chord = measure_chord<Dim>(curve, from, to, curve[from], curve[to], stride);
  if (stride > 1 && chord.squared_stray <= squared_tolerance)
    chord = measure_chord<Dim>(curve, from, to, curve[from], curve[to]);
  if (chord.squared_stray <= squared_tolerance) {
    kept.push_back(to);
    return chord.squared_stray;
  }
  const int split = depth < kDeepestFreeSplit ? chord.worst_vertex : from + (to - from) / 2;
  const double first = keep_vertices(curve, from, split, squared_tolerance, depth + 1, kept);
  return std::max(first, keep_vertices(curve, split, to, squared_tolerance, depth + 1, kept));
}

// Pairs the knots with points of the chords as measure_chord() does. Between two knots, both the
// weight and the paired point move evenly, so the deviation is largest at a knot.
template <int Dim>
std::vector<typename Summary<Dim>::Weight> weights_of_chords(const Curve<Dim>& curve,
                                                             const std::vector<int>& kept,
                                                             const Weights<Dim>& weights) {
  std::vector<typename Summary<Dim>::Weight> result;
  result.reserve(kept.size());
  auto knot = weights.knots().begin();
  for (size_t k = 0; k + 1 < kept.size(); ++k) {
    const int to = kept[k + 1];
    const auto end = std::find_if(knot, weights.knots().end(),
                                  [&](const auto& later) { return later.at.vertex == to; });
    const double before = knot->weight;
    const Point<Dim>& start = curve[kept[k]];
    const Point<Dim> direction = difference(curve[to], start);
    const double squared_length = squared_norm(direction);
    const double scale = squared_length > DBL_MIN ? 1 / squared_length : 0;
    double deviation = 0;
    double next = 0;
    for (int vertex = kept[k]; vertex < to; ++vertex) {
      const double fraction = next;
      const double along = dot(difference(curve[vertex + 1], start), direction) * scale;
      next = vertex + 1 == to ? 1 : std::max(fraction, std::min(along, 1.0));
      for (; knot->at.vertex == vertex; ++knot) {
        const double paired = fraction + knot->at.fraction * (next - fraction);
        deviation =
            std::max(deviation, std::abs(knot->weight - before - paired * (end->weight - before)));
      }
    }
    result.push_back({before, deviation});
    poll_interrupt(to - kept[k]);
  }
  result.push_back({weights.total(), 0});
  return result;
}

}  // namespace

template <int Dim>
Summary<Dim>::Summary(const Lines<Dim>& lines, double distance, const Weights<Dim>* given_weights)
    : box(lines.curve().box()), may_have_rings(lines.has_rings()) {
  const Curve<Dim>& curve = lines.curve();
  const double tolerance = std::min(distance, kMaxDistance) *
                           (given_weights == nullptr ? kTolerance : kToleranceWithWeights);
  std::vector<int> kept;
  double squared_stray = 0;
  for (int line = 0; line < lines.count(); ++line) {
    kept.push_back(lines.first(line));
    squared_stray = std::max(
        squared_stray,
        keep_vertices(curve, lines.first(line), lines.last(line), tolerance * tolerance, 0, kept));
    if (lines.count() == 1) break;
    bridges.resize(kept.size());
    bridges.back() = true;
  }
  error = stray_at_most(squared_stray, box);
  vertices.reserve(kept.size());
  for (const int vertex : kept) vertices.push_back(curve[vertex]);
  if (given_weights != nullptr) weights = weights_of_chords(curve, kept, *given_weights);
}

template struct Summary<2>;
template struct Summary<3>;

}  // namespace frechet
