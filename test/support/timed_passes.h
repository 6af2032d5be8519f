// Timed passes against a trial of every start with every finish, for the unit tests and the fuzzer.
#pragma once

#include "kernel/subcurves/timed_passes.h"
#include "kernel/subcurves/timing_line.h"
#include "support/curves.h"
#include "unit/locations.h"

namespace frechet::test {

// Each pass matches, and contains no other. Each pair that matches is a pass or
// contains one. Returns the number of passes.
template <int Dim>
size_t check_timed_passes(const Polyline& track, const Polyline& route, double delta) {
  const CurvePair<Dim> pair({track, route});
  const double slack = rounding_of(pair.magnitude() + std::min(delta, kMaxDistance));
  const auto matches = [&](const Stretch& stretch, double distance) {
    const Polyline part = part_of(track, stretch);
    // The judge is too slow for long curves, on which the kernel's decider stands in for it.
    return part.size() * route.size() <= 100
               ? naive::within(part, route, std::min(distance, kMaxDistance))
               : within(curve_of<Dim>(part), pair.b, distance);
  };
  const auto starts = timing_places(pair.a, pair.b, RouteEnd::kStart, delta);
  const auto finishes = timing_places(pair.a, pair.b, RouteEnd::kFinish, delta);
  const auto miss_at = [](const std::vector<TimingPlace>& places, const Location& at) {
    const auto found = std::find_if(places.begin(), places.end(),
                                    [&](const TimingPlace& place) { return place.at == at; });
    REQUIRE(found != places.end(), at.position());
    return found->miss;
  };

  const std::vector<TimedPass> passes = find_timed_passes(pair.a, pair.b, delta);
  for (size_t k = 0; k < passes.size(); ++k) {
    const auto& [from, to] = passes[k].stretch;
    REQUIRE(lies_on(track, from) && lies_on(track, to) && from < to, delta, k);
    REQUIRE(passes[k].shortfall == miss_at(starts, from) + miss_at(finishes, to), delta, k);
    REQUIRE(matches({from, to}, delta + slack), delta, from.position(), to.position());
    REQUIRE(k == 0 || (passes[k - 1].stretch.from < from && passes[k - 1].stretch.to < to), delta,
            k);
  }
  for (const TimingPlace& start : starts) {
    for (const TimingPlace& finish : finishes) {
      const bool has_pass = std::any_of(passes.begin(), passes.end(), [&](const TimedPass& pass) {
        return !(pass.stretch.from < start.at) && !(finish.at < pass.stretch.to);
      });
      REQUIRE(has_pass || !(start.at < finish.at) || !matches({start.at, finish.at}, delta), delta,
              start.at.position(), finish.at.position());
    }
  }
  return passes.size();
}

}  // namespace frechet::test
