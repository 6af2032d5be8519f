#include "support/forgery.h"

#include <algorithm>
#include <climits>

namespace frechet::test {
namespace {

CertifiedLocation any_spot(Choices& choices, int size, int other_size) {
  if (!choices.one_in(2))
    return CertifiedLocation::at_vertex(choices.pick({0, size - 1, choices.below(size)}));
  return {static_cast<CertifiedLocation::Kind>(
              choices.between(CertifiedLocation::kEntry, CertifiedLocation::kAfterExit)),
          choices.below(size), choices.below(other_size)};
}

}  // namespace

void damage(Choices& choices, const PolylinePair& pair, Certificate& certificate) {
  const std::array<int, 2> sizes = {static_cast<int>(pair.a.size()),
                                    static_cast<int>(pair.b.size())};
  std::vector<Step>& steps = certificate.steps;
  if (steps.empty())
    steps.push_back({CertifiedLocation::at_vertex(0), CertifiedLocation::at_vertex(0)});
  const int count = static_cast<int>(steps.size());
  const auto step = steps.begin() + choices.below(count);
  const int axis = choices.below(2);
  CertifiedLocation& spot = (*step)[axis];
  switch (choices.below(11)) {
    case 0:
      steps.erase(step);
      break;
    case 1:
      steps.erase(step, step + choices.between(1, static_cast<int>(steps.end() - step)));
      break;
    case 2:
      std::iter_swap(step, steps.begin() + choices.below(count));
      break;
    case 3:
      std::reverse(steps.begin(), steps.end());
      break;
    case 4:
      spot.index = std::clamp(spot.index, 0, sizes[axis]) + choices.pick({1, -1});
      break;
    case 5:
      spot.kind =
          static_cast<CertifiedLocation::Kind>(choices.below(CertifiedLocation::kAfterExit + 1));
      break;
    case 6:
      spot.center = choices.below(sizes[1 - axis]);
      break;
    case 7:
      spot = any_spot(choices, sizes[axis], sizes[1 - axis]);
      break;
    case 8: {
      Step added = *step;
      added[axis] = any_spot(choices, sizes[axis], sizes[1 - axis]);
      steps.insert(step + choices.below(2), added);
      break;
    }
    case 9:
      (choices.one_in(2) ? spot.center : spot.index) =
          choices.pick({-1, sizes[0], sizes[1], INT_MAX, INT_MIN});
      break;
    default:
      certificate.within = !certificate.within;
  }
}

}  // namespace frechet::test
