// Strategy numbers of the Fréchet operator classes, as in the install script.
#pragma once

namespace frechet::pg {

constexpr int kMatchStrategy = 1;
constexpr int kNearestUndirectedStrategy = 3;

}  // namespace frechet::pg
