# The kernel on arm64, under an emulator; docs/internals/development.md describes it.

ARM64 = $(BUILD)/arm64
ARM64_FRAMEWORKS = $(ARM64)/frameworks
# The server's flags are for this machine. Only the kernel is worth optimizing fully.
FOR_ARM64 = CXX=aarch64-linux-gnu-g++ BUILD=$(ARM64) SERVER_CXXFLAGS= \
	TEST_LDFLAGS=-L$(ARM64_FRAMEWORKS)/usr/lib/aarch64-linux-gnu TEST_CXXFLAGS=-O1
ANSWERS_OBJS = $(BUILD)/test/machines/answers.o $(BUILD)/test/support/generators.o

.PHONY: test-arm64

test-arm64: export QEMU_LD_PREFIX = /usr/aarch64-linux-gnu
test-arm64:
	@$(NEED) build test arm64
	@+$(SUBMAKE) $(ARM64_FRAMEWORKS) $(BUILD)/answers
	@+$(SUBMAKE) $(FOR_ARM64) $(ARM64)/answers $(ARM64)/unit_tests
	@test/scripts/compare-machines $(SEED) $(BUILD)/answers qemu-aarch64 $(ARM64)/answers
	@export EMULATOR=qemu-aarch64 RC_PARAMS="max_success=10 $$RC_PARAMS" && \
		$(call run_unit_tests,$(ARM64))

$(ARM64_FRAMEWORKS):
	test/scripts/unpack-arm64-frameworks $@

$(BUILD)/answers: $(ANSWERS_OBJS) $(KERNEL_OBJS)
	$(CXX) $(OPTFLAGS) -o $@ $^

-include $(ANSWERS_OBJS:.o=.d)
