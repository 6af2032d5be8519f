// Step k of a recording leads from fix k - 1 to fix k.
#include "kernel/network/faults.h"

#include <numeric>

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/quantile.h"
#include "kernel/globe/ellipsoid.h"

namespace frechet {
namespace {

template <int Dim>
int fix_count(const Recording<Dim>& recording) {
  return static_cast<int>(recording.fixes.size());
}

// A step beyond either end has no length.
template <int Dim>
double step_length(const Recording<Dim>& recording, int step) {
  return step > 0 && step < fix_count(recording)
             ? distance_between(recording.fixes[step - 1], recording.fixes[step])
             : 0;
}

template <int Dim>
double step_seconds(const Recording<Dim>& recording, int step) {
  return recording.times[step] - recording.times[step - 1];
}

template <int Dim>
double median_step_length(const Recording<Dim>& recording, int first_step, int end_step) {
  std::vector<double> lengths;
  for (int step = first_step; step < end_step; ++step) {
    lengths.push_back(step_length(recording, step));
    poll_interrupt(4);
  }
  return median_of(lengths);
}

template <int Dim>
void keep_only(Recording<Dim>& recording, const std::vector<int>& kept) {
  for (size_t k = 0; k < kept.size(); ++k) {
    recording.fixes[k] = recording.fixes[kept[k]];
    if (!recording.times.empty()) recording.times[k] = recording.times[kept[k]];
  }
  recording.fixes.resize(kept.size());
  if (!recording.times.empty()) recording.times.resize(kept.size());
}

// M serves as a time if it is finite, and at least half of the steps take some of it. It is rather
// a distance along the line if it keeps in step with nearly all of the length.
template <int Dim>
bool has_times(const Recording<Dim>& recording) {
  constexpr double kMostUnevenness = 0.02;
  constexpr double kLeastEvenShare = 0.9;
  // No line is this long in metres, and every Unix time since 1973 is greater.
  constexpr double kLeastUnixTime = 1e8;
  const std::vector<double>& times = recording.times;
  const auto is_finite = [](double time) { return std::abs(time) < kMaxCoordinate; };
  if (times.size() < 2 || !std::all_of(times.begin(), times.end(), is_finite)) return false;
  const double whole_length = polyline_length(recording.fixes);
  int forward_steps = 0;
  double even_length = 0;
  for (int step = 1; step < fix_count(recording); ++step) {
    poll_interrupt(8);
    const double length = step_length(recording, step);
    const double even = (times.back() - times.front()) * length;
    if (step_seconds(recording, step) > 0) ++forward_steps;
    if (std::abs(step_seconds(recording, step) * whole_length - even) < kMostUnevenness * even)
      even_length += length;
  }
  return 2 * forward_steps >= fix_count(recording) &&
         (times.front() >= kLeastUnixTime || even_length < kLeastEvenShare * whole_length);
}

// A receiver without a position may report (0 0), however often. Such fixes are wrong if all the
// others are far from there.
void drop_null_fixes(Recording<3>& recording, double distance) {
  constexpr double kLeastJumpInSteps = 1000;
  constexpr Point<3> kNull = {kEquatorialRadius, 0, 0};
  std::vector<int> kept;
  double nearest = kInfinity;
  for (int fix = 0; fix < fix_count(recording); ++fix) {
    poll_interrupt(4);
    if (recording.fixes[fix] == kNull) continue;
    kept.push_back(fix);
    nearest = std::min(nearest, distance_between(recording.fixes[fix], kNull));
  }
  if (kept.size() < 2 || kept.size() == recording.fixes.size()) return;
  Recording<3> rest = recording;
  keep_only(rest, kept);
  if (nearest >
      kLeastJumpInSteps * std::max(median_step_length(rest, 1, fix_count(rest)), distance))
    recording = std::move(rest);
}

// Whether a step is too fast for any vehicle whose ways are told apart by this distance. At 50 m,
// that is 100 m/s. One second is allowed for times that are rounded.
template <int Dim>
bool is_too_fast(const Recording<Dim>& recording, int step, double distance) {
  constexpr double kMostDistancesPerSecond = 2;
  return !recording.times.empty() &&
         step_length(recording, step) >
             kMostDistancesPerSecond * distance * (std::abs(step_seconds(recording, step)) + 1);
}

// A *spike* is a few fixes far from those before and after, which are themselves close together.
// This tests the fixes between `from` and `back`.
template <int Dim>
bool is_spike(const Recording<Dim>& recording, int from, int back, double distance) {
  constexpr int kMostPlausibleFixes = 3;
  constexpr double kLeastJumpInSteps = 3;
  constexpr int kStepsEachSide = 6;
  const double jump = std::min(step_length(recording, from + 1), step_length(recording, back));
  const double bypass =
      distance_between(recording.fixes[from], recording.fixes[back]) / (back - from);
  const double usual =
      std::max({step_length(recording, from), step_length(recording, back + 1), bypass});
  if (jump <= std::max(kLeastJumpInSteps * usual, distance)) return false;
  if (is_too_fast(recording, from + 1, distance) && is_too_fast(recording, back, distance))
    return true;
  if (back - from - 1 > kMostPlausibleFixes) return false;
  // Only a run of short steps shows that the line is not simply drawn this way.
  const int first = std::max(from + 1 - kStepsEachSide, 1);
  const int end = std::min(back + 1 + kStepsEachSide, fix_count(recording));
  const int steps_around = end - first - (back - from);
  return steps_around >= kStepsEachSide &&
         jump > kLeastJumpInSteps * median_step_length(recording, first, end);
}

template <int Dim>
void drop_spikes(Recording<Dim>& recording, double distance) {
  constexpr int kMostFixes = 30;
  const int count = fix_count(recording);
  std::vector<int> kept;
  for (int fix = 0; fix < count; ++fix) {
    poll_interrupt(4);
    kept.push_back(fix);
    if (step_length(recording, fix + 1) <= distance) continue;
    poll_interrupt(8 * kMostFixes);
    for (int back = fix + 2; back <= std::min(fix + 1 + kMostFixes, count - 1); ++back) {
      if (!is_spike(recording, fix, back, distance)) continue;
      fix = back - 1;
      break;
    }
  }
  keep_only(recording, kept);
}

// A spike at either end has no way back to show it. With times, it shows as a sudden long step.
template <int Dim>
void drop_wild_ends(Recording<Dim>& recording, double distance) {
  constexpr double kMostSeconds = 5;
  constexpr double kLeastJumpInSteps = 5;
  const int last = fix_count(recording) - 1;
  if (recording.times.empty() || last < 3) return;
  const auto is_wild = [&](int step, int inner_step) {
    return std::abs(step_seconds(recording, step)) <= kMostSeconds &&
           step_length(recording, step) >
               std::max(kLeastJumpInSteps * step_length(recording, inner_step), distance);
  };
  const int first = is_wild(1, 2) ? 1 : 0;
  std::vector<int> kept(last + (is_wild(last, last - 1) ? 0 : 1) - first);
  std::iota(kept.begin(), kept.end(), first);
  keep_only(recording, kept);
}

// Whether a step is one of several in a row that take about as long. The receiver has then only
// changed its rate.
template <int Dim>
bool keeps_a_rate(const Recording<Dim>& recording, int step) {
  constexpr int kLeastSteps = 4;
  const double seconds = step_seconds(recording, step);
  int steps = 1;
  for (const int side : {-1, 1}) {
    for (int other = step + side; other > 0 && other < fix_count(recording) && steps < kLeastSteps;
         other += side, ++steps) {
      if (2 * step_seconds(recording, other) < seconds) break;
    }
  }
  return steps == kLeastSteps;
}

}  // namespace

template <int Dim>
void drop_faults(Recording<Dim>& recording, double distance) {
  if constexpr (Dim == 3) drop_null_fixes(recording, distance);
  if (!has_times(recording)) recording.times.clear();
  drop_spikes(recording, distance);
  drop_wild_ends(recording, distance);
}

// The signal was lost on a leap that lasts far longer than most steps, or that is very long indeed.
template <int Dim>
std::vector<int> ends_of_runs(const Recording<Dim>& recording, double distance) {
  constexpr double kLeastPause = 60;
  constexpr double kPauseInSteps = 10;
  constexpr double kJumpInSteps = 200;
  constexpr double kJumpInDistances = 100;
  // Fewer fixes than these do not show how long a step usually is.
  constexpr int kLeastFixes = 10;
  const int count = fix_count(recording);
  const bool is_timed = !recording.times.empty();
  std::vector<double> durations;
  for (int step = 1; is_timed && step < count; ++step)
    durations.push_back(step_seconds(recording, step));
  const double pause =
      is_timed ? std::max(kLeastPause, kPauseInSteps * quantile_of(durations, 0.75)) : 0;
  const double jump =
      std::max(kJumpInDistances * distance, kJumpInSteps * median_step_length(recording, 1, count));
  std::vector<int> ends;
  for (int step = 1; step < count; ++step) {
    poll_interrupt(4);
    if (!is_leap<Dim>(recording.fixes[step - 1], recording.fixes[step], distance)) continue;
    const bool is_pause =
        is_timed && step_seconds(recording, step) > pause && !keeps_a_rate(recording, step);
    if (is_pause || (count >= kLeastFixes && step_length(recording, step) > jump))
      ends.push_back(step);
  }
  ends.push_back(count);
  return ends;
}

template void drop_faults(Recording<2>&, double);
template void drop_faults(Recording<3>&, double);
template std::vector<int> ends_of_runs(const Recording<2>&, double);
template std::vector<int> ends_of_runs(const Recording<3>&, double);

}  // namespace frechet
