#include "pg/cluster/spool.h"

#include <algorithm>

extern "C" {
#include "commands/tablespace.h"
#include "utils/wait_event.h"
}

namespace frechet::pg {
namespace {

// Between two of these, a cancel is served.
constexpr size_t kChunkBytes = size_t{1} << 20;

// Server code. move(done, amount) reads or writes, and may move less than it is asked to.
template <class Move>
void transfer(File file, size_t size, const char* verb, const Move& move) {
  for (size_t done = 0; done < size;) {
    CHECK_FOR_INTERRUPTS();
    errno = EIO;
    const auto moved = move(done, static_cast<int>(std::min(size - done, kChunkBytes)));
    if (moved <= 0) {
      ereport(ERROR, errcode_for_file_access(),
              errmsg("could not %s temporary file \"%s\": %m", verb, FilePathName(file)),
              errhint("Check the disk that holds it, or choose another with temp_tablespaces."));
    }
    done += moved;
  }
}

}  // namespace

Spool::~Spool() {
  if (owner_ != nullptr) UnregisterResourceReleaseCallback(forget_file, this);
  if (file_ < 0) return;
  // With log_temp_files on, closing writes a message, after which the server would serve a pending
  // cancel by raising an error.
  HOLD_INTERRUPTS();
  FileClose(file_);
  RESUME_INTERRUPTS();
}

void Spool::forget_file(ResourceReleasePhase phase, bool /*is_commit*/, bool /*is_top*/,
                        void* spool) {
  auto* self = static_cast<Spool*>(spool);
  if (phase == RESOURCE_RELEASE_AFTER_LOCKS && CurrentResourceOwner == self->owner_) {
    self->file_ = -1;
  }
}

void Spool::append(std::string_view value) {
  if (tail_.size() + value.size() > budget_) {
    write(tail_);
    tail_.clear();
  }
  if (value.size() > budget_) {
    write(value);
  } else {
    tail_ += value;
  }
  ends_.push_back(file_size_ + tail_.size());
}

void Spool::write(std::string_view bytes) {
  call_server([&] {
    if (owner_ == nullptr) {
      RegisterResourceReleaseCallback(forget_file, this);
      owner_ = CurrentResourceOwner;
      PrepareTempTablespaces();
      file_ = OpenTemporaryFile(false);
    }
    transfer(file_, bytes.size(), "write to", [&](size_t done, int amount) {
      return FileWrite(file_, const_cast<char*>(bytes.data() + done), amount,
                       static_cast<off_t>(file_size_ + done), WAIT_EVENT_BUFFILE_WRITE);
    });
  });
  file_size_ += bytes.size();
}

std::string Spool::read(int number) const {
  const size_t start = number == 0 ? 0 : ends_[number - 1];
  const size_t size = ends_[number] - start;
  if (start >= file_size_) return tail_.substr(start - file_size_, size);
  std::string value(size, '\0');
  call_server([&] {
    transfer(file_, size, "read from", [&](size_t done, int amount) {
      return FileRead(file_, value.data() + done, amount, static_cast<off_t>(start + done),
                      WAIT_EVENT_BUFFILE_READ);
    });
  });
  return value;
}

}  // namespace frechet::pg
