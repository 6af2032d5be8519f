// This is the variant of Douglas–Peucker with a priority queue: it always splits the chord that
// strays most, at its worst vertex. Strays are measured in order along the chord (chord.h), so a
// curve that doubles back on itself keeps its turning points.
#include "kernel/simplify/douglas_peucker.h"

#include "kernel/simplify/chord.h"

namespace frechet {
namespace {

// Which vertices of a chord are measured.
enum class Measured { kSample, kAll };

}  // namespace

template <int Dim>
std::vector<int> douglas_peucker(const Curve<Dim>& curve, int limit, int sampled) {
  constexpr int kSamples = 16;
  std::vector<int> kept = {0, curve.last()};
  const auto measure = [&](int from, int to, Measured measured) {
    const int stride = measured == Measured::kSample ? std::max((to - from) / kSamples, 1) : 1;
    return measure_chord<Dim>(curve, from, to, curve[from], curve[to], stride);
  };
  std::vector<Chord> heap = {
      measure(0, curve.last(), sampled > 0 ? Measured::kSample : Measured::kAll)};
  const auto split_until = [&](int count, Measured measured) {
    while (static_cast<int>(kept.size()) < count && heap.front().squared_stray > 0) {
      std::pop_heap(heap.begin(), heap.end());
      const Chord worst = heap.back();
      kept.push_back(worst.worst_vertex);
      heap.back() = measure(worst.from, worst.worst_vertex, measured);
      std::push_heap(heap.begin(), heap.end());
      heap.push_back(measure(worst.worst_vertex, worst.to, measured));
      std::push_heap(heap.begin(), heap.end());
    }
  };
  if (sampled > 0) {
    split_until(sampled, Measured::kSample);
    // The remaining splits catch what the samples missed.
    for (Chord& chord : heap) chord = measure(chord.from, chord.to, Measured::kAll);
    std::make_heap(heap.begin(), heap.end());
  }
  split_until(limit, Measured::kAll);
  std::sort(kept.begin(), kept.end());
  return kept;
}

template <int Dim>
double simplification_error(const Curve<Dim>& curve, const std::vector<int>& kept,
                            const std::vector<Point<Dim>>& stand_ins) {
  double squared = 0;
  Box<Dim> all = curve.box();
  for (size_t k = 0; k < kept.size(); ++k) {
    all.extend(Box<Dim>::around(stand_ins[k]));
    squared = std::max(squared, squared_distance(curve[kept[k]], stand_ins[k]));
    if (k == 0) continue;
    squared = std::max(
        squared, measure_chord<Dim>(curve, kept[k - 1], kept[k], stand_ins[k - 1], stand_ins[k])
                     .squared_stray);
  }
  return stray_at_most(squared, all);
}

template <int Dim>
std::pair<Curve<Dim>, double> simplified_with_error(const Curve<Dim>& curve, int limit) {
  const std::vector<int> kept = douglas_peucker(curve, limit, limit / 2);
  std::vector<Point<Dim>> vertices;
  vertices.reserve(kept.size());
  for (const int vertex : kept) vertices.push_back(curve[vertex]);
  const double error = simplification_error<Dim>(curve, kept, vertices);
  return {Curve<Dim>(std::move(vertices)), error};
}

template std::pair<Curve<2>, double> simplified_with_error(const Curve<2>&, int);
template std::pair<Curve<3>, double> simplified_with_error(const Curve<3>&, int);
template std::vector<int> douglas_peucker(const Curve<2>&, int, int);
template std::vector<int> douglas_peucker(const Curve<3>&, int, int);
template double simplification_error<2>(const Curve<2>&, const std::vector<int>&,
                                        const std::vector<Point<2>>&);
template double simplification_error<3>(const Curve<3>&, const std::vector<int>&,
                                        const std::vector<Point<3>>&);

}  // namespace frechet
