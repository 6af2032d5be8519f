// Samples the free-space diagram for a picture. For each of some evenly spaced horizontal rows, it
// finds the free stretches and those that a traversal can reach. Each row is made a grid line, by
// adding a vertex to the second curve, so that the decider's own code can work on it.
#pragma once

#include <optional>
#include <vector>

#include "kernel/decide/complete_decider.h"
#include "kernel/decide/free_stretches.h"
#include "kernel/decide/lowest_traversal.h"
#include "kernel/decide/statistics.h"

namespace frechet {

// The stretches of the first curve that are free, and that are reachable, in one row.
struct DiagramRow {
  std::vector<Stretch> free;
  std::vector<Stretch> reachable;
};

// Returns, for each row up to the last that can be reached, a stretch that contains all that is
// reachable in it. The lowest traversal bounds it on the right, and that of the transposed diagram
// on the left. On real curves this takes about linear time.
template <int Dim>
std::vector<Stretch> reach_of_rows(const FreeSpace<Dim>& space, const std::vector<int>& rows) {
  const auto lowest_crossings = [](const FreeSpace<Dim>& seen, const std::vector<int>& lines) {
    Observer none;
    WorkBudget unlimited;
    LowestTraversal<Dim, Observer> lowest(seen, none, unlimited);
    lowest.start({0, 0}, Origin::kCorner);
    std::vector<int> vertices;
    for (const int line : lines) {
      if (lowest.extend(line) != Progress::kReached) break;
      vertices.push_back(vertex_before(lowest.y(line).slot));
    }
    return vertices;
  };
  std::vector<int> columns;
  for (size_t k = 1; k <= rows.size(); ++k) {
    columns.push_back(static_cast<int>(k * space.end()[0] / rows.size()));
  }
  const std::vector<int> bottoms = lowest_crossings(space, columns);
  std::vector<Stretch> reach;
  for (const int leftmost : lowest_crossings(space.transposed(), rows)) {
    const auto beyond = std::upper_bound(bottoms.begin(), bottoms.end(), rows[reach.size()]);
    const size_t column = std::min<size_t>(beyond - bottoms.begin(), columns.size() - 1);
    reach.push_back({{leftmost, 0}, {columns[column], 0}});
  }
  return reach;
}

// Calls visit(index, DiagramRow) for `count` rows, from the bottom up. Reachability is carried
// exactly from row to row, so a passage too narrow to see still counts. If that takes more than
// linear work, the remaining rows show as reachable all that is free within the bounds of
// reach_of_rows(), and the result is false.
template <int Dim, class Visit>
bool sample_rows(const FreeSpace<Dim>& whole, int count, const Visit& visit) {
  const Curve<Dim>& a = whole.curve(0);
  const Curve<Dim>& b = whole.curve(1);
  std::vector<Point<Dim>> vertices;
  std::vector<int> rows;
  for (int vertex = 0, row = 0; vertex <= b.last(); ++vertex) {
    for (double at = 0; row < count && (at = (row + 0.5) / count * b.last()) < vertex; ++row) {
      rows.push_back(static_cast<int>(vertices.size()));
      vertices.push_back(b.at(at));
    }
    vertices.push_back(b[vertex]);
  }
  const Curve<Dim> marked(std::move(vertices));
  const FreeSpace<Dim> space(a, marked, whole.radius().value);

  // On a long curve a segment is far narrower than a pixel, so its middle serves for any location
  // on it.
  const auto stretches = [&](const Intervals& intervals, int line) {
    std::vector<Stretch> result;
    result.reserve(intervals.size());
    for (const Interval& part : intervals) {
      result.push_back(a.last() < 4 * count ? locate(space, part, line)
                                            : Stretch{{vertex_before(part.start.slot), 0.5},
                                                      {vertex_before(part.end), 0.5}});
    }
    return result;
  };
  const int64_t most_boxes = a.size() + marked.size() + int64_t{200} * count;
  Statistics work;
  Intervals reached;
  if (space.is_free({0, 0})) reached.push_back({ExactLocation::at_vertex(0), 0, 0});
  std::optional<std::vector<Stretch>> reach;
  for (int row = 0; row < count; ++row) {
    Intervals free;
    space.scan(0, rows[row], 0, a.last(), free);
    DiagramRow parts = {stretches(free, rows[row]), {}};
    if (!reach && !reached.empty() && work.boxes > most_boxes) reach = reach_of_rows(space, rows);
    if (!reach) {
      reached = CompleteDecider(space, work)
                    .reachable_from(reached, row == 0 ? 0 : rows[row - 1], rows[row]);
      parts.reachable = stretches(reached, rows[row]);
    } else if (row < static_cast<int>(reach->size())) {
      for (const Stretch& part : parts.free) {
        const Stretch common = {std::max(part.from, (*reach)[row].from),
                                std::min(part.to, (*reach)[row].to)};
        if (!(common.to < common.from)) parts.reachable.push_back(common);
      }
    }
    visit(row, parts);
  }
  return !reach;
}

}  // namespace frechet
