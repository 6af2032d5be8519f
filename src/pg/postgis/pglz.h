// Decompression of PostgreSQL's default format, pglz.
//
// Coordinates compress to a match of a few bytes each, and the server calls memcpy for every match.
// Copying blocks of a fixed size is several times faster.
#pragma once

#include <cstddef>
#include <string_view>

namespace frechet::pg {

// Whether `packed` is an intact stream of exactly `size` bytes, which are then in `out`. Whatever
// the input, nothing outside the two buffers is touched. O(size).
bool unpack_pglz(std::string_view packed, char* out, size_t size);

}  // namespace frechet::pg
