// Viterbi's algorithm places only the waypoints. The other fixes of a window are projected on its
// roads, and each change of leg is interpolated between the two fixes on either side of it.
#include "kernel/map_match/division.h"

#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/stretch.h"
#include "kernel/decide/within.h"

namespace frechet {
namespace {

// Bisects for about the largest share from 0 to 1 that `attempt` accepts. Its last call is with
// that share, so the effects of that call remain.
template <class Attempt>
void apply_largest_share(const Attempt& attempt) {
  if (attempt(1)) return;
  double good = 0;
  for (int halving = 1; halving <= 5; ++halving) {
    const double share = good + std::ldexp(1, -halving);
    if (attempt(share)) good = share;
  }
  attempt(good);
}

}  // namespace

// How far along an arc, from `offset` on, the fixes of a stretch surely come.
template <int Dim>
double TrackDivider<Dim>::furthest_offset(Arc arc, double offset, const Stretch& stretch) const {
  const double end = std::min(offset + evidence_.scale(), roads_.length(arc));
  const Curve<Dim> ahead(roads_.between(arc, offset, end));
  const double reach = evidence_.reach();
  Location furthest;
  for (int vertex = stretch.from.ceiling(); vertex <= stretch.to.vertex; ++vertex) {
    NearestPoint nearest;
    nearest.consider<Dim>(ahead, whole_of(ahead), track_[vertex]);
    if (nearest.squared_distance <= reach * reach) furthest = std::max(furthest, nearest.location);
  }
  const double more = polyline_length(Excerpt<Dim>(ahead, {{}, furthest}).curve());
  return std::clamp(offset + more - evidence_.noise(), offset, end);
}

// Waypoints are spaced out, so they miss the very tip of a turn inside an edge. And one that stands
// for a stop is behind the fix at which a slow track ends. This lengthens the legs there.
template <int Dim>
void TrackDivider<Dim>::reach_out(Walk& legs) const {
  const auto is_near = [&](int vertex, const Point<Dim>& point) {
    poll_interrupt(4);
    return distance_between(track_[vertex], point) <= evidence_.scale();
  };
  for (size_t k = 0; k < legs.size(); ++k) {
    Leg& leg = legs[k];
    const double length = roads_.length(leg.arc);
    if (leg.starts_part) {
      const double rest = length - leg.from;
      const double further =
          furthest_offset(leg.arc.reversed(), rest, {leg.track.from, leg.track.from});
      if (further > rest) leg.from = std::min(length - further, leg.from);
    }
    if (k + 1 == legs.size() || legs[k + 1].starts_part) {
      leg.to = furthest_offset(leg.arc, leg.to, {leg.track.to, leg.track.to});
    } else if (Leg& next = legs[k + 1]; next.from > 0) {
      const Point<Dim> tip = roads_.at(leg.arc, leg.to);
      Stretch around = {leg.track.to, leg.track.to};
      while (leg.track.from < around.from && is_near(around.from.ceiling() - 1, tip))
        around.from = {around.from.ceiling() - 1, 0};
      while (around.to < next.track.to && is_near(around.to.vertex + 1, tip))
        around.to = {around.to.vertex + 1, 0};
      leg.to = furthest_offset(leg.arc, leg.to, around);
      // So near the end of the edge, the turn was most likely made at the junction.
      if (length - leg.to < evidence_.least_spacing() + evidence_.noise()) leg.to = length;
      next.from = length - leg.to;
    }
  }
}

// The window's roads run from the last placed waypoint of `first` to the first one of `last`. The
// anchors never go back, and include both ends of the window. A fix that is out of reach has none.
template <int Dim>
auto TrackDivider<Dim>::anchors_in(const Stretch& window, const Leg* first, const Leg* last) const
    -> std::vector<Anchor> {
  std::vector<Point<Dim>> vertices;
  std::vector<double> alongs;
  double total = 0;
  const std::vector<int>& fixes = evidence_.fixes();
  auto fix = std::upper_bound(fixes.begin(), fixes.end(), window.from.vertex);
  const auto end = std::lower_bound(fix, fixes.end(), window.to.ceiling());
  for (const Leg* leg = first; leg <= last; ++leg) {
    const double from = leg == first ? leg->placed.last : leg->from;
    const double to = leg == last ? leg->placed.first : leg->to;
    if (fix != end) {
      const std::vector<Point<Dim>> piece = roads_.between(leg->arc, from, to);
      for (size_t k = 0; k < piece.size(); ++k) {
        alongs.push_back(k == 0 ? total : alongs.back() + distance_between(piece[k - 1], piece[k]));
        vertices.push_back(piece[k]);
      }
    }
    total += to - from;
  }
  std::vector<Anchor> anchors = {{window.from, 0}};
  if (fix != end) {
    const Curve<Dim> way(std::move(vertices));
    const double reach = evidence_.reach();
    Location at;
    // No fix within `clearance` of this vertex is in reach of the roads.
    int stray = *fix;
    double clearance = 0;
    for (; fix != end; ++fix) {
      poll_interrupt(4);
      const Point<Dim>& point = track_[*fix];
      if (distance_between(point, track_[stray]) < clearance) continue;
      // Roads seldom wind so much that they are three times as long as the straight way.
      const double horizon = anchors.back().along + 3 * distance_between(point_at(way, at), point);
      const auto beyond =
          std::lower_bound(alongs.begin() + at.ceiling(), alongs.end() - 1, horizon);
      NearestPoint nearest;
      nearest.consider<Dim>(way, {at, {static_cast<int>(beyond - alongs.begin()), 0}}, point);
      stray = *fix;
      clearance = std::sqrt(nearest.squared_distance) - reach;
      if (clearance > 0) continue;
      at = nearest.location;
      const double along =
          alongs[at.vertex] + at.fraction * (alongs[at.ceiling()] - alongs[at.vertex]);
      anchors.push_back({{*fix, 0}, std::clamp(along, anchors.back().along, total)});
    }
  }
  anchors.push_back({window.to, total});
  return anchors;
}

template <int Dim>
void TrackDivider<Dim>::close_windows(Walk& legs) const {
  for (size_t first = 1, end = 2; first < legs.size(); first = end++) {
    if (legs[first].starts_part) continue;
    const Stretch window = {legs[first - 1].track.to, legs[first].track.from};
    // The legs that lie wholly in this window start at its end, and end at its start.
    while (end < legs.size() && legs[end - 1].track.to < legs[end - 1].track.from) ++end;
    const std::vector<Anchor> anchors = anchors_in(window, &legs[first - 1], &legs[end - 1]);
    auto next = anchors.begin() + 1;
    double along = legs[first - 1].to - legs[first - 1].placed.last;
    for (size_t k = first; k < end; along += legs[k++].length()) {
      while (next->along < along && next + 1 != anchors.end()) ++next;
      const Anchor& before = next[-1];
      const double share =
          along > before.along ? (along - before.along) / (next->along - before.along) : 0;
      const Location at = evidence_.between(before.at, next->at, share);
      legs[k - 1].track.to = legs[k].track.from =
          std::max(at, k > first ? legs[k - 1].track.from : at);
    }
  }
}

template <int Dim>
void TrackDivider<Dim>::delay_starts(Walk& legs, const Walk& preferred) const {
  const auto preferred_for = [&](const Leg& leg) -> const Leg* {
    const auto found =
        std::partition_point(preferred.begin(), preferred.end(),
                             [&](const Leg& other) { return other.arc.index < leg.arc.index; });
    return found != preferred.end() && found->arc == leg.arc ? &*found : nullptr;
  };
  for (size_t k = legs.size() - 1; k > 0; --k) {
    const Leg* model = preferred_for(legs[k]);
    if (model == nullptr) continue;
    Leg& before = legs[k - 1];
    const Location earliest = legs[k].track.from;
    const Location wanted = std::clamp(model->track.from, earliest, legs[k].track.to);
    apply_largest_share([&](double share) {
      before.track.to = legs[k].track.from = evidence_.between(earliest, wanted, share);
      return share == 0 || (is_matched(before) && is_matched(legs[k]));
    });
  }
  Leg& first = legs[0];
  const Leg* model = preferred_for(first);
  const double earliest = first.from;
  const double wanted = model != nullptr ? std::clamp(model->from, earliest, first.to) : first.to;
  apply_largest_share([&](double share) {
    first.from = share == 1 ? wanted : earliest + share * (wanted - earliest);
    return share == 0 || is_matched(first);
  });
}

template <int Dim>
bool TrackDivider<Dim>::is_matched(const Leg& leg) const {
  const Lines<Dim>& lines = evidence_.lines();
  if (lines.line_of(leg.track.from.vertex) != lines.line_of(leg.track.to.ceiling())) return false;
  const Curve<Dim> road(roads_.between(leg.arc, leg.from, leg.to));
  const double magnitude = road.box().magnitude() + roads_.length(leg.arc);
  return within(road, Excerpt<Dim>(track_, leg.track).curve(),
                evidence_.padded_distance(kMatchedLegRoundings, magnitude));
}

// Gives a leg the track of its neighbour, if that is a sliver and the leg does not suffer.
template <int Dim>
bool TrackDivider<Dim>::absorb(Leg& leg, const Leg& sliver) const {
  if (sliver.length() > std::min(1.5 * evidence_.noise(), evidence_.least_spacing()) ||
      sliver.length() > leg.length()) {
    return false;
  }
  Leg wider = leg;
  wider.track = {std::min(leg.track.from, sliver.track.from),
                 std::max(leg.track.to, sliver.track.to)};
  wider.starts_part |= sliver.starts_part;
  wider.matched = is_matched(wider);
  if (leg.matched && !wider.matched) return false;
  leg = wider;
  return true;
}

template <int Dim>
void TrackDivider<Dim>::drop_slivers(Walk& legs) const {
  Walk kept;
  for (size_t k = 0; k < legs.size(); ++k) {
    Leg leg = legs[k];
    if (!leg.starts_part && kept.back().starts_part && absorb(leg, kept.back())) kept.pop_back();
    kept.push_back(leg);
    if (k + 1 < legs.size() && !legs[k + 1].starts_part) continue;
    while (!kept.back().starts_part && absorb(kept.end()[-2], kept.back())) kept.pop_back();
  }
  legs = std::move(kept);
}

template class TrackDivider<2>;
template class TrackDivider<3>;

}  // namespace frechet
