// Finds the bounding box that PostGIS's operators, such as &&, see for a serialized value. Our
// index stores it, so that it can serve those operators with the same answers as PostGIS's own.
// This file includes no server header.
#pragma once

#include <optional>
#include <string_view>

#include "kernel/index/operator_box.h"

namespace frechet::pg {

// Dim is 2 for geometry, and 3 for geography. Neither function throws SqlError: what they cannot
// read has an unknown box.

// Absent if the value stores no box. The first format::kLongestHeader bytes suffice.
template <int Dim>
std::optional<OperatorBox<Dim>> stored_box(std::string_view prefix);

template <int Dim>
OperatorBox<Dim> postgis_box(std::string_view bytes);

}  // namespace frechet::pg
