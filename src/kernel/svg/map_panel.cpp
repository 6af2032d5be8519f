// Draws the map and its inset. Curves are thinned by Douglas–Peucker, and those on the globe are
// shown in an orthographic projection.
#include "kernel/svg/map_panel.h"

#include "kernel/base/interrupt.h"
#include "kernel/curve/stretch.h"
#include "kernel/simplify/douglas_peucker.h"
#include "kernel/svg/style.h"
#include "kernel/svg/svg.h"

namespace frechet {
namespace {

using namespace style;
using svg::Pixel;
using Polyline = std::vector<Pixel>;

// These caps bound the file's size.
constexpr int kMostVertices = 1500;
constexpr int kMostInsetVertices = 150;  // on each side of a leash's end

// These are in pixels. The inset is a square above a strip for its scale bar.
constexpr double kShortestVisibleLeash = 12;
constexpr double kInsetLeash = 44;
constexpr double kInsetSide = 140;
constexpr double kInsetHeight = kInsetSide + 22;
constexpr double kInsetMargin = 6;

// The ends of a leash under this share of the largest coordinate are too coarsely rounded to draw.
constexpr double kLeastEnlargedLeash = 1e-12;

// Unlike the root of squared_distance(), these do not underflow.
double length_between(const Point<2>& p, const Point<2>& q) {
  return std::hypot(p[0] - q[0], p[1] - q[1]);
}
double length_between(const Point<3>& p, const Point<3>& q) {
  return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

Point<2> from_above(const Point<2>& point, const Point<2>& /*middle*/) { return point; }

// Returns east and north as seen from above `middle`. This is an orthographic projection, which is
// true to scale there.
Point<2> from_above(const Point<3>& point, const Point<3>& middle) {
  const double longitude = std::atan2(middle[1], middle[0]);
  const double latitude = std::atan2(middle[2], std::hypot(middle[0], middle[1]));
  const double outward = point[0] * std::cos(longitude) + point[1] * std::sin(longitude);
  return {point[1] * std::cos(longitude) - point[0] * std::sin(longitude),
          point[2] * std::cos(latitude) - outward * std::sin(latitude)};
}

// Puts the middle of `extent` at the pixel `center`.
struct View {
  Box<2> extent;
  Pixel center;
  double pixel_size;

  Pixel operator()(const Point<2>& point) const {
    // Measured from a corner, as the middle of a tiny extent may not be a double.
    const auto offset = [&](int d) {
      return (point[d] - extent.low[d]) / pixel_size -
             (extent.high[d] - extent.low[d]) / pixel_size / 2;
    };
    return {center[0] + offset(0), center[1] - offset(1)};
  }
};

// The longest bar of 1, 2 or 5 times a power of ten that fits in `room` pixels, and its label.
std::string draw_scale(const Pixel& left, double room, double pixel_size, LengthUnit unit) {
  const double most = room * pixel_size;
  const double power = std::pow(10.0, std::floor(std::log10(most)));
  const double length = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
  const bool in_metres = unit == LengthUnit::kMetres;
  const bool in_km = in_metres && length >= 1000;
  const double width = length / pixel_size;
  const std::string suffix = in_km ? " km" : in_metres ? " m" : "";
  return svg::group(
      "scale",
      svg::stroked("M" + svg::pair({left[0], left[1] - 5}) + "v5h" + svg::number(width) + "v-5",
                   kProofColour, 1) +
          svg::text({left[0] + width + 6, left[1] + 1},
                    svg::number(in_km ? length / 1000 : length, 6) + suffix));
}

// Leaves out steps too short to see, which at a stop can add up to most of the length.
Polyline without_jitter(const Polyline& line) {
  constexpr double kShortestStep = 4;
  Polyline kept = {line.front()};
  for (size_t k = 1; k + 1 < line.size(); ++k) {
    if (squared_distance(kept.back(), line[k]) >= kShortestStep * kShortestStep) {
      kept.push_back(line[k]);
    }
  }
  kept.push_back(line.back());
  return kept;
}

// Returns a path of arrowheads, whose tips lie at these shares of the polyline's length.
std::string arrowheads(const Polyline& jittery, std::initializer_list<double> shares) {
  const Polyline line = without_jitter(jittery);
  std::vector<double> lengths = {0};
  for (size_t k = 1; k < line.size(); ++k) {
    lengths.push_back(lengths.back() + length_between(line[k - 1], line[k]));
  }
  const auto at = [&](double length) {
    const size_t k =
        std::lower_bound(lengths.begin() + 1, lengths.end() - 1, length) - lengths.begin();
    const double span = lengths[k] - lengths[k - 1];
    return interpolate(line[k - 1], line[k],
                       span > 0 ? std::max(length - lengths[k - 1], 0.0) / span : 0);
  };
  // An arrow takes its direction from this many pixels of the curve. That is enough to even out
  // noise, but far less than a lap.
  const double shaft = std::min(lengths.back() / 100, 40.0);
  std::string path;
  for (const double share : shares) {
    const Pixel tip = at(lengths.back() * share);
    const Pixel tail = at(lengths.back() * share - shaft);
    const double length = length_between(tip, tail);
    if (length < 1e-6) continue;
    const double x = (tip[0] - tail[0]) / length;
    const double y = (tip[1] - tail[1]) / length;
    path += svg::line(tip, {tip[0] - 12 * x - 5 * y, tip[1] - 12 * y + 5 * x}) + "l" +
            svg::pair({10 * y, -10 * x}) + "z";
  }
  return path;
}

// What the map, or its inset, shows of each curve.
struct Scene {
  std::array<Polyline, 2> lines;
  std::array<std::string, 2> marks;
  std::array<Pixel, 2> leash{};
};

std::string draw_scene(const Scene& scene) {
  std::string out;
  for (int axis = 0; axis < 2; ++axis) {
    out += svg::stroked(svg::polyline(scene.lines[axis]), kCurveColours[axis],
                        axis == 0 ? 2.5 : 1.5, axis == 0 ? "class='a'" : "class='b'");
  }
  // The marks are drawn last and outlined, so that they stand out from laps of their own colour.
  for (int axis = 0; axis < 2; ++axis) {
    out += svg::stroked(scene.marks[axis], kFreeColour, 2) +
           svg::filled(scene.marks[axis], kCurveColours[axis]);
  }
  const auto& [from, to] = scene.leash;
  return out + svg::stroked(svg::line(from, to) + svg::circle(from, 4) + svg::circle(to, 4),
                            kLeashColour, 2, "class='leash'");
}

// The top left of the inset, in the corner where it hides least of the curves, and never the leash.
Pixel place_inset(const Scene& map) {
  Pixel best{};
  double least_hidden = kInfinity;
  for (const double x : {kMapLeft + kInsetMargin, kMapLeft + kSide - kInsetMargin - kInsetSide}) {
    for (const double y : {kTop + kInsetMargin, kTop + kSide - kInsetMargin - kInsetHeight}) {
      const Box<2> covered =
          Box<2>::around({x, y}, {x + kInsetSide, y + kInsetHeight}).grown(kInsetMargin);
      if (covered.overlaps(Box<2>::around(map.leash[0], map.leash[1]))) continue;
      double hidden = 0;
      for (const Polyline& line : map.lines) {
        for (size_t k = 1; k < line.size(); ++k) {
          const double length = length_between(line[k - 1], line[k]);
          const int samples = 1 + static_cast<int>(length / 8);
          for (int sample = 0; sample < samples; ++sample) {
            const Pixel at = interpolate(line[k - 1], line[k], (sample + 0.5) / samples);
            if (covered.overlaps(Box<2>::around(at))) hidden += length / samples;
          }
        }
      }
      if (hidden >= least_hidden) continue;
      least_hidden = hidden;
      best = {x, y};
    }
  }
  return best;
}

// The part of a curve from a point inside a window until it leaves the window, or ends.
struct Trail {
  Polyline line;
  bool leaves = false;
};

// Goes on from `start` to the vertex `next`, and then by `step`, which is 1 or -1.
template <int Dim, class ToPixel>
Trail trail_within(const Box<2>& window, const Pixel& start, const Curve<Dim>& curve, int next,
                   int step, const ToPixel& to_pixel) {
  Trail trail;
  Polyline whole = {start};
  for (; !trail.leaves && next >= 0 && next <= curve.last(); next += step) {
    const Pixel from = whole.back();
    const Pixel to = to_pixel(curve[next]);
    double inside = 1;
    for (int d = 0; d < 2; ++d) {
      const double edge = std::clamp(to[d], window.low[d], window.high[d]);
      if (edge != to[d]) inside = std::min(inside, (edge - from[d]) / (to[d] - from[d]));
    }
    trail.leaves = inside < 1;
    whole.push_back(interpolate(from, to, inside));
    poll_interrupt(8);
  }
  const Curve<2> pixels(std::move(whole));
  for (const int vertex : douglas_peucker(pixels, kMostInsetVertices))
    trail.line.push_back(pixels[vertex]);
  return trail;
}

// Each curve is drawn only around its end of the leash, so that other laps do not hide that one.
template <int Dim>
std::string draw_inset(const std::array<const Curve<Dim>*, 2>& curves, const Leash& leash,
                       const std::array<Point<Dim>, 2>& ends, const Scene& map, LengthUnit unit) {
  const Pixel corner = place_inset(map);
  const Box<2> window = {corner, {corner[0] + kInsetSide, corner[1] + kInsetSide}};
  const View view = {Box<2>::around(from_above(ends[0], ends[0]), from_above(ends[1], ends[0])),
                     interpolate(window.low, window.high, 0.5),
                     length_between(ends[0], ends[1]) / kInsetLeash};
  const auto to_pixel = [&](const Point<Dim>& point) { return view(from_above(point, ends[0])); };
  Scene scene;
  for (int axis = 0; axis < 2; ++axis) {
    const Pixel end = scene.leash[axis] = to_pixel(ends[axis]);
    const int vertex = leash[axis].vertex;
    const Trail before = trail_within(window, end, *curves[axis], vertex, -1, to_pixel);
    const Trail after = trail_within(window, end, *curves[axis], vertex + 1, 1, to_pixel);
    Polyline& line = scene.lines[axis];
    line.assign(before.line.rbegin(), before.line.rend());
    line.insert(line.end(), after.line.begin() + 1, after.line.end());
    scene.marks[axis] =
        (before.leaves ? "" : svg::circle(line.front(), 5)) + arrowheads(line, {0.25, 0.9});
  }
  const Pixel middle = interpolate(map.leash[0], map.leash[1], 0.5);
  const Pixel nearest = {std::clamp(middle[0], corner[0], corner[0] + kInsetSide),
                         std::clamp(middle[1], corner[1], corner[1] + kInsetHeight)};
  const std::string frame = svg::rectangle(corner, kInsetSide, kInsetHeight);
  return svg::group(
      "inset",
      svg::stroked(svg::line(middle, nearest), kLeashColour, 0.8, "stroke-dasharray='3 3'") +
          svg::filled(frame, kFreeColour) + draw_scene(scene) +
          svg::stroked(frame + svg::line({corner[0], window.high[1]}, window.high), kBoxColour, 1,
                       "class='frame'") +
          draw_scale({corner[0] + 8, window.high[1] + 15}, 60, view.pixel_size, unit));
}

}  // namespace

template <int Dim>
std::string draw_map(const Curve<Dim>& a, const Curve<Dim>& b, const Leash& leash,
                     LengthUnit unit) {
  const std::array<const Curve<Dim>*, 2> curves = {&a, &b};
  const std::array<Point<Dim>, 2> ends = {point_at(a, leash[0]), point_at(b, leash[1])};
  Box<Dim> all = a.box();
  all.extend(b.box());
  const Point<Dim> middle = interpolate(all.low, all.high, 0.5);
  Scene scene;
  Box<2> extent = Box<2>::around(from_above(ends[0], middle), from_above(ends[1], middle));
  for (int axis = 0; axis < 2; ++axis) {
    for (const int vertex : douglas_peucker(*curves[axis], kMostVertices)) {
      scene.lines[axis].push_back(from_above((*curves[axis])[vertex], middle));
      extent.extend(Box<2>::around(scene.lines[axis].back()));
    }
  }
  const double span = std::max(extent.high[0] - extent.low[0], extent.high[1] - extent.low[1]);
  // Any scale is right for a single point.
  const View view = {extent,
                     {kMapLeft + kSide / 2.0, kTop + kSide / 2.0},
                     (span > 0 ? std::max(span, DBL_MIN) : 1) / (0.9 * kSide)};
  for (int axis = 0; axis < 2; ++axis) {
    Polyline& line = scene.lines[axis];
    for (Pixel& pixel : line) pixel = view(pixel);
    scene.marks[axis] = svg::circle(line.front(), 5) + arrowheads(line, {0.2, 0.4, 0.6, 0.8, 1});
    scene.leash[axis] = view(from_above(ends[axis], middle));
  }
  std::string out = svg::group(
      "map", svg::stroked(svg::rectangle({kMapLeft, kTop}, kSide, kSide), kBoxColour, 1) +
                 draw_scene(scene) +
                 draw_scale({kMapLeft, kTop + kSide + 15}, 150, view.pixel_size, unit));
  const double length = length_between(ends[0], ends[1]);
  if (length < kShortestVisibleLeash * view.pixel_size &&
      length >= std::max(kLeastEnlargedLeash * all.magnitude(), DBL_MIN)) {
    out += draw_inset<Dim>(curves, leash, ends, scene, unit);
  }
  return out;
}

template std::string draw_map(const Curve<2>&, const Curve<2>&, const Leash&, LengthUnit);
template std::string draw_map(const Curve<3>&, const Curve<3>&, const Leash&, LengthUnit);

}  // namespace frechet
