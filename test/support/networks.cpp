#include "support/networks.h"

#include "kernel/curve/stretch.h"
#include "support/curves.h"

namespace frechet::test {
namespace {

constexpr int kMostArcs = 5;

bool allows(const MatchingCase& given, Arc arc) {
  const EdgeRules& rules = given.edges[arc.edge()].rules;
  return arc.forward() ? rules.forward : rules.backward;
}

Polyline shape_of(const MatchingCase& given, Arc arc) {
  const Polyline& shape = given.edges[arc.edge()].shape;
  return arc.forward() ? shape : reversed(shape);
}

bool touch(const MatchingCase& given, Arc first, Arc second) {
  return shape_of(given, first).back() == shape_of(given, second).front();
}

bool join(const MatchingCase& given, Arc first, Arc second) {
  const auto& before = given.edges[first.edge()].rules.nodes;
  const auto& after = given.edges[second.edge()].rules.nodes;
  if (!before) return touch(given, first, second);
  return (*before)[first.forward() ? 1 : 0] == (*after)[second.forward() ? 0 : 1];
}

std::vector<Arc> arcs_after(const MatchingCase& given, const std::optional<Arc>& last) {
  std::vector<Arc> found;
  for (int index = 0; index < 2 * static_cast<int>(given.edges.size()); ++index) {
    const Arc arc = {index};
    if (allows(given, arc) && (!last || (join(given, *last, arc) && touch(given, *last, arc)))) {
      found.push_back(arc);
    }
  }
  return found;
}

// The least distance from the track to a part of any walk that continues `walk`, if under `least`.
template <int Dim>
void search_walks(const MatchingCase& given, const Curve<Dim>& track, const Polyline& walk,
                  const std::optional<Arc>& last, int arcs_left, double& least) {
  const std::vector<Arc> next = arcs_left > 0 ? arcs_after(given, last) : std::vector<Arc>{};
  if (next.empty() && last) {
    const Curve<Dim> whole = curve_of<Dim>(walk);
    if (contains(whole, track, least)) least = subcurve_distance(whole, track);
  }
  for (const Arc arc : next) {
    Polyline longer = walk;
    const Polyline shape = shape_of(given, arc);
    longer.insert(longer.end(), shape.begin(), shape.end());
    // Where many arcs meet, the walks are shorter.
    search_walks(given, track, longer, arc, arcs_left - (last && next.size() > 3 ? 2 : 1), least);
  }
}

template <int Dim>
Lines<Dim> lines_of(const std::vector<Polyline>& track) {
  std::vector<Point<Dim>> vertices;
  std::vector<int> firsts = {0};
  for (const Polyline& line : track) {
    for (const Vertex& vertex : line) vertices.push_back(point_of<Dim>(vertex));
    if (line.size() == 1) vertices.push_back(vertices.back());
    firsts.push_back(static_cast<int>(vertices.size()));
  }
  return {std::move(vertices), std::move(firsts)};
}

// A case as the matcher takes it.
template <int Dim>
struct PreparedCase {
  explicit PreparedCase(const MatchingCase& given)
      : lines(lines_of<Dim>(given.track)), track{lines} {
    for (const auto& [shape, rules] : given.edges) {
      const Curve<Dim> curve = curve_of<Dim>(shape);
      roads.add(curve, rules);
      magnitude = std::max(magnitude, curve.box().magnitude());
    }
    roads.connect();
    if (!given.times.empty()) track.time_of = [&given](int vertex) { return given.times[vertex]; };
  }

  Roads<Dim> roads;
  double magnitude = 0;
  Lines<Dim> lines;
  Track<Dim> track;
};

// Whether the walk is one unbroken line that is within the distance of the track.
template <int Dim>
bool is_within_as_a_whole(const Walk& legs, const PreparedCase<Dim>& prepared, double distance) {
  std::vector<Point<Dim>> vertices;
  for (const Leg& leg : legs) {
    const auto piece = prepared.roads.between(leg.arc, leg.from, leg.to);
    if (!vertices.empty() && (leg.starts_part || piece.front() != vertices.back())) return false;
    vertices.insert(vertices.end(), piece.begin(), piece.end());
  }
  return !legs.empty() && within(Curve<Dim>(vertices), prepared.lines.curve(), distance);
}

}  // namespace

MatchingCase matching_case(Choices& choices, int dimensions) {
  const bool on_grid = !choices.one_in(3);
  const double unit = choices.pick({1.0, 1e-5, 1000.0, 1e40, 1e-40});
  const double origin = unit * choices.pick({0.0, 6e6});
  const auto place = [&] {
    Vertex vertex{};
    for (int d = 0; d < dimensions; ++d) {
      vertex[d] = origin + unit * (on_grid ? choices.below(d < 2 ? 6 : 2) : choices.real(0, 5));
    }
    return vertex;
  };
  Polyline nodes(choices.between(1, 6));
  for (Vertex& node : nodes) node = place();

  MatchingCase given;
  const bool numbered = choices.one_in(2);
  given.edges.resize(choices.between(1, 6));
  for (auto& [shape, rules] : given.edges) {
    const int source = choices.below(static_cast<int>(nodes.size()));
    const int target = choices.below(static_cast<int>(nodes.size()));
    shape = {numbered && choices.one_in(8) ? place() : nodes[source]};
    while (shape.size() < 4 && choices.one_in(3)) {
      shape.push_back(choices.one_in(5) ? shape.back() : place());
    }
    shape.push_back(nodes[target]);
    rules = {choices.below(4), !choices.one_in(6), !choices.one_in(3), {}};
    if (numbered) rules.nodes = {source, target};
  }

  // A walk, sampled and disturbed.
  Polyline track;
  std::optional<Arc> last;
  for (int count = choices.between(0, 4); count > 0; --count) {
    const std::vector<Arc> next = arcs_after(given, last);
    if (next.empty()) break;
    last = next[choices.below(static_cast<int>(next.size()))];
    for (const Vertex& vertex : shape_of(given, *last)) {
      if (!track.empty() && choices.one_in(2))
        track.push_back(interpolate(track.back(), vertex, 0.5));
      if (!choices.one_in(4)) track.push_back(vertex);
    }
  }
  if (track.empty()) track.resize(choices.between(1, 5), place());
  const double noise = choices.pick({0.25, 0.0, 1.0});
  for (Vertex& vertex : track) {
    if (choices.one_in(3)) vertex = interpolate(vertex, place(), noise);
  }
  given.track = {track};
  if (choices.one_in(10)) given.track.push_back({place(), place()});
  // There is a spare time for a lone vertex, which is doubled.
  for (size_t k = choices.one_in(2) ? track.size() + 3 : 0; k > 0; --k) {
    given.times.push_back((given.times.empty() ? 0 : given.times.back()) +
                          (choices.one_in(30) ? choices.pick({-1.0, 1e300, std::nan("")})
                                              : choices.pick({1.0, 0.0, 100.0})));
  }
  return given;
}

template <int Dim>
Walk checked_match(const MatchingCase& given, double distance) {
  const PreparedCase<Dim> prepared(given);
  const auto& [roads, magnitude, lines, track] = prepared;
  const Walk legs = MapMatcher<Dim>(roads).match(track, distance);

  const double slack = (magnitude + lines.curve().box().magnitude() + distance) * 1e-12 + 1e-140;
  Location before;
  for (size_t k = 0; k < legs.size(); ++k) {
    const Leg& leg = legs[k];
    REQUIRE(allows(given, leg.arc), k);
    REQUIRE(0 <= leg.from && leg.from <= leg.to && leg.to <= roads.length(leg.arc), k, leg.from,
            leg.to);
    REQUIRE(!(leg.track.from < before) && !(leg.track.to < leg.track.from), k);
    REQUIRE(leg.track.to.position() <= lines.curve().last(), k);
    REQUIRE(leg.starts_part || (k > 0 && leg.track.from == before), k);
    before = leg.track.to;
    if (!leg.starts_part) {
      const Leg& previous = legs[k - 1];
      const double rest = roads.length(previous.arc) - previous.to;
      REQUIRE((rest == 0 && leg.from == 0 && join(given, previous.arc, leg.arc)) ||
                  (leg.arc == previous.arc.reversed() && leg.from == rest),
              k, rest, leg.from);
    }
    const double apart = frechet::distance(Curve<Dim>(roads.between(leg.arc, leg.from, leg.to)),
                                           Excerpt<Dim>(lines.curve(), leg.track).curve());
    const bool bridges =
        lines.line_of(leg.track.from.vertex) != lines.line_of(leg.track.to.ceiling());
    REQUIRE(leg.matched ? !bridges && apart <= distance + slack : bridges || apart > distance, k,
            apart, distance);
  }
  return legs;
}

template <int Dim>
SnappedWalk checked_snap(const MatchingCase& given, double distance) {
  const Walk legs = checked_match<Dim>(given, distance);
  const PreparedCase<Dim> prepared(given);
  SnappedWalk snapped = MapMatcher<Dim>(prepared.roads).snap(prepared.track, distance);
  const auto is_same = [](const Leg& a, const Leg& b) {
    return a.arc == b.arc && a.from == b.from && a.to == b.to && a.track.from == b.track.from &&
           a.track.to == b.track.to && a.starts_part == b.starts_part && a.matched == b.matched;
  };
  REQUIRE(std::equal(legs.begin(), legs.end(), snapped.legs.begin(), snapped.legs.end(), is_same),
          legs.size());
  const int fixes = prepared.lines.curve().last() + 1;
  REQUIRE(static_cast<int>(snapped.fixes.size()) == fixes, fixes);
  std::pair<int, double> before = {0, 0};
  for (int fix = 0; fix < fixes; ++fix) {
    if (!snapped.fixes[fix]) continue;
    const auto [index, offset, confidence] = *snapped.fixes[fix];
    const Leg& leg = legs.at(index);
    REQUIRE(leg.track.from.position() <= fix && fix <= leg.track.to.position(), fix, index);
    REQUIRE(leg.from <= offset && offset <= leg.to, fix, offset);
    REQUIRE(std::pair(index, offset) >= before, fix, offset);
    REQUIRE(0 <= confidence && confidence <= 1, fix, confidence);
    before = {index, offset};
  }
  return snapped;
}

template <int Dim>
bool check_guarantee(const MatchingCase& given, Choices& choices) {
  const Curve<Dim> track = curve_of<Dim>(given.track[0]);
  double least = kMaxDistance;
  search_walks<Dim>(given, track, {}, std::nullopt, kMostArcs, least);
  const double distance = least * choices.pick({1.0, 1.0, 1.0, 1.1, 3.0, 1e9, 0.9, 0.5, 0.0});
  const Walk legs = checked_snap<Dim>(given, distance).legs;
  bool flawless = !legs.empty() && legs[0].track.from.position() == 0 &&
                  legs.back().track.to.vertex == track.last();
  for (size_t k = 0; k < legs.size(); ++k) {
    flawless &= legs[k].matched && (k == 0 || !legs[k].starts_part);
  }
  if (given.track.size() > 1) return flawless;
  REQUIRE(!legs.empty() || distance < least || least == kMaxDistance, least, distance);
  REQUIRE(flawless || !is_within_as_a_whole(legs, PreparedCase<Dim>(given), distance), distance,
          legs.size());
  return flawless;
}

template Walk checked_match<2>(const MatchingCase&, double);
template SnappedWalk checked_snap<2>(const MatchingCase&, double);
template bool check_guarantee<2>(const MatchingCase&, Choices&);
template bool check_guarantee<3>(const MatchingCase&, Choices&);

}  // namespace frechet::test
