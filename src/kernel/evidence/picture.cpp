#include "kernel/evidence/picture.h"

#include <set>

#include "kernel/curve/sketch.h"
#include "kernel/decide/decider.h"
#include "kernel/evidence/diagram.h"
#include "kernel/evidence/svg.h"
#include "kernel/evidence/witness.h"

namespace frechet {
namespace {

using svg::Pixel;

// Both panels are squares. These caps bound the file's size.
constexpr int kSide = 400;
constexpr double kTop = 56;
constexpr double kMapLeft = 20;
constexpr double kDiagramLeft = 480;
constexpr int kMostVertices = 1500;
constexpr size_t kMostRunsInRow = 32;
constexpr size_t kMostBoxes = 2000;
constexpr size_t kMostSteps = 3000;

// Told apart by lightness too, for colour-blind readers.
constexpr std::array<const char*, 2> kCurveColours = {"#0072b2", "#e69f00"};
constexpr const char* kLeashColour = "#c2185b";
constexpr const char* kBlockedColour = "#e4e4e4";
constexpr const char* kFreeColour = "#ffffff";
constexpr const char* kReachableColour = "#9fdcc4";
constexpr const char* kBoxColour = "#8a8a8a";
constexpr const char* kProofColour = "#111111";

Point<2> from_above(const Point<2>& point, const Box<2>& /*all*/) { return point; }

// East and north at the middle of the box.
Point<2> from_above(const Point<3>& point, const Box<3>& all) {
  const Point<3> middle = interpolate(all.low, all.high, 0.5);
  const double longitude = std::atan2(middle[1], middle[0]);
  const double latitude = std::atan2(middle[2], std::hypot(middle[0], middle[1]));
  const double outward = point[0] * std::cos(longitude) + point[1] * std::sin(longitude);
  return {point[1] * std::cos(longitude) - point[0] * std::sin(longitude),
          point[2] * std::cos(latitude) - outward * std::sin(latitude)};
}

// Leaves out steps too short to see, which at a stop can add up to most of the length.
std::vector<Pixel> without_jitter(const std::vector<Pixel>& line) {
  constexpr double kShortestStep = 4;
  std::vector<Pixel> kept = {line.front()};
  for (size_t k = 1; k + 1 < line.size(); ++k) {
    if (squared_distance(kept.back(), line[k]) >= kShortestStep * kShortestStep) {
      kept.push_back(line[k]);
    }
  }
  kept.push_back(line.back());
  return kept;
}

// A dot at the start, and arrowheads at each fifth of the length.
std::string direction_marks(const std::vector<Pixel>& line) {
  std::vector<double> lengths = {0};
  for (size_t k = 1; k < line.size(); ++k) {
    lengths.push_back(lengths.back() + std::sqrt(squared_distance(line[k - 1], line[k])));
  }
  const auto at = [&](double length) {
    const size_t k =
        std::lower_bound(lengths.begin() + 1, lengths.end() - 1, length) - lengths.begin();
    const double span = lengths[k] - lengths[k - 1];
    return interpolate(line[k - 1], line[k],
                       span > 0 ? std::max(length - lengths[k - 1], 0.0) / span : 0);
  };
  // An arrow follows this many pixels of the curve: enough to outlast noise, but far from a lap.
  const double shaft = std::min(lengths.back() / 100, 40.0);
  std::string path = svg::circle(line.front(), 5);
  for (int fifth = 1; fifth <= 5; ++fifth) {
    const Pixel tip = at(lengths.back() * fifth / 5);
    const Pixel tail = at(lengths.back() * fifth / 5 - shaft);
    const double length = std::sqrt(squared_distance(tip, tail));
    if (length < 1e-6) continue;
    const double x = (tip[0] - tail[0]) / length;
    const double y = (tip[1] - tail[1]) / length;
    path += svg::line(tip, {tip[0] - 12 * x - 5 * y, tip[1] - 12 * y + 5 * x}) + "l" +
            svg::pair({10 * y, -10 * x}) + "z";
  }
  return path;
}

template <int Dim>
std::string draw_map(const FreeSpace<Dim>& space, const Leash& leash) {
  Box<Dim> all = space.curve(0).box();
  all.extend(space.curve(1).box());
  std::array<std::vector<Pixel>, 2> lines;
  auto extent = Box<2>::around(from_above(space.curve(0).front(), all));
  for (int axis = 0; axis < 2; ++axis) {
    for (const int vertex : simplify(space.curve(axis), kMostVertices)) {
      lines[axis].push_back(from_above(space.curve(axis)[vertex], all));
      extent.extend(Box<2>::around(lines[axis].back()));
    }
  }
  const Point<2> middle = interpolate(extent.low, extent.high, 0.5);
  const double span =
      std::max({extent.high[0] - extent.low[0], extent.high[1] - extent.low[1], DBL_MIN});
  const auto to_pixel = [&](const Point<2>& point) {
    return Pixel{kMapLeft + kSide * (0.5 + 0.9 * ((point[0] - middle[0]) / span)),
                 kTop + kSide * (0.5 - 0.9 * ((point[1] - middle[1]) / span))};
  };

  std::string out = svg::stroked(svg::rectangle({kMapLeft, kTop}, kSide, kSide), kBoxColour, 1);
  std::array<Pixel, 2> ends{};
  for (int axis = 0; axis < 2; ++axis) {
    std::string path;
    for (Pixel& pixel : lines[axis]) {
      pixel = to_pixel(pixel);
      path += (path.empty() ? "M" : "L") + svg::pair(pixel);
    }
    out += svg::stroked(path, kCurveColours[axis], axis == 0 ? 2.5 : 1.5);
    ends[axis] = to_pixel(from_above(point_at(space.curve(axis), leash[axis]), all));
  }
  // On top and outlined, to stand out from laps of their own colour.
  for (int axis = 0; axis < 2; ++axis) {
    const std::string marks = direction_marks(without_jitter(lines[axis]));
    out += svg::stroked(marks, kFreeColour, 2) + svg::filled(marks, kCurveColours[axis]);
  }
  return out + svg::stroked(
                   svg::line(ends[0], ends[1]) + svg::circle(ends[0], 4) + svg::circle(ends[1], 4),
                   kLeashColour, 2);
}

Pixel diagram_pixel(const Corner& end, double p, double q) {
  return {kDiagramLeft + kSide * p / end[0], kTop + kSide * (1 - q / end[1])};
}

// Also keeps the boxes that are large enough to see.
struct BoxWitness : Witness {
  Corner end;
  std::set<std::array<Corner, 2>> boxes;

  void box_visited(const Corner& low, const Corner& high) {
    const auto visible = [&](int axis) {
      return int64_t{high[axis] - low[axis]} * kSide >= int64_t{3} * end[axis];
    };
    if (boxes.size() < kMostBoxes && visible(0) && visible(1)) boxes.insert({low, high});
  }
};

// One row of pixels. Runs closer than a pixel merge, or closer than several if there are too many.
std::string draw_row(const std::vector<Stretch>& stretches, int last_vertex, int row) {
  std::vector<std::array<double, 2>> runs;
  for (double gap = 1; gap == 1 || runs.size() > kMostRunsInRow; gap *= 2) {
    runs.clear();
    for (const Stretch& stretch : stretches) {
      const double from = stretch.from.position() / last_vertex * kSide;
      if (runs.empty() || from > runs.back()[1] + gap) runs.push_back({from, from});
      runs.back()[1] = stretch.to.position() / last_vertex * kSide;
    }
  }
  std::string path;
  for (const auto& [from, to] : runs) {
    path += "M" + svg::pair({kDiagramLeft + from, kTop + kSide - row - 0.5}) + "H" +
            svg::number(kDiagramLeft + std::max(to, from + 1));
  }
  return path;
}

template <int Dim>
std::string draw_free_space(const FreeSpace<Dim>& space, bool& exact) {
  std::string free;
  std::string reachable;
  exact = sample_rows(space, kSide, [&](int row, const DiagramRow& parts) {
    free += draw_row(parts.free, space.end()[0], row);
    reachable += draw_row(parts.reachable, space.end()[0], row);
  });
  return svg::filled(svg::rectangle({kDiagramLeft, kTop}, kSide, kSide), kBlockedColour) +
         svg::stroked(free, kFreeColour, 1.5) + svg::stroked(reachable, kReachableColour, 1.5);
}

// A cut's jumps to the lower right are dashed.
template <int Dim>
std::string draw_certificate(const FreeSpace<Dim>& space, const Certificate& certificate) {
  const auto pixel = [&](const Step& step) {
    const double threshold = space.radius().value;
    return diagram_pixel(space.end(),
                         approximate_position(step[0], space.curve(0), space.curve(1), threshold),
                         approximate_position(step[1], space.curve(1), space.curve(0), threshold));
  };
  Pixel from = pixel(certificate.steps.front());
  std::string solid = svg::circle(from, 2);
  std::string dashed;
  const size_t last = certificate.steps.size() - 1;
  const size_t count = std::min(last, kMostSteps);
  for (size_t k = 1; k <= count; ++k) {
    const Pixel to = pixel(certificate.steps[k * last / count]);
    const bool jump = !certificate.within && to[0] >= from[0] && to[1] >= from[1];
    (jump ? dashed : solid) += svg::line(from, to);
    from = to;
  }
  return svg::stroked(solid, kProofColour, 2, "stroke-linecap='round'") +
         svg::stroked(dashed, kProofColour, 1.5, "stroke-dasharray='4 3'");
}

std::string draw_labels(const Caption& caption, bool within, bool exact_reach, bool boxes) {
  const auto amount = [&](double value) {
    return (std::isinf(value) ? "Infinity" : svg::number(value, 6)) + caption.unit;
  };
  const std::string right = "text-anchor='end'";
  constexpr double kBottom = kTop + kSide;
  std::string out =
      svg::text({kMapLeft, 24},
                std::string(within ? "Within " : "Not within ") + amount(caption.threshold) +
                    ": the Fr&#233;chet distance is " + amount(caption.distance),
                "font-size='16' font-weight='bold'") +
      svg::text({kMapLeft, kTop - 8}, "Curves") +
      svg::text({kDiagramLeft, kTop - 8}, "Free-space diagram") +
      svg::text({kDiagramLeft, kBottom + 16}, "1") +
      svg::text({kDiagramLeft - 5, kBottom}, "1", right) +
      svg::text({kDiagramLeft + kSide, kBottom + 16}, std::to_string(caption.vertices[0]), right) +
      svg::text({kDiagramLeft - 5, kTop + 10}, std::to_string(caption.vertices[1]), right) +
      svg::text({kDiagramLeft + kSide / 2.0, kBottom + 16}, "vertex of a", "text-anchor='middle'") +
      svg::text({-kTop - kSide / 2.0, kDiagramLeft - 8}, "vertex of b",
                "text-anchor='middle' transform='rotate(-90)'");
  const auto key = [&](double x, int row, const char* colour, bool area, const char* words) {
    const double y = kBottom + 38 + 20 * row;
    const std::string swatch = svg::rectangle({x, y - 10}, 18, 12);
    out += area ? svg::filled(swatch, colour) + svg::stroked(swatch, kBoxColour, 0.5)
                : svg::stroked(svg::line({x, y - 4}, {x + 18, y - 4}), colour, 2);
    out += svg::text({x + 24, y}, words);
  };
  key(kMapLeft, 0, kCurveColours[0], false, "a, from its dot");
  key(kMapLeft + 140, 0, kCurveColours[1], false, "b, from its dot");
  key(kMapLeft + 280, 0, kLeashColour, false, "longest leash");
  key(kDiagramLeft, 0, kBlockedColour, true, "too far");
  key(kDiagramLeft + 100, 0, kFreeColour, true, "free");
  key(kDiagramLeft + 190, 0, kReachableColour, true,
      exact_reach ? "free and reachable" : "free and perhaps reachable");
  if (boxes) key(kDiagramLeft + 190, 1, kBoxColour, false, "boxes explored");
  key(kDiagramLeft, 1, kProofColour, false,
      within ? "certificate: a traversal" : "certificate: a cut");
  return out;
}

}  // namespace

template <int Dim>
std::string draw(const Curve<Dim>& a, const Curve<Dim>& b, double threshold, const Leash& leash,
                 const Caption& caption) {
  const FreeSpace<Dim> space(a, b, threshold);
  BoxWitness witness;
  witness.end = space.end();
  const Decision decision = decide(space, witness);
  std::string boxes = svg::rectangle({kDiagramLeft, kTop}, kSide, kSide);
  for (const auto& [low, high] : witness.boxes) {
    const Pixel from = diagram_pixel(space.end(), low[0], high[1]);
    const Pixel to = diagram_pixel(space.end(), high[0], low[1]);
    boxes += svg::rectangle(from, to[0] - from[0], to[1] - from[1]);
  }
  const Pixel bottleneck = diagram_pixel(space.end(), leash[0].position(), leash[1].position());
  bool exact_reach = true;
  const std::string free_space = draw_free_space(space, exact_reach);
  return "<svg xmlns='http://www.w3.org/2000/svg' width='900' height='530' viewBox='0 0 900 530' "
         "font-family='sans-serif' font-size='12' stroke-linejoin='round'>\n" +
         svg::filled(svg::rectangle({0, 0}, 900, 530), "#ffffff") + draw_map(space, leash) +
         free_space + svg::stroked(boxes, kBoxColour, 0.6) +
         draw_certificate(space, witness.certificate(space, decision)) +
         svg::stroked(svg::circle(bottleneck, 6), kLeashColour, 2) +
         draw_labels(caption, decision.within, exact_reach, !witness.boxes.empty()) + "</svg>\n";
}

template std::string draw(const Curve<2>&, const Curve<2>&, double, const Leash&, const Caption&);
template std::string draw(const Curve<3>&, const Curve<3>&, double, const Leash&, const Caption&);

}  // namespace frechet
