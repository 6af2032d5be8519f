// Writes the few SVG paths and elements that the picture needs. Nothing is escaped, because only
// numbers and the kernel's own words are ever written, and never a user's text.
#pragma once

#include <charconv>
#include <string>
#include <vector>

#include "kernel/base/geometry.h"

namespace frechet::svg {

using Pixel = Point<2>;

// Formats a number to some significant digits, whatever the locale.
inline std::string number(double value, int digits = 4) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value,
                                     std::chars_format::general, digits)
                           .ptr};
}

// These return path data, for filled() or stroked().
inline std::string pair(const Pixel& at) { return number(at[0]) + " " + number(at[1]); }
inline std::string line(const Pixel& from, const Pixel& to) {
  return "M" + pair(from) + "L" + pair(to);
}
inline std::string polyline(const std::vector<Pixel>& line) {
  std::string path;
  for (const Pixel& at : line) path += (path.empty() ? "M" : "L") + pair(at);
  return path;
}
inline std::string rectangle(const Pixel& corner, double width, double height) {
  return "M" + pair(corner) + "h" + number(width) + "v" + number(height) + "h" + number(-width) +
         "z";
}
inline std::string circle(const Pixel& center, double radius) {
  const std::string arc = "a" + pair({radius, radius}) + " 0 1 0 ";
  return "M" + pair({center[0] - radius, center[1]}) + arc + pair({2 * radius, 0}) + arc +
         pair({-2 * radius, 0});
}

// These return whole elements.
inline std::string filled(const std::string& path, const std::string& colour) {
  return "<path d='" + path + "' fill='" + colour + "'/>\n";
}
inline std::string stroked(const std::string& path, const std::string& colour, double width,
                           const std::string& attributes = "") {
  return "<path d='" + path + "' fill='none' stroke='" + colour + "' stroke-width='" +
         number(width) + "' " + attributes + "/>\n";
}
inline std::string text(const Pixel& at, const std::string& words,
                        const std::string& attributes = "") {
  return "<text x='" + number(at[0]) + "' y='" + number(at[1]) + "' " + attributes + ">" + words +
         "</text>\n";
}
inline std::string group(const std::string& name, const std::string& content) {
  return "<g class='" + name + "'>\n" + content + "</g>\n";
}

}  // namespace frechet::svg
