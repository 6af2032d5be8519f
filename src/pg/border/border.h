// The one border between C++ exceptions and the server's longjmp.
//
// Going in, call_server() turns a server error into an exception, so destructors run. Coming out,
// FRECHET_FUNCTION catches everything, leaves the handler, and only then raises.
//
// Elsewhere, a comment that says "server code" marks a function that plays by the server's rules:
// it may raise an error by longjmp, so it must own nothing that has a destructor, and must not
// throw.
#pragma once

#include <memory>
#include <string_view>
#include <type_traits>

#include "pg/border/error.h"
#include "pg/border/server.h"

namespace frechet::pg {

// The server raised an error. It stays on the server's error stack until the border rethrows it.
struct ServerError {};

// The server cannot serve a cancel, a timeout or any other interrupt while it holds an index page's
// lock. Within this scope the kernel throws InterruptDeferred instead, which the caller answers by
// leaving the row to a recheck.
struct PageLockScope {
  PageLockScope();
  PageLockScope(const PageLockScope&) = delete;
  PageLockScope& operator=(const PageLockScope&) = delete;
  ~PageLockScope();
};
struct InterruptDeferred {};

// The kernel's interrupt hook.
void serve_interrupts();

// Runs server code that may raise. `call` must not throw, nor own anything with a destructor.
void run_guarded(void (*call)(const void*), const void* argument);

template <class Call>
auto call_server(const Call& call) {
  using Result = decltype(call());
  if constexpr (std::is_void_v<Result>) {
    run_guarded([](const void* closure) { (*static_cast<const Call*>(closure))(); }, &call);
  } else {
    Result result{};
    call_server([&] { result = call(); });
    return result;
  }
}

Datum cross_border(Datum (*body)(FunctionCallInfo), FunctionCallInfo fcinfo);

// Declares a C entry point whose body is a C++ function.
#define FRECHET_FUNCTION(name, ...)                                                       \
  extern "C" {                                                                            \
  _Pragma("GCC visibility push(default)") PG_FUNCTION_INFO_V1(name);                      \
  Datum name(PG_FUNCTION_ARGS) { return frechet::pg::cross_border(__VA_ARGS__, fcinfo); } \
  _Pragma("GCC visibility pop")                                                           \
  }

// State that lives as long as the call site, which is one occurrence of the function in a plan. In
// a query, that is until the statement ends.
template <class State>
State& call_site_state(FunctionCallInfo fcinfo) {
  FmgrInfo* site = fcinfo->flinfo;
  if (site->fn_extra == nullptr) {
    auto state = std::make_unique<State>();
    auto* callback = static_cast<MemoryContextCallback*>(call_server(
        [&] { return MemoryContextAlloc(site->fn_mcxt, sizeof(MemoryContextCallback)); }));
    callback->func = [](void* argument) { delete static_cast<State*>(argument); };
    callback->arg = site->fn_extra = state.release();
    MemoryContextRegisterResetCallback(site->fn_mcxt, callback);
  }
  return *static_cast<State*>(site->fn_extra);
}

// A varlena of `head` followed by `tail`, in the current memory context.
Datum make_varlena(std::string_view head, std::string_view tail = {});

// The bytes after the header of a varlena that is neither compressed nor external.
inline std::string_view payload(const varlena* value) {
  return {VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

inline varlena* as_varlena(Datum datum) {
  return reinterpret_cast<varlena*>(DatumGetPointer(datum));
}

}  // namespace frechet::pg
