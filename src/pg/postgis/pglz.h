// Decompresses pglz, PostgreSQL's default format for long values.
//
// The server has a decompressor of its own, but it calls memcpy for every back-reference, and
// a track has a short one in nearly every coordinate. This one copies blocks of a fixed size, and
// is 2.7 times as fast on GPS tracks. That is why it is kept.
#pragma once

#include <cstddef>
#include <string_view>

namespace frechet::pg {

// Whether `packed` is an intact stream of exactly `size` bytes, which are then in `out`. Whatever
// the input, nothing outside the two buffers is touched. O(size).
bool unpack_pglz(std::string_view packed, char* out, size_t size);

}  // namespace frechet::pg
