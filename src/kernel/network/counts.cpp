// Lists the segments of each chain in order, with the number of tracks that pass their middles.
#include "kernel/network/counts.h"

#include <numeric>
#include <tuple>

#include "kernel/base/interrupt.h"

namespace frechet {
namespace {

// A rare stretch between two others stays if it is at most this many distances long.
constexpr double kLongestDip = 2;

struct Segment {
  EdgeEnd end;
  // Its number on its edge, and the offset of its middle. Both count from the edge's source.
  int number;
  double middle;
  double length;
  int tracks;
};

using Segments = std::vector<Segment>;

// The first segment whose middle is at or after an offset.
int segment_from(const Segments& segments, double offset) {
  const auto is_before = [&](const Segment& segment) { return segment.middle < offset; };
  return static_cast<int>(std::partition_point(segments.begin(), segments.end(), is_before) -
                          segments.begin());
}

// Sums the changes in the number of tracks. A track's passes may overlap, so they are taken in
// order, and each adds only what is new.
void count_tracks(const std::vector<Pass>& passes, Segments& segments) {
  std::vector<std::tuple<int, int, int>> ranges;
  for (const auto& [track, from, to] : passes) {
    ranges.emplace_back(track, segment_from(segments, std::min(from, to)),
                        segment_from(segments, std::max(from, to)));
    poll_interrupt(64);
  }
  std::sort(ranges.begin(), ranges.end());
  std::vector<int> changes(segments.size() + 1);
  int counted_until = 0;
  for (size_t k = 0; k < ranges.size(); ++k) {
    const auto [track, first, end] = ranges[k];
    if (k > 0 && track != std::get<0>(ranges[k - 1])) counted_until = 0;
    if (end <= counted_until) continue;
    ++changes[std::max(first, counted_until)];
    --changes[counted_until = end];
  }
  std::partial_sum(changes.begin(), changes.end(), changes.begin());
  for (size_t k = 0; k < segments.size(); ++k) segments[k].tracks = changes[k];
}

template <int Dim>
Segments segments_of(const Graph<Dim>& graph, const std::vector<EdgeTraffic<Dim>>& traffic,
                     const Chain& chain) {
  Segments all;
  for (const EdgeEnd& end : chain) {
    const Vertices<Dim>& line = graph[end.edge].line;
    Segments own;
    double offset = 0;
    for (int k = 0; k + 1 < static_cast<int>(line.size()); ++k) {
      const double length = distance_between(line[k], line[k + 1]);
      own.push_back({end, k, offset + length / 2, length, 0});
      offset += length;
      poll_interrupt(8);
    }
    count_tracks(traffic[end.edge].passes, own);
    if (end.start == 1) std::reverse(own.begin(), own.end());
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

// The segments from `first` up to `end`, and the length of those that are not rare.
struct Piece {
  size_t first;
  size_t end;
  double length = 0;
  double taken_length = 0;
};

// Divides a chain at its long rare stretches, and returns the pieces that are mostly not rare. A
// piece that is cut off must also be long enough for a dead end.
std::vector<Piece> kept_pieces(const Segments& segments, int min_tracks, double distance) {
  std::vector<Piece> pieces = {{0, 0}};
  for (size_t first = 0, end = 0; first < segments.size(); first = end) {
    const bool is_rare = segments[first].tracks < min_tracks;
    double length = 0;
    for (; end < segments.size() && (segments[end].tracks < min_tracks) == is_rare; ++end)
      length += segments[end].length;
    if (is_rare && length > kLongestDip * distance) {
      pieces.push_back({end, end});
      continue;
    }
    pieces.back().end = end;
    pieces.back().length += length;
    if (!is_rare) pieces.back().taken_length += length;
  }
  const double least = pieces.size() > 1 ? kLeastDetail * distance : 0;
  const auto is_dropped = [&](const Piece& piece) {
    return 2 * piece.taken_length <= piece.length || piece.length < least;
  };
  pieces.erase(std::remove_if(pieces.begin(), pieces.end(), is_dropped), pieces.end());
  return pieces;
}

// Collects parts of a graph's edges into a new graph, with their traffic.
template <int Dim>
struct Remainder {
  // Adds the segments of one edge from `low` to `high`. A cut end becomes a new node.
  void add(const GraphEdge<Dim>& edge, const EdgeTraffic<Dim>& whole, const Segment& low,
           const Segment& high) {
    const int end = high.number + 2;
    graph.push_back({{low.number == 0 ? edge.nodes[0] : nodes++,
                      end == static_cast<int>(edge.line.size()) ? edge.nodes[1] : nodes++},
                     {edge.line.begin() + low.number, edge.line.begin() + end}});
    EdgeTraffic<Dim>& part = traffic.emplace_back();
    part.pulls.assign(whole.pulls.begin() + low.number, whole.pulls.begin() + end);
    const double start = low.middle - low.length / 2;
    const auto on_part = [&](double offset) {
      return std::clamp(offset, start, std::max(start, high.middle + high.length / 2)) - start;
    };
    for (const auto& [track, from, to] : whole.passes) {
      poll_interrupt(4);
      if (on_part(from) != on_part(to)) part.passes.push_back({track, on_part(from), on_part(to)});
    }
  }

  // The least number that no node has.
  int nodes;
  Graph<Dim> graph = {};
  std::vector<EdgeTraffic<Dim>> traffic = {};
};

// The first segment that reaches this far along the chain, or else the last.
size_t segment_at(const Segments& segments, double offset) {
  size_t k = 0;
  for (; k + 1 < segments.size() && offset > segments[k].length; ++k) offset -= segments[k].length;
  return k;
}

size_t counted_segment(const Segments& segments, int min_tracks, double distance) {
  double length = 0;
  for (const Segment& segment : segments) length += segment.length;
  const double aside = std::min(kLongestDip * distance, length / 3);
  const auto has_fewer = [&](size_t a, size_t b) {
    return segments[a].tracks < segments[b].tracks;
  };
  const size_t beside = std::min(segment_at(segments, length / 2 - aside),
                                 segment_at(segments, length / 2 + aside), has_fewer);
  const size_t chosen = std::max(segment_at(segments, length / 2), beside, has_fewer);
  // Most of the chain is not rare, so this finds a segment.
  for (size_t away = 0;; ++away) {
    for (const size_t k :
         {std::min(chosen + away, segments.size() - 1), chosen - std::min(away, chosen)}) {
      if (segments[k].tracks >= min_tracks) return k;
    }
  }
}

}  // namespace

// Dropping a stretch can join two chains, and so two rare stretches. So this repeats.
template <int Dim>
std::vector<Chain> drop_rare_stretches(Graph<Dim>& graph, std::vector<EdgeTraffic<Dim>>& traffic,
                                       int min_tracks, double distance) {
  for (;;) {
    std::vector<Chain> chains = chains_of(graph);
    Remainder<Dim> rest = {static_cast<int>(ends_by_node(graph).size())};
    bool is_whole = true;
    for (const Chain& chain : chains) {
      const Segments segments = segments_of(graph, traffic, chain);
      size_t kept = 0;
      for (const Piece& piece : kept_pieces(segments, min_tracks, distance)) {
        kept += piece.end - piece.first;
        for (size_t first = piece.first, last = first; first < piece.end; first = ++last) {
          const EdgeEnd end = segments[first].end;
          while (last + 1 < piece.end && segments[last + 1].end.edge == end.edge) ++last;
          rest.add(graph[end.edge], traffic[end.edge], segments[end.start == 0 ? first : last],
                   segments[end.start == 0 ? last : first]);
        }
      }
      is_whole &= kept == segments.size();
    }
    if (is_whole) return chains;
    graph = std::move(rest.graph);
    traffic = std::move(rest.traffic);
  }
}

template <int Dim>
Count count_at_middle(const Graph<Dim>& graph, const std::vector<EdgeTraffic<Dim>>& traffic,
                      const Chain& chain, int min_tracks, double distance) {
  const Segments segments = segments_of(graph, traffic, chain);
  const Segment& segment = segments[counted_segment(segments, min_tracks, distance)];
  Count count;
  for (const auto& [track, from, to] : traffic[segment.end.edge].passes) {
    poll_interrupt(4);
    if (segment.middle < std::min(from, to) || segment.middle >= std::max(from, to)) continue;
    ++count.passes[(from > to) != (segment.end.start == 1) ? 1 : 0];
    count.tracks.push_back(track);
  }
  std::sort(count.tracks.begin(), count.tracks.end());
  count.tracks.erase(std::unique(count.tracks.begin(), count.tracks.end()), count.tracks.end());
  return count;
}

template std::vector<Chain> drop_rare_stretches(Graph<2>&, std::vector<EdgeTraffic<2>>&, int,
                                                double);
template std::vector<Chain> drop_rare_stretches(Graph<3>&, std::vector<EdgeTraffic<3>>&, int,
                                                double);
template Count count_at_middle(const Graph<2>&, const std::vector<EdgeTraffic<2>>&, const Chain&,
                               int, double);
template Count count_at_middle(const Graph<3>&, const std::vector<EdgeTraffic<3>>&, const Chain&,
                               int, double);

}  // namespace frechet
