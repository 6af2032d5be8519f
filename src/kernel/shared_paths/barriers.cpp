// Every path that starts at or after the pointer runs past the end of a *window*, which spans a
// little less than a path. If the window contains a barrier, no path starts before that does.
#include "kernel/shared_paths/barriers.h"

#include "kernel/base/margins.h"
#include "kernel/curve/contact.h"
#include "kernel/curve/stretch.h"
#include "kernel/decide/lowest_traversal.h"
#include "kernel/shared_paths/span.h"

namespace frechet {
namespace {

// A true span exceeds the measured one by under 1%, on the globe up to kLongestGlobeSpan (span.h).
// So no part of a window of this share of the span is measured as a whole span.
constexpr double kWindowShare = 0.98;
// This many serve a circuit of about 300 spans. A line that needs more does not repeat itself.
constexpr size_t kMostBarriers = 1024;

}  // namespace

// Lines that stand still follow a span of twice the distance. The leeway takes half of the room
// between that and a path, and leaves the other half for the pointer to advance by.
template <int Dim>
Barriers<Dim>::Barriers(const Curve<Dim>& curve, const Lines<Dim>& other, double distance,
                        double span)
    : curve_(curve),
      other_(other),
      distance_(distance),
      span_(span),
      rounding_(kBarrierRoundings *
                (rounding_of(curve, other.curve(), 2 * distance) + kLeastSquarableLength)),
      leeway_(std::min((span - 2 * distance) / 4, distance)),
      straight_runs_(curve, other.curve(), distance) {}

template <int Dim>
Location Barriers<Dim>::first_possible_start(const Stretch& stretch, const Follow& follow) {
  if (!(leeway_ > 64 * rounding_) || (Dim == 3 && span_ > kLongestGlobeSpan)) return stretch.from;
  for (Location from = stretch.from;;) {
    const auto end = span_end(curve_, from, stretch.to, kWindowShare * span_);
    if (!end) return stretch.to;
    // The window leaves out its beginning, so that each step is progress.
    const Stretch window = {span_end(curve_, from, *end, leeway_ / 4).value_or(*end), *end};
    auto next = past_known(window);
    if (!next) next = past_new(window, follow, stretch.to.vertex);
    if (!next || !(from < *next)) return from;
    if (!(*next < stretch.to)) return stretch.to;
    from = *next;
  }
}

// The last location from which the window comes within the leeway of some known barrier.
template <int Dim>
std::optional<Location> Barriers<Dim>::past_known(const Stretch& window) {
  const Excerpt<Dim> backward(curve_, window, Direction::kBackward);
  const Box<Dim> near = backward.curve().box().grown(leeway_);
  poll_interrupt(static_cast<int64_t>(known_.size()));
  for (size_t tried = 0; tried < known_.size(); ++tried) {
    const Curve<Dim>& barrier = known_[next_];
    next_ = (next_ + 1) % known_.size();
    if (!near.overlaps(Box<Dim>::around(barrier.front())) ||
        !near.overlaps(Box<Dim>::around(barrier.back()))) {
      continue;
    }
    const FreeSpace<Dim> space(barrier, backward.curve(), leeway_);
    Observer none;
    WorkBudget unlimited;
    LowestTraversal<Dim, Observer> lowest(space, none, unlimited);
    lowest.start({0, 0}, Origin::kAnywhere);
    if (lowest.extend(barrier.last()) != Progress::kReached) continue;
    // The match ends on this segment, and its far vertex is safe from rounding.
    const int segment = vertex_before(lowest.y(barrier.last()).slot);
    return backward.in_whole(Location{std::min(segment + 1, backward.curve().last()), 0});
  }
  return std::nullopt;
}

// Looks for a barrier that ends with the window, and returns where it starts. If that end is far
// from the other lines, returns where the curve next comes near them, up to the vertex `last`.
template <int Dim>
std::optional<Location> Barriers<Dim>::past_new(const Stretch& window, const Follow& follow,
                                                int last) {
  if (known_.size() == kMostBarriers) return std::nullopt;
  const auto followed = follow(window.to, window.from, distance_ + leeway_ + rounding_);
  if (followed == window.from) return std::nullopt;
  // Only at vertices is it exact what the lines follow.
  const Location start =
      followed ? std::max(Location{followed->ceiling() - 1, 0}, window.from) : window.to;
  known_.push_back(Excerpt<Dim>(curve_, {start, window.to}).curve().reversed());
  next_ = 0;
  if (followed) return start;
  for (Location from = start; from.vertex < last;) {
    const Stretch doubtful = straight_runs_.next_doubtful(from, last);
    if (const auto near =
            next_contact(curve_, doubtful.from, doubtful.to.vertex, other_, distance_))
      return near;
    from = doubtful.to;
  }
  return Location{last, 0};
}

template class Barriers<2>;
template class Barriers<3>;

}  // namespace frechet
