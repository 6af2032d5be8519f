EXTENSION = frechet
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" frechet.control)
MODULE_big = frechet

# On the command line, DATA names the reference data of "make conformance" and "make bench".
REFERENCE_DATA := $(DATA)

# Released scripts are kept as they were. Those of the current version are generated.
PREVIOUS_VERSION = 0.2.0
FRESH_SQL = sql/frechet--$(EXTVERSION).sql
UPGRADE_SQL = sql/frechet--$(PREVIOUS_VERSION)--$(EXTVERSION).sql
DATA_built = $(FRESH_SQL) $(UPGRADE_SQL)
override DATA = $(filter-out $(DATA_built),$(wildcard sql/frechet--*.sql))
SQL_SOURCES = $(sort $(wildcard sql/extension/*.sql))

BUILD = build
KERNEL_OBJS = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard src/kernel/*/*.cpp))
OBJS = $(KERNEL_OBJS) $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard src/pg/*.cpp src/pg/*/*.cpp))
SHLIB_LINK = -Wl,--version-script=$(BUILD)/exports.map
EXTRA_CLEAN = $(BUILD)

REGRESS = $(sort $(basename $(notdir $(filter-out sql/frechet--%,$(wildcard sql/*.sql)))))
REGRESS_OPTS = --load-extension=postgis --load-extension=frechet --encoding=UTF8

# The predicates' error bounds assume that each operation is rounded once, as written.
OPTFLAGS = -O3 -DNDEBUG
FRECHET_CXXFLAGS = -std=c++17 $(OPTFLAGS) -fno-fast-math -ffp-contract=off -fno-math-errno -Isrc \
	-Wall -Wextra $(WERROR)

# Clang does not know these GCC warnings. GCC before 13 refuses -fexcess-precision for C++, which a
# server from a newer compiler may bring; it changes no double on a 64-bit machine.
SERVER_CXXFLAGS = $(filter-out -Wimplicit-fallthrough=% -Wshadow=% -fexcess-precision=%,$(CXXFLAGS))
# The kernel gets no server include path, so it cannot include a server header.
KERNEL_FLAGS = $(filter-out -fwrapv -fno-strict-aliasing,$(SERVER_CXXFLAGS)) $(FRECHET_CXXFLAGS) \
	-fvisibility=hidden
# PostgreSQL 15 does not mark entry points as visible, so here exports.map does the hiding.
BACKEND_FLAGS = $(SERVER_CXXFLAGS) $(FRECHET_CXXFLAGS) -fno-semantic-interposition \
	-fvisibility-inlines-hidden -isystem $(includedir_server) $(CPPFLAGS)

PG_CONFIG ?= pg_config
PGXS := $(wildcard $(shell $(PG_CONFIG) --pgxs 2>/dev/null))
override with_llvm = no
ifdef PGXS
include $(PGXS)
# PGXS would skip missing objects if a library from another BUILD looked up to date.
all: $(OBJS)
else
all install installcheck uninstall clean:
	$(error $(PG_CONFIG) finds no PGXS: set PG_CONFIG, or run scripts/install-packages build)
endif

# Link with the C++ driver, which adds its own runtime.
COMPILER = $(CXX)
$(shlib): $(BUILD)/exports.map

# PGXS names the awk of the machine that built the server, which this one may lack.
AWK = awk
# A script gets its name only when it is whole, even if make itself is killed.
assemble_sql = mkdir -p $(BUILD) && $(AWK) $(1) -f $^ >$(BUILD)/$(@F) && mv $(BUILD)/$(@F) $@

$(FRESH_SQL): sql/assemble.awk $(SQL_SOURCES)
	$(call assemble_sql)

$(UPGRADE_SQL): sql/assemble.awk sql/upgrade/$(PREVIOUS_VERSION)--$(EXTVERSION).sql $(SQL_SOURCES)
	$(call assemble_sql,-v since=$(EXTVERSION))

$(BUILD)/exports.map: Makefile
	@mkdir -p $(@D)
	echo '{ global: Pg_magic_func; _PG_init; pg_finfo_*; frechet_*; local: *; };' >$@

$(BUILD)/src/kernel/%.o: src/kernel/%.cpp
	@mkdir -p $(@D)
	$(CXX) $(KERNEL_FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/src/pg/%.o: src/pg/%.cpp
	@mkdir -p $(@D)
	$(CXX) $(BACKEND_FLAGS) -MMD -MP -c -o $@ $<

-include $(OBJS:.o=.d)
include scripts/load_tracks/install.mk
include test/dev.mk test/arm64.mk test/lint.mk test/pictures.mk
