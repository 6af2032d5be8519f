#include "support/naive.h"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <optional>
#include <utility>

namespace frechet::test::naive {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<512, 0>,
                                              boost::multiprecision::et_off>;
using Vector = std::array<Integer, 3>;

// The exponent of the last bit of a double's mantissa.
int last_bit(double value) { return value == 0 ? 0 : std::ilogb(value) - 52; }

Integer power_of_two(int exponent) {
  Integer power;
  bit_set(power, exponent);
  return power;
}

// Exact if 2^unit divides the value's last bit.
Integer in_units(double value, int unit) {
  const auto mantissa = static_cast<int64_t>(std::ldexp(value, -last_bit(value)));
  return Integer(mantissa) * power_of_two(last_bit(value) - unit);
}

// Two curves and a distance, scaled by a power of two that makes them integers.
struct Scene {
  Scene(const Polyline& first, const Polyline& second, double distance) {
    int unit = std::min(last_bit(distance), 0);
    for (const Polyline* line : {&first, &second}) {
      for (const Vertex& vertex : *line) {
        for (const double value : vertex) unit = std::min(unit, last_bit(value));
      }
    }
    const auto scaled = [unit](const Polyline& line) {
      std::vector<Vector> result;
      for (const Vertex& v : line) {
        result.push_back({in_units(v[0], unit), in_units(v[1], unit), in_units(v[2], unit)});
      }
      if (result.size() == 1) result.push_back(result[0]);
      return result;
    };
    a = scaled(first);
    b = scaled(second);
    squared_radius = in_units(distance, unit) * in_units(distance, unit);
  }

  std::vector<Vector> a;
  std::vector<Vector> b;
  Integer squared_radius;
};

// whole + factor * sqrt(radicand)
struct Surd {
  Integer whole = 0;
  Integer factor = 0;
  Integer radicand = 0;
};

int sign(const Surd& x) {
  const int whole = x.whole.sign();
  const int root = x.factor.sign() * x.radicand.sign();
  if (whole == 0 || whole == root) return root;
  if (root == 0) return whole;
  return whole * (x.whole * x.whole - x.factor * x.factor * x.radicand).sign();
}

// The sign of x - y: moves y's whole part to the left, and squares both sides.
int order(const Surd& x, const Surd& y) {
  const Surd left = {x.whole - y.whole, x.factor, x.radicand};
  const int left_sign = sign(left);
  const int right_sign = y.factor.sign() * y.radicand.sign();
  if (left_sign != right_sign) return left_sign > right_sign ? 1 : -1;
  return left_sign * sign({left.whole * left.whole + x.factor * x.factor * x.radicand -
                               y.factor * y.factor * y.radicand,
                           2 * left.whole * x.factor, x.radicand});
}

// The point at fraction t of a segment is in a disc where a t^2 - 2 b t + c <= 0.
struct Quadratic {
  Quadratic(const Vector& start, const Vector& end, const Vector& center,
            const Integer& squared_radius)
      : c(-squared_radius) {
    for (int d = 0; d < 3; ++d) {
      const Integer step = end[d] - start[d];
      const Integer offset = center[d] - start[d];
      a += step * step;
      b += step * offset;
      c += offset * offset;
    }
  }

  // In units of 1 / a. Not real if the radicand is negative.
  Surd root(int side) const { return {b, side, b * b - a * c}; }

  Integer a;
  Integer b;
  Integer c;
};

// A part of a cell's side.
struct Range {
  Surd low;
  Surd high;
  bool has_start;
  bool has_end;
};
using Side = std::optional<Range>;

Side free_part(const Vector& start, const Vector& end, const Vector& center,
               const Integer& squared_radius) {
  const Quadratic quadratic(start, end, center, squared_radius);
  if (quadratic.a == 0) return quadratic.c <= 0 ? Side({{0}, {1}, true, true}) : std::nullopt;
  Range range = {quadratic.root(-1), quadratic.root(1), false, false};
  if (range.low.radicand < 0) return std::nullopt;
  range.has_start = sign(range.low) <= 0;
  range.has_end = order(range.high, {quadratic.a}) >= 0;
  if (range.has_start) range.low = {0};
  if (range.has_end) range.high = {quadratic.a};
  return order(range.low, range.high) <= 0 ? Side(range) : std::nullopt;
}

// The reachable part of a cell's free top or right side. One of the other two must be reachable.
Side reachable_part(Side free, const Side& opposite, const Side& adjacent) {
  if (!free || adjacent || order(opposite->low, free->low) <= 0) return free;
  if (order(opposite->low, free->high) > 0) return std::nullopt;
  free->low = opposite->low;
  free->has_start = false;
  return free;
}

// The reachable parts of the diagram's border along `line`, at the other curve's first vertex.
std::vector<Side> border(const std::vector<Vector>& line, const Vector& center,
                         const Integer& squared_radius, bool start_anywhere) {
  std::vector<Side> sides(line.size() - 1);
  for (size_t k = 0; k < sides.size(); ++k) {
    Side free = free_part(line[k], line[k + 1], center, squared_radius);
    if (!start_anywhere && !(free && free->has_start)) break;
    sides[k] = std::move(free);
  }
  return sides;
}

// The reachable parts of the diagram's top.
std::vector<Side> sweep(const Scene& scene, bool start_anywhere) {
  const auto& [a, b, squared_radius] = scene;
  std::vector<Side> row = border(a, b[0], squared_radius, start_anywhere);
  const std::vector<Side> first_column = border(b, a[0], squared_radius, false);
  for (size_t j = 0; j + 1 < b.size(); ++j) {
    Side left = first_column[j];
    for (size_t i = 0; i + 1 < a.size(); ++i) {
      if (!left && !row[i]) continue;
      Side top = reachable_part(free_part(a[i], a[i + 1], b[j + 1], squared_radius), row[i], left);
      left = reachable_part(free_part(b[j], b[j + 1], a[i + 1], squared_radius), left, row[i]);
      row[i] = std::move(top);
    }
  }
  return row;
}

// The free parts of the sides along each segment of `line`, for each of the centers.
using Sides = std::vector<std::vector<Side>>;
Sides free_parts(const std::vector<Vector>& line, const std::vector<Vector>& centers,
                 const Integer& squared_radius) {
  Sides sides(line.size() - 1);
  for (size_t k = 0; k < sides.size(); ++k) {
    for (const Vector& center : centers) {
      sides[k].push_back(free_part(line[k], line[k + 1], center, squared_radius));
    }
  }
  return sides;
}

// Whether a traversal that starts at a free place on a segment of b gets there again a lap later.
bool comes_back(const Sides& along_a, const Sides& along_b, size_t segment, const Surd& start) {
  const size_t lap = along_b.size();
  std::vector<Side> row(along_a.size());
  Side left;
  for (size_t j = segment; j <= segment + lap; ++j) {
    left = j == segment ? Side({start, start, false, false}) : std::nullopt;
    for (size_t i = 0; i < row.size(); ++i) {
      if (!left && !row[i]) continue;
      Side top = reachable_part(along_a[i][(j + 1) % lap], row[i], left);
      left = reachable_part(along_b[j % lap][i + 1], left, row[i]);
      row[i] = std::move(top);
    }
  }
  return left && order(left->low, start) <= 0;
}

Surd root_of(const Scene& scene, int center, int side) {
  return Quadratic(scene.a[0], scene.a[1], scene.b[center], scene.squared_radius).root(side);
}

}  // namespace

bool within(const Polyline& a, const Polyline& b, double distance) {
  const Side last = sweep(Scene(a, b, distance), false).back();
  return last && last->has_end;
}

bool contains(const Polyline& track, const Polyline& route, double distance) {
  const std::vector<Side> top = sweep(Scene(track, route, distance), true);
  return std::any_of(top.begin(), top.end(), [](const Side& side) { return side.has_value(); });
}

// A start can slide down its segment until it, or a level part of its path, meets the lower end of
// a free part. So those ends are all the starts to try.
bool within_closed(const Polyline& a, const Polyline& b, double distance) {
  const Scene scene(a, b, distance);
  const Sides along_a = free_parts(scene.a, scene.b, scene.squared_radius);
  const Sides along_b = free_parts(scene.b, scene.a, scene.squared_radius);
  for (size_t segment = 0; segment < along_b.size(); ++segment) {
    const Side& starts = along_b[segment][0];
    if (!starts) continue;
    if (comes_back(along_a, along_b, segment, starts->low)) return true;
    for (const Side& side : along_b[segment]) {
      if (side && order(starts->low, side->low) < 0 && order(side->low, starts->high) <= 0 &&
          comes_back(along_a, along_b, segment, side->low)) {
        return true;
      }
    }
  }
  return false;
}

bool Line::meets(const Vertex& center) const {
  return root_of(Scene({start, end}, {center}, radius), 0, 1).radicand >= 0;
}

int Line::compare(const Vertex& first, int first_side, const Vertex& second,
                  int second_side) const {
  const Scene scene({start, end}, {first, second}, radius);
  return order(root_of(scene, 0, first_side), root_of(scene, 1, second_side));
}

int Line::compare(const Vertex& center, int side, double fraction) const {
  const Scene scene({start, end}, {center}, radius);
  const Quadratic quadratic(scene.a[0], scene.a[1], scene.b[0], scene.squared_radius);
  const int unit = std::min(last_bit(fraction), 0);
  const Integer one = power_of_two(-unit);
  const Surd root = quadratic.root(side);
  return sign({root.whole * one - quadratic.a * in_units(fraction, unit), root.factor * one,
               root.radicand});
}

}  // namespace frechet::test::naive
