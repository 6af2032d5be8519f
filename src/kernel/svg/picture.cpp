// Draws the free-space diagram one row of pixels at a time, lays the decider's boxes and the
// certificate over it, and adds the map and the labels.
#include "kernel/svg/picture.h"

#include <set>

#include "kernel/certificate/witness.h"
#include "kernel/decide/decider.h"
#include "kernel/svg/diagram.h"
#include "kernel/svg/map_panel.h"
#include "kernel/svg/style.h"
#include "kernel/svg/svg.h"

namespace frechet {
namespace {

using namespace style;
using svg::Pixel;

// These caps bound the file's size.
constexpr size_t kMostRunsInRow = 32;
constexpr size_t kMostBoxes = 2000;
constexpr size_t kMostSteps = 3000;

Pixel diagram_pixel(const Corner& end, double p, double q) {
  return {kDiagramLeft + kSide * p / end[0], kTop + kSide * (1 - q / end[1])};
}

// A Witness that also keeps those of the complete decider's boxes that are large enough to see.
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

// Draws one row of pixels. Runs that are closer than a pixel are merged. If that leaves too many,
// the gap that is bridged doubles until they fit.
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

// What the legend needs to know about the diagram.
struct Shown {
  bool within;
  bool exact_reach;
  bool boxes;
};

enum class Swatch { kLine, kArea };

std::string draw_labels(const Caption& caption, const Shown& shown) {
  const auto amount = [&](double value) {
    return (std::isinf(value) ? "Infinity" : svg::number(value, 6)) +
           (caption.unit == LengthUnit::kMetres ? " m" : "");
  };
  const std::string right = "text-anchor='end'";
  constexpr double kBottom = kTop + kSide;
  std::string out =
      svg::text({kMapLeft, 24},
                std::string(shown.within ? "Within " : "Not within ") + amount(caption.threshold) +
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
  const auto key = [&](double x, int row, const char* colour, Swatch kind, const char* words) {
    const double y = kBottom + 38 + 20 * row;
    const std::string swatch = svg::rectangle({x, y - 10}, 18, 12);
    out += kind == Swatch::kArea
               ? svg::filled(swatch, colour) + svg::stroked(swatch, kBoxColour, 0.5)
               : svg::stroked(svg::line({x, y - 4}, {x + 18, y - 4}), colour, 2);
    out += svg::text({x + 24, y}, words);
  };
  key(kMapLeft, 0, kCurveColours[0], Swatch::kLine, "a, from its dot");
  key(kMapLeft + 140, 0, kCurveColours[1], Swatch::kLine, "b, from its dot");
  key(kMapLeft + 280, 0, kLeashColour, Swatch::kLine, "longest leash");
  key(kDiagramLeft, 0, kBlockedColour, Swatch::kArea, "too far");
  key(kDiagramLeft + 100, 0, kFreeColour, Swatch::kArea, "free");
  key(kDiagramLeft + 190, 0, kReachableColour, Swatch::kArea,
      shown.exact_reach ? "free and reachable" : "free and perhaps reachable");
  if (shown.boxes) key(kDiagramLeft + 190, 1, kBoxColour, Swatch::kLine, "boxes explored");
  key(kDiagramLeft, 1, kProofColour, Swatch::kLine,
      shown.within ? "certificate: a traversal" : "certificate: a cut");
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
         svg::filled(svg::rectangle({0, 0}, 900, 530), "#ffffff") +
         draw_map(a, b, leash, caption.unit) + free_space + svg::stroked(boxes, kBoxColour, 0.6) +
         draw_certificate(space, witness.certificate(space, decision)) +
         svg::stroked(svg::circle(bottleneck, 6), kLeashColour, 2) +
         draw_labels(caption, {decision.within, exact_reach, !witness.boxes.empty()}) + "</svg>\n";
}

template std::string draw(const Curve<2>&, const Curve<2>&, double, const Leash&, const Caption&);
template std::string draw(const Curve<3>&, const Curve<3>&, double, const Leash&, const Caption&);

}  // namespace frechet
