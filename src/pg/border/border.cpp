#include "pg/border/border.h"

#include <exception>
#include <new>

namespace frechet::pg {
namespace {

// Set while an index search runs: it holds a page lock, but can give up and ask for a recheck.
bool can_give_up = false;

// An error copied out of its exception, with nothing to destroy when ereport jumps past it.
struct Report {
  int code;
  char message[512];
  char hint[512];

  void set(const char* state, const char* message_text, const char* hint_text) {
    code = MAKE_SQLSTATE(state[0], state[1], state[2], state[3], state[4]);
    strlcpy(message, message_text, sizeof message);
    strlcpy(hint, hint_text, sizeof hint);
  }
};

}  // namespace

void serve_interrupts() {
  if (!INTERRUPTS_PENDING_CONDITION()) return;
  if (can_give_up) throw InterruptDeferred();
  call_server([] { CHECK_FOR_INTERRUPTS(); });
}

PageLockScope::PageLockScope() {
  if (INTERRUPTS_PENDING_CONDITION()) throw InterruptDeferred();
  can_give_up = true;
}
PageLockScope::~PageLockScope() { can_give_up = false; }

void run_guarded(void (*call)(const void*), const void* argument) {
  volatile bool failed = false;
  PG_TRY();
  call(argument);
  PG_CATCH();
  failed = true;
  PG_END_TRY();
  if (failed) throw ServerError();
}

Datum cross_border(Datum (*body)(FunctionCallInfo), FunctionCallInfo fcinfo) {
  Report report;
  bool from_server = false;
  try {
    return body(fcinfo);
  } catch (const ServerError&) {
    from_server = true;
  } catch (const SqlError& error) {
    report.set(error.sqlstate, error.message.c_str(), error.hint.c_str());
  } catch (const std::bad_alloc&) {
    report.set(sqlstate::kOutOfMemory, "out of memory while comparing curves",
               "Reduce the number of vertices, for example with ST_Simplify.");
  } catch (const std::exception& error) {
    report.set(sqlstate::kInternal, error.what(), "This is a bug in frechet. Please report it.");
  } catch (...) {
    report.set(sqlstate::kInternal, "unknown exception",
               "This is a bug in frechet. Please report it.");
  }
  if (from_server) PG_RE_THROW();
  ereport(ERROR, errcode(report.code), errmsg("%s", report.message), errhint("%s", report.hint));
  pg_unreachable();
}

Datum make_varlena(std::string_view head, std::string_view tail) {
  const size_t size = VARHDRSZ + head.size() + tail.size();
  auto* value = static_cast<varlena*>(call_server([&] { return palloc(size); }));
  SET_VARSIZE(value, size);
  head.copy(VARDATA(value), head.size());
  tail.copy(VARDATA(value) + head.size(), tail.size());
  return PointerGetDatum(value);
}

}  // namespace frechet::pg
