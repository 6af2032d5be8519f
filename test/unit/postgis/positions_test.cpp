#include "support/positions.h"

#include <gtest/gtest.h>

#include "unit/property.h"

namespace frechet::test {
namespace {

TEST(Positions, GiveWhatAWalkAlongTheEdgesGives) { for_all(5000, check_positions); }

}  // namespace
}  // namespace frechet::test
