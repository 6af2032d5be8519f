// The two-pointer sweep that finds shared paths.
//
// If `b` follows a stretch of `a`, it follows every stretch inside that one. If a stretch spans
// enough, so does every stretch around it. So a path that starts at or after a location s must
// reach the location e at which the span from s first suffices. Following `b` backward from e gives
// the earliest start that reaches e. Either that is a shared path, or no path starts before it, and
// it becomes the next s. The two pointers thus *leapfrog* along `a`.
#include "kernel/shared_paths/shared_paths.h"

#include <stdexcept>

#include "kernel/base/margins.h"
#include "kernel/curve/contact.h"
#include "kernel/shared_paths/span.h"
#include "kernel/subcurves/passes.h"

namespace frechet {
namespace {

// Lines that run against each other at just the distance share points, but no path. With a tiny
// min_span that would make endless parts. A part that advances by less than kLeastAdvance times the
// distance is a *crawl*. After kMostCrawls of them in a row, each part is made to advance that far.
constexpr double kLeastAdvance = 0.01;
constexpr int kMostCrawls = 8;

// A counterpart is first looked for this many roundings beyond the distance.
constexpr int kCounterpartRoundings = 5;
static_assert(kCounterpartRoundings > kSharedPathTolerance);

// Barriers are tried whenever this many more attempts in a row have failed, if an attempt wastes
// several times the work of matching a barrier.
constexpr int kFailuresBeforeBarriers = 32;
constexpr int64_t kLeastWasteForBarriers = 256;

Location shifted(const Location& at, int vertices) { return {at.vertex + vertices, at.fraction}; }

Stretch shifted(const Stretch& part, int vertices) {
  return {shifted(part.from, vertices), shifted(part.to, vertices)};
}

// Converts a stretch of lines.unrolled() to the one or two stretches of `lines` that it runs over.
template <int Dim>
Counterpart rolled_up(const Lines<Dim>& lines, const Stretch& unrolled, bool reversed) {
  const int line = lines.unrolled().line_of(unrolled.from.vertex);
  const Stretch part = shifted(unrolled, lines.first(line) - lines.unrolled().first(line));
  const Location end = {lines.last(line), 0};
  if (!(end < part.to)) return {part, std::nullopt, reversed};
  const Stretch earlier = shifted(part, lines.first(line) - lines.last(line));
  if (!(part.from < end)) return {earlier, std::nullopt, reversed};
  return {{part.from, end}, Stretch{{lines.first(line), 0}, earlier.to}, reversed};
}

}  // namespace

template <int Dim>
SharedPaths<Dim>::SharedPaths(const Lines<Dim>& a, const Lines<Dim>& b, const Sharing& sharing)
    : given_a_(a),
      given_b_(b),
      a_(a.unrolled()),
      b_(b.unrolled()),
      sharing_{std::min(sharing.distance, kMaxDistance), sharing.min_span, sharing.whole_lines,
               sharing.directed},
      rounding_(rounding_of(a.curve(), b.curve(), sharing_.distance) + kLeastSquarableLength),
      tight_(sharing_.distance + rounding_),
      loose_(sharing_.distance + kSharedPathTolerance * rounding_),
      recalled_(sharing_.distance + (kCounterpartRoundings + 4) * rounding_),
      straight_runs_(a_.curve(), b_.curve(), loose_),
      forward_(b_) {
  // A span near the rounding could not move a pointer, so it becomes 0. But one above twice the
  // distance rules out lines that run the other way, and is raised instead to go on doing so.
  if (sharing_.min_span < 256 * rounding_) {
    sharing_.min_span = sharing_.min_span > 2 * sharing_.distance ? 256 * rounding_ : 0;
  }
  if (!a.curve().box().grown(loose_).overlaps(b.curve().box())) line_ = a.count();
}

template <int Dim>
Reach<Dim>& SharedPaths<Dim>::reach_of(Direction along_b) {
  if (along_b == Direction::kForward) return forward_;
  return backward_ ? *backward_ : backward_.emplace(b_.reversed());
}

// How far `b` follows `a` from one location towards another, in any direction that is allowed. The
// arguments are those of Reach::furthest().
template <int Dim>
std::optional<Location> SharedPaths<Dim>::follow(const Location& from, const Location& to,
                                                 double distance, int rough_vertices) {
  const bool backward = to < from;
  const auto same_way =
      reach_of(backward_if(backward)).furthest(a_.curve(), from, to, distance, rough_vertices);
  if (!same_way || sharing_.directed || *same_way == to) return same_way;
  const Location other_way = reach_of(backward_if(!backward))
                                 .furthest(a_.curve(), from, to, distance, rough_vertices)
                                 .value_or(from);
  return backward ? std::min(*same_way, other_way) : std::max(*same_way, other_way);
}

// Whether a part between two locations would be progress: it ends a lap, or is more than rounding.
template <int Dim>
bool SharedPaths<Dim>::advances(const Location& from, const Location& to) const {
  const bool ends_lap = to == line().to || (from < lap_end() && !(to < lap_end()));
  return from < to && (ends_lap || span_end(a_.curve(), from, to, 16 * rounding_));
}

// On a segment far longer than the span, leapfrogging beside a line that runs the other way would
// take many steps. A path within the segment needs some segment of `b` that runs its way, so this
// returns a location shortly before the first of those.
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

// The same holds for a straight run of many segments. This returns the last location from which a
// path would have to lie within such a run.
template <int Dim>
Location SharedPaths<Dim>::skip_opposed_run(const Location& from) {
  if (!sharing_.directed || sharing_.min_span * kSpanTolerance <= kLeastOpposedSpan * loose_)
    return from;
  const Location end = std::min(Location{straight_runs_.opposed_until(from.vertex), 0}, line().to);
  if (!(from < end)) return from;
  return span_end(a_.curve(), end, from, sharing_.min_span / kSpanTolerance).value_or(from);
}

// Whether barriers show that no path of this line starts at or after `from`. If they get only part
// of the way, the pointer stays: within kSpanTolerance, where it lands decides what is found.
template <int Dim>
bool SharedPaths<Dim>::is_rest_unshared(const Location& from) {
  if (reach_of(Direction::kBackward).usual_waste() < kLeastWasteForBarriers ||
      !(unobstructed_ < from)) {
    return false;
  }
  if (!barriers_) barriers_.emplace(a_.curve(), b_, loose_, kSpanTolerance * sharing_.min_span);
  unobstructed_ = barriers_->first_possible_start(
      {from, line().to}, [&](const Location& start, const Location& end, double distance) {
        return follow(start, end, distance);
      });
  return !(unobstructed_ < lap_end());
}

// A line that is short of the span is shared whole or not at all. On a ring, the start of the lap
// is found by the same leapfrog, with a lap in place of the span.
template <int Dim>
auto SharedPaths<Dim>::seed_of_short_line() -> std::optional<Seed> {
  const Stretch whole = {line().from, lap_end()};
  const auto followed = follow(whole.from, whole.to, loose_, /*rough_vertices=*/lap());
  if (followed == whole.to) return Seed{whole, Seed::kWholePart};
  if (!followed || !given_a_.is_ring(line_)) return std::nullopt;
  // A lap ends with all that lies before its start, so it cannot start after `followed`. Where a
  // search fails short of that need not be known precisely.
  const int rough_vertices = std::max(whole.to.vertex - followed->ceiling() - 1, 0);
  for (Location from = whole.from; from < whole.to;) {
    const auto start = follow(shifted(from, lap()), from, tight_, rough_vertices);
    if (!start || !(*start < whole.to) || start->vertex > followed->ceiling()) break;
    const Location end = shifted(*start, lap());
    if (whole.from < *start && follow(*start, end, loose_) == end) {
      is_rest_of_lap_shared_ = true;
      return Seed{{whole.from, *start}, Seed::kWholePart};
    }
    const double least_advance = kLeastAdvance * sharing_.distance + 256 * rounding_;
    from = std::max(*start, span_end(a_.curve(), from, whole.to, least_advance).value_or(whole.to));
  }
  return std::nullopt;
}

// The first location of this lap, from `from` on, that is near `b` and at which a path may start.
template <int Dim>
std::optional<Location> SharedPaths<Dim>::next_start(Location from) {
  const Curve<Dim>& curve = a_.curve();
  while (from < lap_end()) {
    const auto [start, end] = straight_runs_.next_doubtful(from, line().to.vertex);
    from = sharing_.min_span > 0
               ? skip_brief_contacts(curve, start, end.vertex, b_, tight_, sharing_.min_span)
               : start;
    const int last = std::min(end, lap_end()).vertex;
    if (const auto contact = next_contact(curve, from, last, b_, tight_)) return contact;
    from = end;
  }
  return std::nullopt;
}

// Finds the beginning of the first shared path of this line that starts at or after at_. On a ring,
// a path may come through the first vertex. What lies after that vertex is then the first part.
template <int Dim>
auto SharedPaths<Dim>::seed_in_line(const Location& latest_start) -> std::optional<Seed> {
  const Curve<Dim>& curve = a_.curve();
  const Stretch whole = line();
  if (sharing_.whole_lines && at_ == whole.from &&
      !span_end(curve, whole.from, lap_end(), sharing_.min_span)) {
    return seed_of_short_line();
  }
  if (at_ == whole.from && given_a_.is_ring(line_)) {
    crawls_ = 0;
    if (const auto end = continuation(lap_end()))
      return Seed{{at_, shifted(*end, -lap())}, Seed::kWholePart};
  }
  int64_t failures = 0;
  for (Location from = at_; !(latest_start < from); ++failures) {
    if (failures > 0 && failures % kFailuresBeforeBarriers == 0 && is_rest_unshared(from)) break;
    const auto contact = next_start(from);
    if (!contact) break;
    from = *contact;
    const auto end = span_end(curve, from, whole.to, sharing_.min_span);
    if (!end) break;
    if (*end == from) return Seed{{from, from}};
    // Most attempts fail early. The vertex at which they fail is then precise enough to go on from.
    const int rough_vertices = (end->vertex - from.vertex) * 2 / 3;
    const auto start = follow(*end, from, tight_, rough_vertices);
    if (start && !(*start < lap_end())) break;
    const bool is_rough =
        start && start->fraction == 0 && end->ceiling() - start->vertex <= rough_vertices;
    if (start && !is_rough &&
        (*start == from || span_end(curve, *start, *end, kSpanTolerance * sharing_.min_span))) {
      return Seed{{*start, std::min(*end, lap_end())}};
    }
    from = std::max({start.value_or(*end), skip_contrary(from, *end), skip_opposed_run(from)});
  }
  return std::nullopt;
}

template <int Dim>
auto SharedPaths<Dim>::next_seed(const Location& latest_start) -> std::optional<Seed> {
  for (; line_ < a_.count(); ++line_) {
    at_ = std::max(at_, line().from);
    if (latest_start < at_) break;
    if (const auto seed = seed_in_line(latest_start)) return seed;
  }
  return std::nullopt;
}

// How far `b` follows `a` from the start of a seed, within the lap. Only the passes that follow the
// whole seed matter, and the backward search that found it has just left those.
template <int Dim>
Location SharedPaths<Dim>::end_of_part(const Stretch& seed) {
  if (!sharing_.directed || !backward_)
    return std::max(seed.to, follow(seed.from, lap_end(), loose_).value_or(seed.to));
  auto starts = backward_->known_ranges(seed.to, seed.from, recalled_);
  std::reverse(starts.begin(), starts.end());
  for (VertexRange& range : starts)
    range = {b_.curve().last() - range.last, b_.curve().last() - range.first};
  const auto end =
      forward_.furthest(a_.curve(), seed.from, lap_end(), loose_, /*rough_vertices=*/0, starts);
  return std::max(seed.to, end.value_or(seed.to));
}

// The furthest end of any shared path through `at`, if one goes beyond it. This is the same
// leapfrog, run backward from as far as `b` follows.
template <int Dim>
std::optional<Location> SharedPaths<Dim>::continuation(const Location& at) {
  const Curve<Dim>& curve = a_.curve();
  const Stretch whole = line();
  std::optional<Location> end = follow(at, whole.to, loose_);
  const double least_advance = kLeastAdvance * sharing_.distance;
  if (end && sharing_.min_span < least_advance) {
    const Location ahead = span_end(curve, at, whole.to, least_advance).value_or(whole.to);
    crawls_ = *end < ahead ? crawls_ + 1 : 0;
    if (crawls_ > kMostCrawls && follow(ahead, ahead, loose_)) return ahead;
  }
  while (end && advances(at, *end)) {
    const auto start = span_end(curve, *end, whole.from, sharing_.min_span);
    if (!start) break;
    if (!(*start < at)) return end;
    const Location wanted = *end;
    end = follow(*start, wanted, loose_);
    if (end && advances(at, *end) &&
        (*end == wanted || span_end(curve, *start, *end, kSpanTolerance * sharing_.min_span))) {
      return end;
    }
  }
  return std::nullopt;
}

template <int Dim>
std::optional<Stretch> SharedPaths<Dim>::next(const Location& latest_start) {
  const int line = given_a_.line_of(std::min(latest_start.vertex, given_a_.curve().last()));
  const auto part = next_unrolled(shifted(latest_start, a_.first(line) - given_a_.first(line)));
  if (!part) return std::nullopt;
  return shifted(*part, given_a_.first(line_) - a_.first(line_));
}

template <int Dim>
std::optional<Stretch> SharedPaths<Dim>::next_unrolled(const Location& latest_start) {
  if (at_end_of_part_ && at_ < lap_end()) {
    const auto end = std::exchange(is_rest_of_lap_shared_, false) ? lap_end() : continuation(at_);
    if (end) return Stretch{std::exchange(at_, std::min(*end, lap_end())), at_};
  }
  crawls_ = 0;
  for (const Location previous = at_; const auto seed = next_seed(latest_start);) {
    const auto [from, known] = seed->stretch;
    const Location end = seed->extent == Seed::kWholePart ? known : end_of_part(seed->stretch);
    if (!at_end_of_part_ || previous < line().from || advances(previous, end)) {
      at_end_of_part_ = true;
      at_ = end;
      return Stretch{from, end};
    }
    // This seed is only the last point of the previous part, so step past it.
    at_ = span_end(a_.curve(), end, lap_end(), sharing_.distance / 1024 + 256 * rounding_)
              .value_or(lap_end());
  }
  at_end_of_part_ = false;
  return std::nullopt;
}

template <int Dim>
bool SharedPaths<Dim>::any() {
  return next_seed({a_.curve().last(), 0}).has_value();
}

template <int Dim>
Counterpart SharedPaths<Dim>::counterpart(const Stretch& part) {
  const int line = given_a_.line_of(part.from.vertex);
  const Stretch unrolled = shifted(part, a_.first(line) - given_a_.first(line));
  // The search that found the part's end may tell where to make the first try.
  auto known = forward_.known_ranges(unrolled.from, unrolled.to, recalled_);
  // The part's rounded ends may take it beyond the distance, and so may a forced advance.
  for (double slack = kCounterpartRoundings * rounding_; slack < 64 * kMaxDistance; slack *= 8) {
    const double distance = sharing_.distance + slack;
    for (const bool reversed : {false, true}) {
      if (reversed && sharing_.directed) break;
      const Excerpt<Dim> route(given_a_.curve(), part, backward_if(reversed));
      const int earliest =
          forward_.earliest_start(route.curve(), distance, std::exchange(known, {}));
      if (const auto pass = first_pass(b_, route.curve(), distance, earliest))
        return rolled_up(given_b_, *pass, reversed);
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
