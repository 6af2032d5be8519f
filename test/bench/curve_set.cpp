#include "bench/curve_set.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <stdexcept>
#include <string_view>

namespace frechet::bench {
namespace {

std::vector<Point<2>> parse_vertices(std::string_view wkt) {
  const size_t open = wkt.find('(');
  if (open == std::string_view::npos) throw std::runtime_error("a curve has no vertices");
  std::vector<Point<2>> vertices(std::count(wkt.begin(), wkt.end(), ',') + 1);
  const char* next = wkt.data() + open + 1;
  const char* const end = wkt.data() + wkt.size();
  for (Point<2>& vertex : vertices) {
    for (double& coordinate : vertex) {
      while (next != end && (*next == ' ' || *next == ',')) ++next;
      const std::from_chars_result parsed = std::from_chars(next, end, coordinate);
      if (parsed.ec != std::errc()) throw std::runtime_error("a curve has a bad coordinate");
      next = parsed.ptr;
    }
  }
  if (next == end || *next != ')') throw std::runtime_error("a curve is not a 2D line");
  return vertices;
}

}  // namespace

CurveSet::CurveSet(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot open " + path);
  for (std::string line; std::getline(file, line);) {
    const std::string id = std::to_string(vertices_.size());
    if (line.substr(0, line.find('\t')) != id) throw std::runtime_error("expected curve " + id);
    vertices_.push_back(parse_vertices(line));
  }
  for (const std::vector<Point<2>>& vertices : vertices_) {
    const Curve<2>& curve =
        curves_.emplace_back(vertices.data(), static_cast<int>(vertices.size()));
    if (!curve.valid()) throw std::runtime_error("a curve has a coordinate out of range");
    const Box<2>& box = curve.box();
    keys_.push_back({curve.front()[0], curve.front()[1], curve.back()[0], curve.back()[1],
                     box.low[0], box.low[1], box.high[0], box.high[1]});
  }
}

std::vector<int> CurveSet::candidates(int query, double distance) const {
  const auto close = [distance](double x, double y) { return std::abs(x - y) <= distance; };
  std::vector<int> found;
  for (int id = 0; id < size(); ++id) {
    if (std::equal(keys_[id].begin(), keys_[id].end(), keys_[query].begin(), close)) {
      found.push_back(id);
    }
  }
  return found;
}

}  // namespace frechet::bench
