// The layout and the colours that the picture's two panels share.
#pragma once

#include <array>

namespace frechet::style {

// Both panels are squares. These lengths are in pixels.
constexpr int kSide = 400;
constexpr double kTop = 56;
constexpr double kMapLeft = 20;
constexpr double kDiagramLeft = 480;

// The colours differ in lightness too, for colour-blind readers.
constexpr std::array<const char*, 2> kCurveColours = {"#0072b2", "#e69f00"};
constexpr const char* kLeashColour = "#c2185b";
constexpr const char* kBlockedColour = "#e4e4e4";
constexpr const char* kFreeColour = "#ffffff";
constexpr const char* kReachableColour = "#9fdcc4";
constexpr const char* kBoxColour = "#8a8a8a";
constexpr const char* kProofColour = "#111111";

}  // namespace frechet::style
