// Wraps the server's interface for window functions, so that C++ code can read the arguments of the
// current row and of the later rows in its partition.
#pragma once

#include <optional>

#include "pg/border/border.h"

extern "C" {
#include "utils/memutils.h"
#include "windowapi.h"
}

namespace frechet::pg {

// The arguments of one row. Each is evaluated when it is asked for, in the current memory context.
class WindowRow {
 public:
  // The row that the function is called for.
  explicit WindowRow(FunctionCallInfo fcinfo) : fcinfo_(fcinfo), window_(PG_WINDOW_OBJECT()) {
    if (WindowObjectIsValid(window_)) return;
    throw SqlError{sqlstate::kInvalidParameter, "a window function was called without a window",
                   "Call it in a query, with an OVER clause."};
  }

  int64 position() const { return WinGetCurrentPosition(window_) + ahead_; }

  std::optional<Datum> argument(int index) const {
    bool is_null = false;
    const Datum value = call_server([&] {
      return ahead_ == 0 ? WinGetFuncArgCurrent(window_, index, &is_null)
                         : WinGetFuncArgInPartition(window_, index, ahead_, WINDOW_SEEK_CURRENT,
                                                    false, &is_null, nullptr);
    });
    return is_null ? std::nullopt : std::optional(value);
  }

  // Whether the argument is the same in all rows, without reading any.
  bool is_constant(int index) const { return get_fn_expr_arg_stable(fcinfo_->flinfo, index); }

  // Lets the server drop the rows before this one.
  void release_earlier_rows() const {
    call_server([&] { WinSetMarkPosition(window_, position()); });
  }

  // Calls `use` with this row and each later one. What it allocates in the server lasts for a row.
  template <class Use>
  void for_each_to_end(const Use& use) const {
    const int64 count = call_server([&] { return WinGetPartitionRowCount(window_); }) - position();
    if (count > INT_MAX) {
      throw SqlError{sqlstate::kLimitExceeded,
                     "a partition has more than " + std::to_string(INT_MAX) + " rows",
                     "Split the rows with PARTITION BY."};
    }
    const RowMemory memory;
    for (WindowRow row = *this; row.ahead_ < count; ++row.ahead_) {
      use(row);
      call_server([&] { MemoryContextReset(memory.context); });
    }
  }

 private:
  // The context goes with its parent, which lasts for the call.
  struct RowMemory {
    RowMemory() = default;
    RowMemory(const RowMemory&) = delete;
    RowMemory& operator=(const RowMemory&) = delete;
    ~RowMemory() { MemoryContextSwitchTo(parent); }

    MemoryContext context = call_server([] {
      return AllocSetContextCreateInternal(CurrentMemoryContext, "frechet row",
                                           ALLOCSET_DEFAULT_SIZES);
    });
    MemoryContext parent = MemoryContextSwitchTo(context);
  };

  FunctionCallInfo fcinfo_;
  WindowObject window_;
  int ahead_ = 0;
};

}  // namespace frechet::pg
