// Builds the steps of a certificate from what a Witness has recorded. Each stage of the decider has
// its own way to a traversal or a cut.
#include "kernel/certificate/witness.h"

#include "kernel/base/interrupt.h"

namespace frechet {
namespace {

Step at_corner(const Corner& corner) {
  return {CertifiedLocation::at_vertex(corner[0]), CertifiedLocation::at_vertex(corner[1])};
}

Step on_line(int axis, int vertex, const ExactLocation& start,
             CertifiedLocation::Kind root = CertifiedLocation::kEntry) {
  const int index = vertex_before(start.slot);
  Step step;
  step[axis] = is_segment(start.slot) ? CertifiedLocation{root, index, start.center}
                                      : CertifiedLocation::at_vertex(index);
  step[1 - axis] = CertifiedLocation::at_vertex(vertex);
  return step;
}

}  // namespace

void Witness::add_crossing(int axis, int vertex, const ExactLocation& location) {
  if (crossings_.empty()) crossings_.reserve(kUsualRecords);
  const Step step = on_line(axis, vertex, location,
                            axis == 1 ? CertifiedLocation::kEntry : CertifiedLocation::kExit);
  // Steps in one direction merge.
  const size_t count = crossings_.size();
  for (int still = 0; count >= 2 && still < 2; ++still) {
    if (!(crossings_[count - 2][still] == step[still] && crossings_.back()[still] == step[still]))
      continue;
    crossings_.pop_back();
    break;
  }
  crossings_.push_back(step);
}

// Builds a cut from the lowest traversal's chain of pushes. Each push starts to the lower right of
// where its cause ended.
std::vector<Step> Witness::chain_cut() const {
  std::vector<Step> steps;
  const bool whole = trace_back([&](const Push& push) {
    const CertifiedLocation::Kind outside =
        push.axis == 1 ? CertifiedLocation::kBeforeEntry : CertifiedLocation::kAfterExit;
    steps.push_back(on_line(push.axis, push.vertex, {push.to, push.vertex}, outside));
    steps.push_back(on_line(push.axis, push.vertex, push.from, outside));
    poll_interrupt(2);
    return steps.size() <= 2 * kMaxCertificateSteps;
  });
  if (!whole) throw CertificateTooLarge();
  std::reverse(steps.begin(), steps.end());
  return steps;
}

// Builds a traversal from the walk of a positive filter. After a blocked end, the one recorded
// corner is the whole cut.
std::vector<Step> Witness::walk() const {
  std::vector<Step> steps;
  steps.reserve(corners_.size() + 1);
  Corner at = corners_.front();
  const auto go_to = [&](const Corner& next) {
    // Steps in one direction merge.
    const size_t count = steps.size();
    if (count >= 2 &&
        ((steps[count - 2][0].index == next[0]) || (steps[count - 2][1].index == next[1]))) {
      steps.pop_back();
    }
    steps.push_back(at_corner(next));
    at = next;
  };
  for (const Corner& next : corners_) {
    // A diagonal through more than a cell crosses a wholly free box, so its sides serve.
    if (std::abs(next[0] - at[0]) > 1 || std::abs(next[1] - at[1]) > 1) go_to({next[0], at[1]});
    go_to(next);
    poll_interrupt(1);
  }
  if (!same(corners_.front(), {0, 0})) std::reverse(steps.begin(), steps.end());
  return steps;
}

// Builds a cut from a grid line that has no free point.
std::vector<Step> Witness::line_cut(const Corner& end) const {
  const int vertex = blocked_line_.vertex;
  if (blocked_line_.axis == 0) return {at_corner({end[0], vertex}), at_corner({0, vertex})};
  return {at_corner({vertex, 0}), at_corner({vertex, end[1]})};
}

// Builds a traversal from the complete decider's arrivals, by retracing them from the last corner.
std::vector<Step> Witness::traversal(const Corner& end) const {
  std::vector<Step> steps;
  steps.reserve(kUsualRecords);
  steps.push_back(at_corner(end));
  for (int trace = end_trace_; trace != 0;) {
    const Arrival& arrival = arrivals_[trace - 1];
    steps.push_back(on_line(arrival.axis, arrival.vertex, arrival.location));
    trace = arrival.origin_trace;
    if (trace == 0) break;
    const Arrival& origin = arrivals_[trace - 1];
    steps.push_back(on_line(origin.axis, origin.vertex, arrival.departure));
    poll_interrupt(2);
  }
  steps.push_back(at_corner({0, 0}));
  std::reverse(steps.begin(), steps.end());
  return steps;
}

Certificate Witness::finished(bool within, std::vector<Step> steps,
                              const std::array<int, 2>& sizes) {
  // The kernel doubles a lone vertex; a certificate names only the caller's.
  for (int axis = 0; axis < 2; ++axis) {
    if (sizes[axis] > 1) continue;
    for (Step& step : steps) step[axis].index = step[1 - axis].center = 0;
  }
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  if (steps.size() > kMaxCertificateSteps) throw CertificateTooLarge();
  return {within, std::move(steps)};
}

}  // namespace frechet
