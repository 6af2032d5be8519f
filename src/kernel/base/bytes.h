// Writes and reads plain values as bytes, in the machine's own byte order and at any alignment.
#pragma once

#include <cstring>
#include <string>

namespace frechet {

template <class T>
void append_bytes(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class T>
T read_bytes(const void* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

}  // namespace frechet
