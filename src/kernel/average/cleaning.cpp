// Spikes are recognised by their shape, and then the recordings vote on each. The later votes at
// the stations could not remove them all: spikes to one far point, such as (0 0), run side by side
// for longer than the route is, and so look like a way that most recordings take.
#include "kernel/average/cleaning.h"

#include <optional>

namespace frechet {
namespace {

// A step is the way from one vertex to the next. A jump is this many times as long as the steps
// around it.
constexpr double kStepsInJump = 16;
constexpr size_t kMostSpikeVertices = 8;
// A jump of this many times a route's extent is wild. It is a fault, even if every recording has
// it.
constexpr double kExtentsInWildJump = 32;
// At most this many recordings vote on a spike.
constexpr size_t kMostVoters = 24;

// The length of the step from a vertex, or 0 at the end. In case the next vertex is a spike, the
// one after it counts instead if it is nearer.
template <class Iterator>
double step_from(Iterator vertex, Iterator end) {
  if (end - vertex < 2) return 0;
  const double next = distance_between(vertex[0], vertex[1]);
  return end - vertex > 2 && vertex[0] != vertex[2]
             ? std::min(next, distance_between(vertex[0], vertex[2]))
             : next;
}

template <int Dim>
struct Spike {
  // The range of its vertices in the recording. The first is the tip, and the one before the base.
  size_t begin;
  size_t end;
  Point<Dim> base;
  Point<Dim> tip;
  // The length of the steps around the base.
  double step;
};

// A recording, taken apart into its spikes and the rest, which is its body.
template <int Dim>
class Dissection {
 public:
  explicit Dissection(const Vertices<Dim>& line) : body_(take_apart(line)) {
    if (spikes_.empty()) return;
    bases_.emplace(map_each(spikes_, [](const Spike<Dim>& spike) { return spike.base; }));
  }

  const Curve<Dim>& body() const { return body_; }
  const std::vector<Spike<Dim>>& spikes() const { return spikes_; }

  // Whether this recording, too, leaves the route at the spike's base or goes the spike's way.
  bool confirms(const Spike<Dim>& spike) const {
    const auto goes_to = [&](double fraction) {
      return distance_to<Dim>(body_, interpolate(spike.base, spike.tip, fraction)) <=
             distance_between(spike.base, spike.tip) / kStepsInJump;
    };
    if (goes_to(0.25) && goes_to(0.5)) return true;
    if (!bases_) return false;
    const int segment =
        scans<Dim>.nearest(*bases_, 0, bases_->last(), spike.base, kInfinity, 0).segment;
    const double apart = std::min(distance_between((*bases_)[segment], spike.base),
                                  distance_between((*bases_)[segment + 1], spike.base));
    return apart <= 2 * (spike.step + distance_to<Dim>(body_, spike.base));
  }

  // No jump is wild beside a body of few vertices, which may be a mere detail of a drawn line.
  bool is_wild(const Point<Dim>& from, const Point<Dim>& to) const {
    return body_.size() > static_cast<int>(kMostSpikeVertices) &&
           distance_between(from, to) > kExtentsInWildJump * extent_of(body_);
  }

 private:
  Vertices<Dim> take_apart(const Vertices<Dim>& line) {
    Vertices<Dim> body = {line.front()};
    for (size_t k = 1; k < line.size(); ++k) {
      if (const auto spike = spike_at(line, k, body)) {
        spikes_.push_back(*spike);
        k = spike->end;
      }
      if (line[k] != body.back()) body.push_back(line[k]);
      poll_interrupt(4);
    }
    return body;
  }

  // The spike that starts at vertex `begin`, if any. `body` must hold the body up to that vertex.
  static std::optional<Spike<Dim>> spike_at(const Vertices<Dim>& line, size_t begin,
                                            const Vertices<Dim>& body) {
    const Point<Dim>& base = body.back();
    const double longest_step = distance_between(base, line[begin]) / kStepsInJump;
    const double before = body.size() > 1 ? distance_between(body[body.size() - 2], base) : 0;
    if (before >= longest_step) return std::nullopt;
    for (size_t end = begin + 1; end < line.size() && end - begin <= kMostSpikeVertices; ++end) {
      const double beside = before > 0 ? before : step_from(line.begin() + end, line.end());
      const double step = std::max(beside, distance_between(base, line[end]));
      if (beside > 0 && step < longest_step) return Spike<Dim>{begin, end, base, line[begin], step};
    }
    return std::nullopt;
  }

  // This is declared first, as it is filled while the body is made.
  std::vector<Spike<Dim>> spikes_;
  Curve<Dim> body_;
  // The line through the spikes' bases, whose tree finds a near one.
  std::optional<Curve<Dim>> bases_;
};

// A jump at an end does not come back, and so has the shape of any long edge. It is removed only if
// it is wild, and the rest is a route, not a stop.
template <int Dim>
void remove_wild_ends(Vertices<Dim>& line) {
  constexpr double kFewestStepsAcross = 4;
  const auto starts_with_jump = [](auto first, auto end) {
    return distance_between(first[0], first[1]) > kStepsInJump * step_from(first + 1, end);
  };
  if (line.size() <= kMostSpikeVertices) return;
  const bool at_start = starts_with_jump(line.begin(), line.end());
  const bool at_end = starts_with_jump(line.rbegin(), line.rend());
  if (!at_start && !at_end) return;
  const Dissection<Dim> inner(Vertices<Dim>(line.begin() + at_start, line.end() - at_end));
  const Curve<Dim>& body = inner.body();
  std::vector<double> steps(body.last());
  for (int k = 0; k < body.last(); ++k) steps[k] = distance_between(body[k], body[k + 1]);
  // The fixes of a stop scatter over a few steps, and over more only as the logarithm of their
  // number.
  if (extent_of(body) <= median(steps) * std::max(kFewestStepsAcross, std::log2(body.size())))
    return;
  if (inner.is_wild(body.back(), line.back())) line.pop_back();
  if (inner.is_wild(body.front(), line.front())) line.erase(line.begin());
}

}  // namespace

template <int Dim>
void remove_spikes(std::vector<Vertices<Dim>>& recordings) {
  for (Vertices<Dim>& line : recordings) {
    line.erase(std::unique(line.begin(), line.end()), line.end());
    remove_wild_ends<Dim>(line);
  }
  const auto voters = map_each(spread_indices(recordings.size(), kMostVoters),
                               [&](size_t k) { return Dissection<Dim>(recordings[k]); });
  const auto is_confirmed = [&](const Spike<Dim>& spike) {
    const auto confirms = [&](const Dissection<Dim>& voter) { return voter.confirms(spike); };
    return is_majority(std::count_if(voters.begin(), voters.end(), confirms), voters.size());
  };
  for (Vertices<Dim>& line : recordings) {
    const Dissection<Dim> parts(line);
    Vertices<Dim> kept;
    size_t next = 0;
    for (const Spike<Dim>& spike : parts.spikes()) {
      if (!parts.is_wild(spike.base, spike.tip) && is_confirmed(spike)) continue;
      kept.insert(kept.end(), line.begin() + next, line.begin() + spike.begin);
      next = spike.end + (line[spike.end] == spike.base ? 1 : 0);
    }
    kept.insert(kept.end(), line.begin() + next, line.end());
    line = std::move(kept);
  }
}

template <int Dim>
Vertices<Dim> without_jitter(Vertices<Dim> line, double most_jitter) {
  constexpr size_t kFewestTurns = 16;
  line.erase(std::unique(line.begin(), line.end()), line.end());
  std::vector<double> steps_at_turns;
  for (size_t k = 2; k < line.size(); ++k) {
    const double in = squared_distance(line[k - 2], line[k - 1]);
    const double out = squared_distance(line[k - 1], line[k]);
    if (squared_distance(line[k - 2], line[k]) < in + out) {
      steps_at_turns.push_back(std::min(in, out));
    }
    poll_interrupt(2);
  }
  if (steps_at_turns.size() < std::max(kFewestTurns, line.size() / 4)) return line;
  const double jitter = std::min(2.5 * std::sqrt(median(steps_at_turns)), most_jitter);
  Vertices<Dim> means = {line.front()};
  for (size_t k = 1, count = 0; k + 1 < line.size(); ++k) {
    if (count == 0 || distance_between(means.back(), line[k]) > jitter) {
      means.push_back(line[k]);
      count = 0;
    }
    means.back() = interpolate(means.back(), line[k], 1.0 / static_cast<double>(++count));
    poll_interrupt(2);
  }
  means.push_back(line.back());
  means.erase(std::unique(means.begin(), means.end()), means.end());
  return means;
}

template void remove_spikes<2>(std::vector<Vertices<2>>&);
template void remove_spikes<3>(std::vector<Vertices<3>>&);
template Vertices<2> without_jitter<2>(Vertices<2>, double);
template Vertices<3> without_jitter<3>(Vertices<3>, double);

}  // namespace frechet
