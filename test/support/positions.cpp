// Judges pg/curves/positions.h on a plain list of edges. On the globe they run along the equator,
// where longitude is proportional to length, and some are long enough to be split.
#include "support/positions.h"

#include "pg/curves/positions.h"
#include "support/require.h"

namespace frechet::test {
namespace {

using pg::Ordinates;
using Parts = std::vector<std::vector<Ordinates>>;

struct Edge {
  Ordinates start;
  Ordinates end;
  bool is_gap;
};

// Each vertex has a Z and an M of its own. Y is 0 on the globe.
Parts any_parts(Choices& choices, bool on_globe) {
  Parts parts(choices.between(1, 4));
  Ordinates at = {0, 0, 0, 0};
  const auto move = [&] {
    at[0] += choices.pick({1.0, 0.0, -3.0, 40.0}) / 1024;
    at[1] += on_globe ? 0 : choices.between(-1, 1);
  };
  for (std::vector<Ordinates>& part : parts) {
    if (choices.one_in(2)) move();
    for (int count = choices.between(2, 4); count > 0; --count) {
      if (!part.empty()) move();
      at[2] = choices.below(9);
      at[3] += 1;
      part.push_back(at);
    }
  }
  return parts;
}

std::vector<Edge> edges_of(const Parts& parts) {
  std::vector<Edge> edges;
  for (const std::vector<Ordinates>& part : parts) {
    const Ordinates before = edges.empty() ? part[0] : edges.back().end;
    if (before[0] != part[0][0] || before[1] != part[0][1])
      edges.push_back({before, part[0], true});
    for (size_t k = 1; k < part.size(); ++k) edges.push_back({part[k - 1], part[k], false});
  }
  return edges;
}

// Positions count from 0 here. A vertex is the end of the edge before it.
Ordinates point_by_walking(const std::vector<Edge>& edges, double position) {
  const int index = std::max(static_cast<int>(std::ceil(position)) - 1, 0);
  return interpolate(edges[index].start, edges[index].end, position - index);
}

double length_by_walking(const std::vector<Edge>& edges, double position) {
  double length = 0;
  for (int k = 0; k < position; ++k) {
    const auto& [start, end, is_gap] = edges[k];
    if (is_gap) continue;
    length += std::min(position - k, 1.0) * std::hypot(end[0] - start[0], end[1] - start[1]);
  }
  return length;
}

// The vertices of the part from `low` to `high`, in one list for each line.
Parts part_by_walking(const std::vector<Edge>& edges, double low, double high) {
  Parts parts(1);
  const auto add = [&](const Ordinates& vertex) {
    if (parts.back().empty() || parts.back().back() != vertex) parts.back().push_back(vertex);
  };
  if (low == std::floor(low) || !edges[static_cast<int>(low)].is_gap)
    add(point_by_walking(edges, low));
  for (int k = static_cast<int>(low); k < high; ++k) {
    if (edges[k].is_gap && k + 1 > high) break;
    if (edges[k].is_gap && k >= low) parts.emplace_back();
    if (!edges[k].is_gap && k >= low) add(edges[k].start);
    add(point_by_walking(edges, std::min(k + 1.0, high)));
  }
  for (std::vector<Ordinates>& part : parts) {
    if (part.size() == 1) part.push_back(part[0]);
  }
  return parts;
}

void check_near(const Ordinates& found, const Ordinates& expected) {
  for (int d = 0; d < 4; ++d)
    REQUIRE(std::abs(found[d] - expected[d]) < 1e-8, d, found[d], expected[d]);
}

void check_part(const std::string& bytes, const Parts& expected) {
  const pg::SerializedLine found(bytes, "the part", 2, pg::Accepts::kSeparateLines);
  REQUIRE(found.gap_ends().size() + 1 == expected.size());
  REQUIRE(found.is_linestring() == (expected.size() == 1));
  int vertex = 0;
  for (size_t line = 0; line < expected.size(); ++line) {
    REQUIRE(line == 0 || found.gap_ends()[line - 1] == vertex);
    for (const Ordinates& point : expected[line]) {
      REQUIRE(vertex < found.size());
      check_near(found.vertex(vertex++), point);
    }
  }
  REQUIRE(vertex == found.size());
}

template <class Space>
struct Value {
  static constexpr bool kOnGlobe = std::is_same_v<Space, pg::Globe>;

  explicit Value(const Parts& parts)
      : bytes(pg::serialize_lines({4326, true, true, kOnGlobe}, parts)) {}

  std::string bytes;
  pg::SerializedLine line{bytes, "the value", 2, pg::Accepts::kGaps};
  pg::MeasuredLines<Space> lines{line, "the value"};
};

template <class Space>
void check_positions_in(Choices& choices) {
  constexpr bool kOnGlobe = Value<Space>::kOnGlobe;
  Parts parts = any_parts(choices, kOnGlobe);
  const std::vector<Edge> edges = edges_of(parts);
  const Value<Space> value(parts);
  const int last = static_cast<int>(edges.size());
  REQUIRE(value.line.size() == last + 1);

  const auto any_position = [&] {
    return std::min<double>(
        choices.between(0, last) + choices.pick({0, 512, choices.below(1024)}) / 1024.0, last);
  };
  const double start = any_position();
  const double end = any_position();
  const Location from = pg::checked_location(value.line, start + 1, "the start");
  const Location to = pg::checked_location(value.line, end + 1, "the end");
  check_near(point_of(value.line, value.lines, from), point_by_walking(edges, start));
  const double unit = kOnGlobe ? kEquatorialRadius * kPi / 180 : 1;
  REQUIRE(std::abs(value.lines.length_at(from) / unit - length_by_walking(edges, start)) < 1e-9,
          start);

  Parts expected = part_by_walking(edges, std::min(start, end), std::max(start, end));
  if (start > end) {
    std::reverse(expected.begin(), expected.end());
    for (std::vector<Ordinates>& part : expected) std::reverse(part.begin(), part.end());
  }
  const std::string part = substring_of(value.line, value.lines, from, to);
  check_part(part, expected);

  // A changed value may stand in for this one only if it gives the same bytes.
  const Stretch stretch = {std::min(from, to), std::max(from, to)};
  REQUIRE(agree_on(value.line, value.line, stretch));
  std::vector<Ordinates>& changed = parts[choices.below(static_cast<int>(parts.size()))];
  changed[choices.below(static_cast<int>(changed.size()))][choices.pick({0, 3})] += 0.25;
  const Value<Space> other(parts);
  if (agree_on(value.line, other.line, stretch)) {
    REQUIRE(substring_of(other.line, other.lines, from, to) == part);
    REQUIRE(point_of(other.line, other.lines, from) == point_of(value.line, value.lines, from));
  }
}

}  // namespace

void check_positions(Choices& choices) {
  (choices.one_in(2) ? check_positions_in<pg::Globe> : check_positions_in<pg::Plane>)(choices);
}

}  // namespace frechet::test
