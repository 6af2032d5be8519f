// Values set aside to be read again, in memory up to a budget and then in a temporary file.
#pragma once

#include <deque>
#include <string>
#include <string_view>

#include "pg/border/border.h"

extern "C" {
#include "storage/fd.h"
#include "utils/resowner.h"
}

namespace frechet::pg {

// Not a BufFile: closing one writes, and so could raise in a destructor.
class Spool {
 public:
  explicit Spool(size_t budget) : budget_(budget) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  // Values are numbered from 0.
  int count() const { return static_cast<int>(ends_.size()); }
  void append(std::string_view value);
  std::string read(int number) const;

 private:
  static void forget_file(ResourceReleasePhase phase, bool is_commit, bool is_top, void* spool);
  void write(std::string_view bytes);

  size_t budget_;
  std::deque<size_t> ends_;
  // What follows the file's bytes. No value is partly in both.
  std::string tail_;
  size_t file_size_ = 0;
  File file_ = -1;
  // Closes the file after an error, which can be before or after this object is destroyed.
  ResourceOwner owner_ = nullptr;
};

}  // namespace frechet::pg
