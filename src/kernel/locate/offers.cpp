// Nodes of the tree of boxes, and then segments, are halved until the cost varies little enough on
// each part. Neighbouring parts are joined again as far as that allows.
#include "kernel/locate/offers.h"

namespace frechet {
namespace {

// Returns the tick strictly inside a range that is a multiple of the highest power of two. Points
// that cut there share their cuts, which keeps the staircase small during a long stop.
Tick roundest_inside(const Ticks& ticks) {
  const Tick last = ticks.last - 1;
  const int bit = 63 - __builtin_clzll(static_cast<uint64_t>(ticks.first ^ last));
  return last >> bit << bit;
}

template <int Dim>
class OfferMaker {
 public:
  OfferMaker(const Ruler<Dim>& ruler, const Point<Dim>& point, const OfferRequest& request,
             std::vector<Offer>& offers)
      : ruler_(ruler), point_(point), request_(request), offers_(offers) {}

  bool take_node(const NodeView& node) {
    // A box is looser than its segments, which would decide between two equally near places.
    // With a slope, the cheapest place may be a little farther than the nearest.
    const double exact_up_to =
        request_.nearest * (request_.slope == 0 ? 1 : 1 + kOfferSpread) + ruler_.tie();
    return node.squared_nearest > exact_up_to * exact_up_to &&
           try_offer(node.ticks, ruler_.weighted_distances(point_, node), lengths_of(node.ticks));
  }

  void take_segment(int segment, const Ticks& ticks) {
    const Point<Dim>& start = ruler_.curve()[segment];
    const Point<Dim>& direction = ruler_.direction(segment);
    const Point<Dim> offset = difference(point_, start);
    segment_ = segment;
    length_ = distance_between(start, ruler_.curve()[segment + 1]);
    foot_ = dot(offset, direction);
    squared_height_ = squared_norm(plus_scaled(offset, -foot_, direction));
    factor_ = ruler_.side_factor(point_, segment);
    cut(end_at(ticks.first), end_at(ticks.last));
  }

 private:
  // An end of a part of the current segment.
  struct End {
    Tick tick;
    double past_foot;
    double weighted_distance;
  };

  End end_at(Tick tick) const {
    const double past_foot = ruler_.fraction_on(segment_, tick) * length_ - foot_;
    return {tick, past_foot, factor_ * std::sqrt(squared_height_ + past_foot * past_foot)};
  }

  void cut(const End& from, const End& to) {
    Bounds distances = {std::min(from.weighted_distance, to.weighted_distance),
                        std::max(from.weighted_distance, to.weighted_distance)};
    if (from.past_foot < 0 && to.past_foot > 0) {
      distances.low = factor_ * std::sqrt(squared_height_);
    }
    // The cost is least at the nearest place, but for a twenty-thousandth of the distance.
    Bounds lengths = lengths_of({from.tick, to.tick});
    (request_.slope < 0 ? lengths.high : lengths.low) =
        lengths.low + (std::clamp(0.0, from.past_foot, to.past_foot) - from.past_foot);
    if (try_offer({from.tick, to.tick}, distances, lengths)) return;
    poll_interrupt(8);
    const End middle = end_at(roundest_inside({from.tick, to.tick}));
    cut(from, middle);
    cut(middle, to);
  }

  // The lengths up to the ends of some ticks, if they count.
  Bounds lengths_of(const Ticks& ticks) const {
    if (request_.slope == 0) return {0, 0};
    return {ruler_.length_to(ticks.first), ruler_.length_to(ticks.last)};
  }

  // Returns false if the cost varies too much on these ticks.
  bool try_offer(Ticks ticks, const Bounds& distances, const Bounds& lengths) {
    Bounds cost = {std::min(distances.low, request_.cap), std::min(distances.high, request_.cap)};
    const double allowed = std::max(request_.spread * cost.low, request_.grain);
    const double first = request_.slope * lengths.low;
    const double last = request_.slope * lengths.high;
    cost = {cost.low + std::min(first, last), cost.high + std::max(first, last)};
    if (cost.high - cost.low > allowed && ticks.last - ticks.first > 1) return false;
    if (!offers_.empty() && offers_.back().ticks.last + 1 >= ticks.first) {
      Offer& latest = offers_.back();
      const Bounds joined = {std::min(latest.cost, cost.low), std::max(highest_, cost.high)};
      if (joined.high - joined.low <= std::min(allowed_, allowed)) {
        latest = {{latest.ticks.first, ticks.last}, joined.low};
        highest_ = joined.high;
        allowed_ = std::min(allowed_, allowed);
        return true;
      }
      // A tick that both have goes to the cheaper, so that no cost is ever overstated.
      if (latest.ticks.last == ticks.first && latest.cost <= cost.low) {
        if (++ticks.first > ticks.last) return true;
      } else if (latest.ticks.last == ticks.first && --latest.ticks.last < latest.ticks.first) {
        offers_.pop_back();
      }
    }
    offers_.push_back({ticks, cost.low});
    highest_ = cost.high;
    allowed_ = allowed;
    return true;
  }

  const Ruler<Dim>& ruler_;
  const Point<Dim>& point_;
  const OfferRequest& request_;
  std::vector<Offer>& offers_;

  // The highest true cost on the latest offer, and how far that may be above its charge.
  double highest_ = kInfinity;
  double allowed_ = 0;

  // The current segment, and where the perpendicular from the point meets its extension.
  int segment_ = 0;
  double length_ = 0;
  double foot_ = 0;
  double squared_height_ = 0;
  double factor_ = 1;
};

}  // namespace

template <int Dim>
void append_offers(const Ruler<Dim>& ruler, const Point<Dim>& point, double radius,
                   const OfferRequest& request, std::vector<Offer>& offers) {
  OfferMaker<Dim> maker(ruler, point, request, offers);
  ruler.search(
      point, radius, request.range, [&](const NodeView& node) { return maker.take_node(node); },
      [&](int segment, const Ticks& ticks) { maker.take_segment(segment, ticks); });
}

template void append_offers<2>(const Ruler<2>&, const Point<2>&, double, const OfferRequest&,
                               std::vector<Offer>&);
template void append_offers<3>(const Ruler<3>&, const Point<3>&, double, const OfferRequest&,
                               std::vector<Offer>&);

}  // namespace frechet
