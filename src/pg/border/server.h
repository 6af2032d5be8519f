// Includes PostgreSQL's basic C headers for use from C++, and undoes the macros by which they
// rename functions of the standard library. It must come before any other server header.
#pragma once

// These must be read before port.h renames the functions that they declare.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <locale>
#include <string>

extern "C" {
#include "postgres.h"

#include "fmgr.h"
#include "miscadmin.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif
}

#if PG_VERSION_NUM < 150000
#error "frechet needs PostgreSQL 15 or later."
#endif

#undef fprintf
#undef printf
#undef qsort
#undef snprintf
#undef sprintf
#undef strerror
#undef vfprintf
#undef vsnprintf
