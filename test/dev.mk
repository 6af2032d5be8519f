# Developer targets; docs/internals/development.md describes them.
#
# Each installs the packages that it lacks and then builds in a second make, because the first may
# have started before PGXS existed.

JOBS ?= $(shell nproc)
SEED ?= 1
# Not "?=": shells keep a variable of this name.
SECONDS = 600
PYTHON3 = /usr/bin/python3 -B

NEED = scripts/install-packages
SUBMAKE = $(MAKE) --no-print-directory -s $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
WITH_CLUSTER = scripts/with-cluster
export PG_CONFIG BUILD

objects_of = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard $(1)/*.cpp $(1)/*/*.cpp))
SUPPORT_OBJS = $(call objects_of,test/support)
# The readers of stored values need no server, so tests can link them.
READER_OBJS = $(patsubst %,$(BUILD)/src/pg/postgis/%.o,part pglz postgis_box serialized) \
	$(patsubst %,$(BUILD)/src/pg/curves/%.o,line_spaces positions spaces)
UNIT_OBJS = $(call objects_of,test/unit) $(SUPPORT_OBJS)
BENCH_OBJS = $(call objects_of,test/bench)
FUZZ_OBJS = $(call objects_of,test/fuzz)
FUZZERS = $(patsubst test/fuzz/%.cpp,%,$(wildcard test/fuzz/*.cpp))

# The sanitized unit tests and the fuzzers share one build, which keeps its assertions.
SANITIZE = -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fno-omit-frame-pointer \
	-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
SANITIZED = CXX=clang++ BUILD=$(BUILD)/sanitize OPTFLAGS='$(SANITIZE)' FOR_FUZZERS=1

# libFuzzer steers by counters of branches, which cost the unit tests little. Tracing comparisons
# costs a call for each, so it is kept for the code that parses bytes, where it finds the constants.
ifdef FOR_FUZZERS
PARSING_OBJS = $(READER_OBJS) $(FUZZ_OBJS) $(BUILD)/src/kernel/index/key.o \
	$(BUILD)/src/kernel/certificate/verifier.o
$(KERNEL_OBJS) $(SUPPORT_OBJS): COVERAGE = -fsanitize-coverage=inline-8bit-counters,pc-table
$(PARSING_OBJS): COVERAGE = -fsanitize=fuzzer-no-link
KERNEL_FLAGS += $(COVERAGE)
endif

run_unit_tests = RC_PARAMS="seed=$(SEED) $$RC_PARAMS" JOBS=$(JOBS) test/scripts/run-unit-tests \
	$(1)/unit_tests $(if $(TESTS),--gtest_filter='$(TESTS)')
run_regress = $(SUBMAKE) installcheck EXTRA_REGRESS_OPTS=--outputdir=$(BUILD)/regress \
	$(if $(TESTS),REGRESS='$(TESTS)') || { cat $(BUILD)/regress/regression.diffs; exit 1; }

.PHONY: extension demo test test-unit test-regress test-tap test-sanitize test-valgrind \
	test-clients test-package fuzz conformance bench docs dist deb

extension:
	@$(NEED) build server
	@+$(SUBMAKE) -q $(OBJS) || echo 'Building frechet $(EXTVERSION)'
	@+$(SUBMAKE) all

demo: extension
ifdef TRACKS
	@$(NEED) loader
	@$(WITH_CLUSTER) scripts/demo/own-tracks "$$TRACKS" $(abspath $(BUILD))/network.svg
else
	@$(WITH_CLUSTER) psql -X -q -f scripts/demo/demo.sql
endif

test:
	@$(NEED) build server test loader
	@+$(SUBMAKE) all $(BUILD)/unit_tests
	@+$(SUBMAKE) -j1 -k test-unit test-regress test-tap

test-unit:
	@$(NEED) build test
	@+$(SUBMAKE) $(BUILD)/unit_tests
	@$(call run_unit_tests,$(BUILD))

test-regress: extension
	@+$(WITH_CLUSTER) $(run_regress)

test-tap: extension
	@$(NEED) test loader
	@PROVE_FLAGS="--jobs=$(JOBS) $$PROVE_FLAGS" test/scripts/run-tap $(TESTS)

test-clients: extension
	@$(NEED) test python clients
	@test/scripts/run-tap test/clients/clients.pl

test-sanitize:
	@$(NEED) build test sanitize
	@+$(SUBMAKE) $(SANITIZED) $(BUILD)/sanitize/unit_tests
	@$(call run_unit_tests,$(BUILD)/sanitize)

test-valgrind: extension
	@$(NEED) valgrind
	@+$(WITH_CLUSTER) --valgrind $(run_regress)

test-package:
	@$(NEED) build server loader archive package
	@test/scripts/test-package $(EXTVERSION)

fuzz:
	@$(NEED) build sanitize
	@+$(SUBMAKE) $(SANITIZED) $(FUZZERS:%=$(BUILD)/sanitize/%_fuzzer)
	@test/scripts/run-fuzzers $(SECONDS) $(SEED) $(or $(TESTS),$(FUZZERS))

conformance: extension
	$(if $(REFERENCE_DATA),,$(error name the reference data: make conformance DATA=directory))
	@$(NEED) python
	@$(WITH_CLUSTER) $(PYTHON3) test/conformance/conformance.py $(REFERENCE_DATA) \
		$(if $(filter-out 0,$(QUICK)),--quick) $(if $(ONLY),--only $(ONLY))

# The baseline's cluster is started from inside ours, whose PATH leads to another pg_config.
bench: extension
	@$(NEED) python
	@+$(SUBMAKE) $(BUILD)/bench/kernel_bench
	@export PG_CONFIG="$$(command -v $(PG_CONFIG))" && \
		$(if $(BASELINE), \
			baseline=$$(JOBS=$(JOBS) test/scripts/build-commit baseline '$(BASELINE)') &&) \
		$(WITH_CLUSTER) $(PYTHON3) test/bench/bench.py --kernel $(BUILD)/bench/kernel_bench \
		$(if $(BASELINE),--baseline "$$baseline") \
		$(if $(REFERENCE_DATA),--data $(REFERENCE_DATA)) $(if $(PEER),--peer $(PEER)) $(BENCH_ARGS)

docs:
	@$(NEED) docs
	@$(PYTHON3) -m mkdocs build --site-dir $(abspath $(BUILD))/site

dist:
	@$(NEED) archive
	@scripts/make-dist $(EXTVERSION)

deb: dist
	@$(NEED) build package
	@scripts/make-deb $(EXTVERSION)

$(BUILD)/test/%.o: test/%.cpp
	@mkdir -p $(@D)
	$(CXX) $(KERNEL_FLAGS) $(TEST_CXXFLAGS) -Itest -MMD -MP -c -o $@ $<

$(READER_OBJS): BACKEND_FLAGS = $(KERNEL_FLAGS)

# Debug information for the test frameworks' templates is slow to make and of little use.
$(UNIT_OBJS): KERNEL_FLAGS += -g1

# Optimising the test cases fully takes longer than running them. The oracles in test/support do
# need it. The kernel is linked first, so that its own copies of templates are the ones tested.
$(call objects_of,test/unit): OPTFLAGS := $(OPTFLAGS:-O3=-O1)

$(BUILD)/unit_tests: $(KERNEL_OBJS) $(READER_OBJS) $(UNIT_OBJS)
	$(CXX) $(OPTFLAGS) $(TEST_LDFLAGS) -o $@ $^ -lrapidcheck -lgtest_main -lgtest -pthread

$(BUILD)/bench/kernel_bench: $(BENCH_OBJS) $(KERNEL_OBJS)
	@mkdir -p $(@D)
	$(CXX) $(OPTFLAGS) -o $@ $^ -ldl

$(FUZZERS:%=$(BUILD)/%_fuzzer): $(BUILD)/%_fuzzer: $(BUILD)/test/fuzz/%.o $(SUPPORT_OBJS) \
		$(KERNEL_OBJS) $(READER_OBJS)
	$(CXX) $(OPTFLAGS) -fsanitize=fuzzer -o $@ $^

-include $(patsubst %.o,%.d,$(UNIT_OBJS) $(BENCH_OBJS) $(FUZZ_OBJS))
