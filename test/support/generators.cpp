#include "support/generators.h"

#include <algorithm>
#include <cmath>

#include "support/require.h"

namespace frechet::test {
namespace {

constexpr double kLargestCoordinate = 1e60;

int size_of(const Polyline& line) { return static_cast<int>(line.size()); }

int segment_count(Choices& choices, Length length) {
  if (length == Length::kShort) return choices.below(12);
  const int level = length == Length::kMedium ? 64 : 512;
  return choices.one_in(2) ? level + choices.between(-2, 2)
                           : choices.between(level / 5, level + 40);
}

template <class Coordinate>
Vertex make_vertex(int dimensions, const Coordinate& coordinate) {
  Vertex vertex{};
  for (int d = 0; d < dimensions; ++d) vertex[d] = coordinate(d);
  return vertex;
}

Polyline on_grid(Choices& choices, int dimensions, int segments, int width) {
  Polyline line(segments + 1);
  for (Vertex& vertex : line) {
    vertex = make_vertex(dimensions, [&](int) { return choices.below(width); });
  }
  return line;
}

// Goes back and forth along a direction of whole length, with a drift.
Polyline collinear(Choices& choices, int dimensions, int segments) {
  const Vertex direction = dimensions == 2 ? Vertex{3, 4, 0} : Vertex{2, 3, 6};
  Polyline line;
  for (int k = 0; k <= segments; ++k) {
    const int position = 12 * k / std::max(segments, 1) + choices.below(6);
    line.push_back(make_vertex(dimensions, [&](int d) { return position * direction[d]; }));
  }
  return line;
}

Polyline lattice_walk(Choices& choices, int dimensions, int segments) {
  Polyline line(1);
  while (size_of(line) <= segments) {
    const Vertex last = line.back();
    line.push_back(
        make_vertex(dimensions, [&](int d) { return last[d] + choices.between(-2, 3); }));
  }
  return line;
}

// Follows a curve on a lattice, skipping, repeating and revisiting its vertices.
Polyline imitation(Choices& choices, int dimensions, const Polyline& model) {
  const int stray = choices.below(3);
  Polyline line;
  for (int k = 0, left = 2 * size_of(model); k < size_of(model) && left > 0; --left) {
    line.push_back(
        make_vertex(dimensions, [&](int d) { return model[k][d] + choices.below(stray + 1); }));
    k = std::max(k + choices.pick({1, 1, 1, 1, 1, 2, 2, 3, 0, -1, -2}), 0);
  }
  line.push_back(model.back());
  return line;
}

Polyline laps(int dimensions, int count) {
  Polyline line;
  for (int k = 0; k <= 12 * count; ++k) {
    const double angle = k * M_PI / 6;
    line.push_back({5 * std::cos(angle), 5 * std::sin(angle), dimensions == 3 ? 0.01 * k : 0});
  }
  return line;
}

PolylinePair shapes(Choices& choices, int dimensions, Length length) {
  const int n = segment_count(choices, length);
  const int m = segment_count(choices, choices.one_in(6) ? Length::kShort : length);
  SeededChoices bulk(choices);
  Choices& detail = length == Length::kShort ? choices : bulk;
  // The first two kinds fill the whole diagram, which takes the judge too long on long curves.
  switch (choices.between(length == Length::kLong ? 2 : 0, 6)) {
    case 0: {
      const int width = choices.between(2, 9);
      return {on_grid(detail, dimensions, n, width), on_grid(detail, dimensions, m, width)};
    }
    case 1:
      return {collinear(detail, dimensions, n), collinear(detail, dimensions, m)};
    case 2:
    case 3: {
      const Polyline walk = lattice_walk(detail, dimensions, n);
      return {walk, choices.one_in(12) ? walk : imitation(detail, dimensions, walk)};
    }
    default: {
      const Polyline path = length != Length::kLong && choices.one_in(4)
                                ? laps(dimensions, choices.between(1, 3))
                                : route(bulk, dimensions, n / choices.pick({1, 4}) + 1);
      const double noise = choices.pick({0.0, 0.01, 0.3, 1.5});
      return {recording(bulk, dimensions, path, n, noise),
              recording(bulk, dimensions, path, m, noise)};
    }
  }
}

void repeat_vertex(Choices& choices, Polyline& line, int copies) {
  const auto at = line.begin() + choices.below(size_of(line));
  line.insert(at, copies, Vertex(*at));
}

void cut_ends(Choices& choices, Polyline& line) {
  line.erase(line.begin(), line.begin() + choices.below(size_of(line) / 2 + 1));
  line.resize(line.size() - choices.below(size_of(line) / 2 + 1));
}

template <class Change>
void change_vertices(PolylinePair& pair, const Change& change) {
  for (Polyline* line : {&pair.a, &pair.b}) {
    for (Vertex& vertex : *line) change(vertex);
  }
}

template <class Change>
void change_coordinates(PolylinePair& pair, int dimensions, const Change& change) {
  change_vertices(pair, [&](Vertex& vertex) {
    vertex = make_vertex(dimensions, [&](int d) {
      return std::clamp(change(vertex[d], d), -kLargestCoordinate, kLargestCoordinate);
    });
  });
}

// Often near where a value, its square or its fourth power underflows, or where floats end.
double any_scale(Choices& choices) {
  const int exponent =
      choices.one_in(3) ? choices.between(-1074, 195)
                        : choices.pick({0, 192, 122, -135, -262, -400, -505, -535, -1025, -1070}) +
                              choices.between(-4, 4);
  return std::ldexp(choices.pick({1.0, -1.0, 0.7}), exponent);
}

void distort(Choices& choices, int dimensions, Length length, PolylinePair& pair) {
  SeededChoices bulk(choices);
  // Mixed scales make the judge's integers thousands of bits long.
  switch (choices.below(length == Length::kShort ? 7 : 5)) {
    case 0: {
      const Vertex offset = make_vertex(dimensions, [&](int) {
        return choices.pick({0.1, 5e5, -4.4e6, 0x1p26, 1e9, -1e12, 0x1p50, 0x1p53});
      });
      return change_coordinates(pair, dimensions, [&](double x, int d) { return x + offset[d]; });
    }
    case 1:
    case 2: {
      double scale = any_scale(choices);
      // Where fourth powers underflow, every predicate takes its slow stages.
      const bool affordable = std::abs(scale) > 0x1p-150 || length == Length::kShort ||
                              (length == Length::kMedium && choices.one_in(10));
      if (!affordable || choices.one_in(4)) scale = 0.1;
      return change_coordinates(pair, dimensions, [&](double x, int) { return x * scale; });
    }
    case 3:
      // Turns exact ties into near ones.
      return change_vertices(pair, [angle = choices.real(0, 7)](Vertex& v) {
        v = {v[0] * std::cos(angle) - v[1] * std::sin(angle),
             v[0] * std::sin(angle) + v[1] * std::cos(angle), v[2]};
      });
    case 4:
      return change_coordinates(pair, dimensions, [&](double x, int) {
        return x == 0 && length != Length::kShort ? -x : nudged(x, bulk.pick({0, 0, 1, -1}));
      });
    case 5: {
      const Vertex scale = make_vertex(dimensions, [&](int) { return any_scale(choices); });
      return change_coordinates(pair, dimensions, [&](double x, int d) { return x * scale[d]; });
    }
    default: {
      const std::array<double, 3> scales = {1, any_scale(choices), any_scale(choices)};
      return change_coordinates(pair, dimensions,
                                [&](double x, int) { return x * scales[bulk.below(3)]; });
    }
  }
}

}  // namespace

Polyline route(Choices& choices, int dimensions, int segments) {
  Polyline line(1);
  double heading = choices.real(0, 7);
  double turn = 0;
  while (size_of(line) <= segments) {
    turn = 0.8 * turn + choices.real(-0.15, 0.15);
    heading += choices.one_in(50) ? 3 : turn;
    const Vertex step = {std::cos(heading), std::sin(heading), turn};
    line.push_back(make_vertex(dimensions, [&](int d) { return line.back()[d] + step[d]; }));
  }
  return line;
}

Polyline recording(Choices& choices, int dimensions, const Polyline& route, int segments,
                   double noise) {
  std::vector<double> positions(segments + 1);
  for (int k = 1; k <= segments; ++k) positions[k] = positions[k - 1] + choices.real(0.01, 1);
  const int last = size_of(route) - 1;
  Polyline line;
  for (const double unscaled : positions) {
    const double position = segments == 0 ? 0 : unscaled / positions.back() * last;
    const int k = std::min(static_cast<int>(position), last - 1);
    line.push_back(make_vertex(dimensions, [&](int d) {
      return route[k][d] + (position - k) * (route[k + 1][d] - route[k][d]) +
             choices.real(-noise, noise);
    }));
  }
  return line;
}

PolylinePair plain_pair(Choices& choices, int dimensions, Length length) {
  PolylinePair pair = shapes(choices, dimensions, length);
  if (length != Length::kLong && choices.one_in(6)) cut_ends(choices, pair.b);
  // Otherwise the ends alone would set most distances.
  if (choices.one_in(2)) {
    pair.b.front() = pair.a.front();
    pair.b.back() = pair.a.back();
  }
  for (Polyline* line : {&pair.a, &pair.b}) {
    if (!choices.one_in(5)) continue;
    repeat_vertex(choices, *line, choices.between(1, length == Length::kShort ? 2 : 20));
  }
  if (choices.one_in(4)) std::swap(pair.a, pair.b);
  return pair;
}

PolylinePair any_pair(Choices& choices, int dimensions, Length length) {
  PolylinePair pair = plain_pair(choices, dimensions, length);
  for (int left = choices.pick({0, 0, 1, 1, 2}); left > 0; --left) {
    distort(choices, dimensions, length, pair);
  }
  return pair;
}

PolylinePair fuzzed_pair(Choices& choices, int dimensions) {
  const int width = choices.pick({3, 8, 256});
  const int most = choices.one_in(32) ? 80 : 12;
  PolylinePair pair;
  for (Polyline* line : {&pair.a, &pair.b}) {
    *line = on_grid(choices, dimensions, choices.below(most), width);
  }
  for (int left = choices.pick({0, 0, 1, 2}); left > 0; --left) {
    distort(choices, dimensions, most > 12 ? Length::kMedium : Length::kShort, pair);
  }
  return pair;
}

std::vector<double> distances_around(Choices& choices, const PolylinePair& pair, double critical) {
  const int i = choices.below(size_of(pair.a));
  const int j =
      std::min(i * size_of(pair.b) / size_of(pair.a) + choices.below(3), size_of(pair.b) - 1);
  const Vertex& p = pair.a[i];
  const Vertex& q = pair.b[j];
  return {critical,
          std::max(nudged(critical, -1), 0.0),
          nudged(critical, 1),
          std::hypot(std::hypot(p[0] - q[0], p[1] - q[1]), p[2] - q[2]),
          critical * choices.pick({0.99, 0.9, 0.5, 0.0, 1 - 1e-9}),
          critical * choices.pick({1.01, 1.2, 2.0, 10.0, 1e3, 1 + 1e-9})};
}

double nudged(double value, int steps) {
  for (int k = 0; k < std::abs(steps); ++k) value = std::nextafter(value, steps * HUGE_VAL);
  return value;
}

std::string describe(const PolylinePair& pair) {
  std::string text;
  for (const Polyline* line : {&pair.a, &pair.b}) {
    text += line == &pair.a ? "a = {" : "b = {";
    for (const Vertex& v : *line) {
      text += "{" + exact_text(v[0]) + ", " + exact_text(v[1]) + ", " + exact_text(v[2]) + "}, ";
    }
    text.replace(text.size() - 2, 2, "}\n");
  }
  return text;
}

}  // namespace frechet::test
