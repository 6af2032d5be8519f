// Any part of a contained part is contained, and any part around a wide one is wide. So two
// pointers can leapfrog: a path that starts at or after s must reach the place e where the span
// from s suffices, and so cannot start before the earliest start that reaches e.
#include "kernel/shared_paths/shared_paths.h"

#include <stdexcept>

#include "kernel/base/margins.h"
#include "kernel/curve/contact.h"
#include "kernel/shared_paths/reach.h"
#include "kernel/shared_paths/span.h"
#include "kernel/subcurves/passes.h"

namespace frechet {
namespace {

// Lines that run against each other at just the distance share points, but no path. With a tiny
// min_span that would make endless parts, so after some, each advances this share of the distance.
constexpr double kLeastAdvance = 0.01;
constexpr int kMostCrawls = 8;

}  // namespace

template <int Dim>
SharedPaths<Dim>::SharedPaths(const Lines<Dim>& a, const Lines<Dim>& b, const Sharing& sharing)
    : a_(a), b_(b), sharing_(sharing) {
  sharing_.distance = std::min(sharing.distance, kMaxDistance);
  rounding_ = rounding_of(a.curve(), b.curve(), sharing_.distance) + kLeastSquarableLength;
  tight_ = sharing_.distance + rounding_;
  loose_ = sharing_.distance + kSharedPathTolerance * rounding_;
  // Finer spans could not move a pointer. One that rules out contrary lines must go on doing so.
  if (sharing_.min_span < 256 * rounding_) {
    sharing_.min_span = sharing_.min_span > 2 * sharing_.distance ? 256 * rounding_ : 0;
  }
  if (!a.curve().box().grown(loose_).overlaps(b.curve().box())) line_ = a.count();
}

template <int Dim>
std::optional<Location> SharedPaths<Dim>::follow(const Location& from, const Location& to,
                                                 double distance, int rough_vertices) const {
  const bool backward = to < from;
  const auto same_way =
      reach(a_.curve(), from, to, backward ? b_.reversed() : b_, distance, rough_vertices);
  if (!same_way || sharing_.directed || *same_way == to) return same_way;
  const Location other_way =
      reach(a_.curve(), from, to, backward ? b_ : b_.reversed(), distance, rough_vertices)
          .value_or(from);
  return backward ? std::min(*same_way, other_way) : std::max(*same_way, other_way);
}

template <int Dim>
bool SharedPaths<Dim>::advances(const Location& from, const Location& to) const {
  return from < to && (to == line().to || span_end(a_.curve(), from, to, 16 * rounding_));
}

// On a segment far longer than the span, leapfrogging beside a line that runs the other way would
// take many steps. A path within the segment needs some segment of `b` that runs its way.
template <int Dim>
Location SharedPaths<Dim>::skip_contrary(const Location& from, const Location& window_end) const {
  const double window = window_end.fraction - from.fraction;
  if (!sharing_.directed || window_end.vertex != from.vertex || 8 * window > 1 - from.fraction ||
      sharing_.min_span * kSpanTolerance <= 2 * loose_) {
    return from;
  }
  const ContactSegment<Dim> edge(a_.curve()[from.vertex], a_.curve()[from.vertex + 1], tight_);
  const double contact = edge.first_contact(b_, from.fraction, Counted::kSameWay).value_or(1);
  return std::max(from, {from.vertex, contact - 2 * window});
}

// The first shared path of this line that starts at or after at_, as far as needed to know it.
template <int Dim>
std::optional<Stretch> SharedPaths<Dim>::seed_in_line(const Location& latest_start) {
  const Curve<Dim>& curve = a_.curve();
  const Stretch whole = line();
  if (sharing_.whole_lines && at_ == whole.from &&
      !span_end(curve, whole.from, whole.to, sharing_.min_span)) {
    return follow(whole.from, whole.to, loose_) == whole.to ? std::optional(whole) : std::nullopt;
  }
  for (Location from = at_; !(latest_start < from);) {
    if (sharing_.min_span > 0)
      from = skip_brief_contacts(curve, from, whole.to.vertex, b_, tight_, sharing_.min_span);
    const auto contact = next_contact(curve, from, whole.to.vertex, b_, tight_);
    if (!contact) break;
    from = *contact;
    const auto end = span_end(curve, from, whole.to, sharing_.min_span);
    if (!end) break;
    if (*end == from) return Stretch{from, from};
    // Most attempts fail early, and then the vertex at which they do says enough.
    const int rough_vertices = (end->vertex - from.vertex) * 2 / 3;
    const auto start = follow(*end, from, tight_, rough_vertices);
    const bool is_rough =
        start && start->fraction == 0 && end->ceiling() - start->vertex <= rough_vertices;
    if (start && !is_rough &&
        (*start == from || span_end(curve, *start, *end, kSpanTolerance * sharing_.min_span))) {
      return Stretch{*start, *end};
    }
    from = std::max(start.value_or(*end), skip_contrary(from, *end));
  }
  return std::nullopt;
}

template <int Dim>
std::optional<Stretch> SharedPaths<Dim>::next_seed(const Location& latest_start) {
  for (; line_ < a_.count(); ++line_) {
    at_ = std::max(at_, line().from);
    if (latest_start < at_) break;
    if (const auto seed = seed_in_line(latest_start)) return seed;
  }
  return std::nullopt;
}

// The furthest end of a shared path through at_, by the same leapfrog backward.
template <int Dim>
std::optional<Location> SharedPaths<Dim>::continuation() {
  const Curve<Dim>& curve = a_.curve();
  const Stretch whole = line();
  std::optional<Location> end = follow(at_, whole.to, loose_);
  const double least_advance = kLeastAdvance * sharing_.distance;
  if (end && sharing_.min_span < least_advance) {
    const Location ahead = span_end(curve, at_, whole.to, least_advance).value_or(whole.to);
    crawls_ = *end < ahead ? crawls_ + 1 : 0;
    if (crawls_ > kMostCrawls && follow(ahead, ahead, loose_)) return ahead;
  }
  while (end && advances(at_, *end)) {
    const auto start = span_end(curve, *end, whole.from, sharing_.min_span);
    if (!start) break;
    if (!(*start < at_)) return end;
    const Location wanted = *end;
    end = follow(*start, wanted, loose_);
    if (end && advances(at_, *end) &&
        (*end == wanted || span_end(curve, *start, *end, kSpanTolerance * sharing_.min_span))) {
      return end;
    }
  }
  return std::nullopt;
}

template <int Dim>
std::optional<Stretch> SharedPaths<Dim>::next(const Location& latest_start) {
  if (at_end_of_part_ && at_ < line().to) {
    if (const auto end = continuation()) return Stretch{std::exchange(at_, *end), *end};
  }
  crawls_ = 0;
  for (const Location previous = at_; const auto seed = next_seed(latest_start);) {
    const Location end =
        std::max(seed->to, follow(seed->from, line().to, loose_).value_or(seed->to));
    if (!at_end_of_part_ || previous < line().from || advances(previous, end)) {
      at_end_of_part_ = true;
      at_ = end;
      return Stretch{seed->from, end};
    }
    // The last point of the previous part is no new one.
    at_ = span_end(a_.curve(), end, line().to, sharing_.distance / 1024 + 256 * rounding_)
              .value_or(line().to);
  }
  at_end_of_part_ = false;
  return std::nullopt;
}

template <int Dim>
bool SharedPaths<Dim>::any() {
  return next_seed({a_.curve().last(), 0}).has_value();
}

template <int Dim>
Counterpart SharedPaths<Dim>::counterpart(const Stretch& part) const {
  // The part's rounded ends may take it beyond the distance, and so may a forced advance.
  for (double slack = 5 * rounding_; slack < 64 * kMaxDistance; slack *= 8) {
    const double distance = sharing_.distance + slack;
    for (const bool reversed : {false, true}) {
      if (reversed && sharing_.directed) break;
      const Excerpt<Dim> route(a_.curve(), part, backward_if(reversed));
      if (const auto pass = first_pass(b_, route.curve(), distance)) return {*pass, reversed};
    }
  }
  throw std::logic_error("a shared path has no counterpart");
}

template <int Dim>
std::vector<Stretch> unshared_paths(const Lines<Dim>& a, const Lines<Dim>& b,
                                    const Sharing& sharing) {
  std::vector<Stretch> rest;
  SharedPaths<Dim> shared(a, b, sharing);
  std::optional<Stretch> part = shared.next();
  for (int line = 0; line < a.count(); ++line) {
    Location from = {a.first(line), 0};
    const Location last = {a.last(line), 0};
    for (; part && !(last < part->from); part = shared.next()) {
      if (from < part->from) rest.push_back({from, part->from});
      from = part->to;
    }
    if (from < last) rest.push_back({from, last});
  }
  return rest;
}

template class SharedPaths<2>;
template class SharedPaths<3>;
template std::vector<Stretch> unshared_paths(const Lines<2>&, const Lines<2>&, const Sharing&);
template std::vector<Stretch> unshared_paths(const Lines<3>&, const Lines<3>&, const Sharing&);

}  // namespace frechet
