// Copies the vertices of a part of a stored line, and starts a new line after each gap.
#include "pg/postgis/part.h"

#include <cstring>

#include "kernel/base/interrupt.h"

namespace frechet::pg {
namespace {

// Compares bits, so that an M that is NaN equals itself.
bool same_z_and_m(const Ordinates& p, const Ordinates& q) {
  return std::memcmp(&p[2], &q[2], 2 * sizeof(double)) == 0;
}

}  // namespace

std::string serialize_part(const SerializedLine& line, const Stretch& stretch,
                           const Ordinates& start, const Ordinates& end, Direction direction) {
  const std::vector<int>& gap_ends = line.gap_ends();
  auto next_gap = std::upper_bound(gap_ends.begin(), gap_ends.end(), stretch.from.ceiling());
  std::vector<std::vector<Ordinates>> parts = {{start}};
  // Each turn adds the edge from `vertex`, or as much of it as the stretch has.
  const int last = stretch.to.ceiling();
  for (int vertex = stretch.from.vertex; vertex < last; ++vertex) {
    if (next_gap != gap_ends.end() && *next_gap == vertex + 1 && vertex < stretch.to.vertex) {
      parts.emplace_back();
      ++next_gap;
    } else if (vertex >= stretch.from.ceiling()) {
      // Where parts join with different times, both are kept, so that the pause stays a pause.
      const Ordinates resumed = line.edge_start(vertex);
      if (!same_z_and_m(resumed, line.vertex(vertex))) parts.back().push_back(resumed);
    }
    parts.back().push_back(vertex + 1 == last ? end : line.vertex(vertex + 1));
    poll_interrupt(4);
  }
  for (std::vector<Ordinates>& part : parts) {
    if (part.size() == 1) part.push_back(part.front());
    if (direction == Direction::kBackward) std::reverse(part.begin(), part.end());
  }
  if (direction == Direction::kBackward) std::reverse(parts.begin(), parts.end());
  return parts.size() == 1 ? serialize_line(line.layout(), parts[0])
                           : serialize_lines(line.layout(), parts);
}

}  // namespace frechet::pg
