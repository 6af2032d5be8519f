// Gathers the fixes into readings, finds their best chain, and returns the fixes on it.
#include "kernel/clean/possible_fixes.h"

#include <utility>

#include "kernel/base/interrupt.h"
#include "kernel/clean/chain_tree.h"

namespace frechet {
namespace {

// The band of the first attempt, in readings, and the factor by which each further one widens it.
constexpr int kFirstBand = 64;
constexpr int kBandGrowth = 16;

// Says for each reading whether it is on the best chain, unless the band is too narrow to tell.
//
// A reading whose chain would be over `band` readings behind the best so far is not searched for.
// It gets a *bound* instead: a chain on the edge of the band, of no length, which its true chain
// cannot beat. Nor can any true chain beat one that is continued from there. So if the winner rests
// on no bound, it is the true winner.
template <int Dim>
std::optional<std::vector<bool>> best_chain_in_band(const std::vector<Reading<Dim>>& readings,
                                                    ChainTree<Dim>& tree, int band) {
  std::vector<int> previous(readings.size(), Chain::kNoReading);
  Chain best;
  for (int reading = 0; reading < static_cast<int>(readings.size()); ++reading) {
    Chain chain = {std::max(best.count - band, 1), reading, 0};
    if (const std::optional<Chain> before = tree.best_before(readings[reading], chain.count)) {
      chain = {before->count + 1, reading, before->length};
      previous[reading] = before->last;
    }
    tree.add(chain);
    if (chain.beats(best)) best = chain;
  }

  std::vector<bool> stays(readings.size());
  int count = 0;
  for (int reading = best.last; reading != Chain::kNoReading; reading = previous[reading]) {
    stays[reading] = true;
    ++count;
    poll_interrupt(1);
  }
  // A bound counts readings that it does not have.
  if (count < best.count) return std::nullopt;
  return stays;
}

template <int Dim>
std::vector<bool> best_chain(const std::vector<Reading<Dim>>& readings, SpeedLimit<Dim> limit) {
  const auto is_impossible = [&](const Reading<Dim>& from, const Reading<Dim>& to) {
    poll_interrupt(4);
    return !limit.allows(from.departure, to.arrival, distance_between(from.point, to.point));
  };
  if (std::adjacent_find(readings.begin(), readings.end(), is_impossible) == readings.end()) {
    return std::vector<bool>(readings.size(), true);
  }
  ChainTree<Dim> tree(readings, limit);
  // This ends at the latest when the band has room for all readings.
  for (int band = kFirstBand;; band *= kBandGrowth) {
    if (auto stays = best_chain_in_band(readings, tree, band)) return std::move(*stays);
    tree.remove_all();
  }
}

// Returns the fixes that have a finite time, in the order of those times, and else in their own.
std::vector<int> in_order_of_time(const std::vector<double>& times) {
  std::vector<int> fixes;
  for (int fix = 0; fix < static_cast<int>(times.size()); ++fix) {
    if (std::isfinite(times[fix])) fixes.push_back(fix);
    poll_interrupt(1);
  }
  const auto is_before = [&](int a, int b) {
    poll_interrupt(1);
    return std::pair(times[a], a) < std::pair(times[b], b);
  };
  if (!std::is_sorted(fixes.begin(), fixes.end(), is_before)) {
    std::sort(fixes.begin(), fixes.end(), is_before);
  }
  return fixes;
}

}  // namespace

template <int Dim>
std::vector<int> possible_fixes(const std::vector<Point<Dim>>& points,
                                const std::vector<double>& times, double max_speed) {
  constexpr int kNoFix = -1;
  const int count = static_cast<int>(points.size());
  std::vector<int> previous_in_time(count, kNoFix);
  int previous = kNoFix;
  for (const int fix : in_order_of_time(times)) {
    previous_in_time[fix] = std::exchange(previous, fix);
    poll_interrupt(1);
  }

  std::vector<Reading<Dim>> readings;
  readings.reserve(count);
  std::vector<int> reading_of_fix(count, Chain::kNoReading);
  previous = kNoFix;
  for (int fix = 0; fix < count; ++fix) {
    poll_interrupt(4);
    if (!std::isfinite(times[fix])) continue;
    if (previous == kNoFix || previous != previous_in_time[fix] ||
        points[previous] != points[fix]) {
      readings.push_back({points[fix], times[fix], times[fix]});
    }
    readings.back().departure = times[fix];
    reading_of_fix[fix] = static_cast<int>(readings.size()) - 1;
    previous = fix;
  }

  const std::vector<bool> stays = best_chain<Dim>(readings, {max_speed});
  std::vector<int> kept;
  for (int fix = 0; fix < count; ++fix) {
    if (reading_of_fix[fix] != Chain::kNoReading && stays[reading_of_fix[fix]]) kept.push_back(fix);
    poll_interrupt(1);
  }
  return kept;
}

template std::vector<int> possible_fixes<2>(const std::vector<Point<2>>&,
                                            const std::vector<double>&, double);
template std::vector<int> possible_fixes<3>(const std::vector<Point<3>>&,
                                            const std::vector<double>&, double);

}  // namespace frechet
