// Geodesics on WGS 84 by Vincenty's direct formula, which is good to a fraction of a millimetre
// and, unlike his inverse one, converges at the antipode too. Shares no code with the kernel.
#pragma once

#include <array>
#include <cmath>

namespace frechet::test {

using LonLat = std::array<double, 2>;

constexpr double kDegree = M_PI / 180;
// A geodesic is the shortest way between its ends at least up to this length: pi times the polar
// radius, which is within 0.34% of the longest distance on Earth.
constexpr double kAlwaysShortest = 19'970'326;
constexpr double kPoleToPole = 20'003'931.4586;

// Where the geodesic from `start` at an azimuth in radians ends after `metres`.
inline LonLat travel(const LonLat& start, double azimuth, double metres) {
  constexpr double kF = 1 / 298.257223563;
  constexpr double kPolar = 6378137 * (1 - kF);
  const double reduced =
      std::atan2((1 - kF) * std::sin(start[1] * kDegree), std::cos(start[1] * kDegree));
  const double sin_u = std::sin(reduced);
  const double cos_u = std::cos(reduced);
  const double sigma1 = std::atan2(sin_u, cos_u * std::cos(azimuth));
  const double sin_alpha = cos_u * std::sin(azimuth);
  const double cos2_alpha = 1 - sin_alpha * sin_alpha;
  const double u2 = cos2_alpha * (1 / ((1 - kF) * (1 - kF)) - 1);
  const double a = 1 + u2 / 16384 * (4096 + u2 * (-768 + u2 * (320 - 175 * u2)));
  const double b = u2 / 1024 * (256 + u2 * (-128 + u2 * (74 - 47 * u2)));

  double sigma = metres / (kPolar * a);
  double sine = 0;
  double cosine = 0;
  double mid = 0;  // the cosine of twice the arc from the equator to the midpoint
  for (int round = 0; round < 12; ++round) {
    sine = std::sin(sigma);
    cosine = std::cos(sigma);
    mid = std::cos(2 * sigma1 + sigma);
    const double inner =
        cosine * (2 * mid * mid - 1) - b / 6 * mid * (4 * sine * sine - 3) * (4 * mid * mid - 3);
    sigma = metres / (kPolar * a) + b * sine * (mid + b / 4 * inner);
  }

  const double latitude = std::atan2(
      sin_u * cosine + cos_u * sine * std::cos(azimuth),
      (1 - kF) * std::hypot(sin_alpha, sin_u * sine - cos_u * cosine * std::cos(azimuth)));
  const double lambda =
      std::atan2(sine * std::sin(azimuth), cos_u * cosine - sin_u * sine * std::cos(azimuth));
  const double c = kF / 16 * cos2_alpha * (4 + kF * (4 - 3 * cos2_alpha));
  const double turn = lambda - (1 - c) * kF * sin_alpha *
                                   (sigma + c * sine * (mid + c * cosine * (2 * mid * mid - 1)));
  return {std::remainder(start[0] + turn / kDegree, 360), latitude / kDegree};
}

}  // namespace frechet::test
