// Random cases for shared paths, and true spans to judge them by.
#include "support/sharing.h"
#include "unit/locations.h"

namespace frechet::test {
namespace {

double apart(const Vertex& p, const Vertex& q) {
  return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

std::vector<int> cut(Choices& choices, Polyline& line) {
  if (line.size() == 1) line.push_back(line[0]);
  const int size = static_cast<int>(line.size());
  std::vector<int> firsts = {0};
  while (size - firsts.back() >= 4 && choices.one_in(3)) {
    firsts.push_back(choices.between(firsts.back() + 2, size - 2));
  }
  firsts.push_back(size);
  return firsts;
}

// Makes rings of some of the lines, each begun at any of its vertices.
void close_some(Choices& choices, Polyline& all, std::vector<int>& firsts) {
  Polyline result;
  for (size_t k = 0; k + 1 < firsts.size(); ++k) {
    Polyline line(all.begin() + firsts[k], all.begin() + firsts[k + 1]);
    if (!choices.one_in(3)) {
      std::rotate(line.begin(), line.begin() + choices.below(static_cast<int>(line.size())),
                  line.end());
      line.push_back(line.front());
    }
    firsts[k] = static_cast<int>(result.size());
    result.insert(result.end(), line.begin(), line.end());
  }
  firsts.back() = static_cast<int>(result.size());
  all = std::move(result);
}

}  // namespace

double span_of(const Polyline& line) {
  double span = 0;
  for (size_t j = 0; j < line.size(); ++j) {
    for (size_t k = 0; k < j; ++k) span = std::max(span, apart(line[j], line[k]));
  }
  return span;
}

SharingCase sharing_case(Choices& choices, PolylinePair pair) {
  if (choices.one_in(4)) pair.b = reversed(pair.b);
  const double critical = subcurve_distance(curve_of(pair.b), curve_of(pair.a));
  const std::vector<double> ties = distances_around(choices, pair, critical);
  double distance = choices.one_in(2) ? span_of(pair.a) * choices.real(0.01, 0.3)
                                      : ties[choices.below(static_cast<int>(ties.size()))];
  distance = distance > 0 ? std::min(distance, kMaxDistance) : 1;
  Sharing sharing = Sharing::by_default(distance, !choices.one_in(3));
  if (choices.one_in(2)) {
    sharing.whole_lines = false;
    // Up to twice the distance, a contrary line rightly gives a row for each such step.
    const double least = distance < 0.01 * span_of(pair.a) ? 3 : 0;
    sharing.min_span =
        distance * std::max(least, choices.pick({0.0, 0.001, 0.1, 1.0, 2.0, 3.0, 8.0}));
  }
  std::vector<int> a_firsts = cut(choices, pair.a);
  std::vector<int> b_firsts = cut(choices, pair.b);
  if (choices.one_in(3)) close_some(choices, pair.a, a_firsts);
  if (choices.one_in(3)) close_some(choices, pair.b, b_firsts);
  return {std::move(pair), std::move(a_firsts), std::move(b_firsts), sharing};
}

SharingCase on_earth(Choices& choices, SharingCase plane) {
  constexpr double kRadius = 6.371e6;
  const double longitude = choices.real(-M_PI, M_PI);
  const double latitude = choices.one_in(8) ? M_PI / 2 : choices.real(-1.5, 1.5);
  for (Polyline* line : {&plane.pair.a, &plane.pair.b}) {
    for (Vertex& vertex : *line) {
      const double out = kRadius * std::cos(latitude) - vertex[1] * std::sin(latitude);
      vertex = {out * std::cos(longitude) - vertex[0] * std::sin(longitude),
                out * std::sin(longitude) + vertex[0] * std::cos(longitude),
                kRadius * std::sin(latitude) + vertex[1] * std::cos(latitude)};
    }
  }
  return plane;
}

std::optional<Location> true_span_end(const Polyline& line, const Location& from,
                                      const Location& to, double span) {
  Polyline behind = {vertex_at(line, from)};
  const auto suffices = [&](const Location& at) {
    const Vertex point = vertex_at(line, at);
    return std::any_of(behind.begin(), behind.end(),
                       [&](const Vertex& other) { return apart(point, other) >= span; });
  };
  for (Location at = from; !(at == to);) {
    const Location next = from < to ? std::min(Location{at.vertex + 1, 0}, to)
                                    : std::max(Location{at.ceiling() - 1, 0}, to);
    if (suffices(next)) {
      const int segment = std::min(at.vertex, next.vertex);
      double near = at.vertex - segment + at.fraction;
      double far = next.vertex - segment + next.fraction;
      for (int round = 0; round < 54; ++round) {
        const double middle = (near + far) / 2;
        (suffices(Location::on_segment(segment, middle)) ? far : near) = middle;
      }
      return Location::on_segment(segment, far);
    }
    behind.push_back(vertex_at(line, at = next));
  }
  return std::nullopt;
}

}  // namespace frechet::test
