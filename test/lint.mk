# Linters, over the product, its scripts and the tests. Each is a target, so that they run in parallel.

find_files = $(sort $(shell find $(1) -type f \( $(2) \)))
CXX_SOURCES = $(call find_files,src test,-name '*.cpp')
CXX_HEADERS = $(call find_files,src test,-name '*.h' -o -name '*.inc')
PYTHON_FILES = $(call find_files,scripts test,-name '*.py')
PYTHON_SCRIPTS = $(shell grep -rlI --exclude='*.py' '^.!/.*python3$$' scripts test)
PERL_FILES = $(call find_files,scripts test,-name '*.pl' -o -name '*.pm')
SHELL_FILES = $(shell grep -rlE '^.(!/.*[/ ](ba)?sh$$| shellcheck shell=)' .ci scripts test)

LINTERS = lint-layers lint-format lint-shell lint-flake8 lint-mypy lint-perl lint-yaml \
	lint-recipes lint-tidy
.PHONY: lint format $(LINTERS)

lint:
	@$(NEED) build test python lint docs
	@+$(SUBMAKE) -k --output-sync $(LINTERS)

format:
	clang-format -i $(CXX_SOURCES) $(CXX_HEADERS)

lint-layers:
	awk -f test/scripts/check-layers.awk $(filter src/%,$(CXX_SOURCES) $(CXX_HEADERS))

lint-format:
	clang-format --dry-run -Werror $(CXX_SOURCES) $(CXX_HEADERS)

lint-shell:
	shellcheck -x $(SHELL_FILES)

lint-flake8:
	$(PYTHON3) -m flake8 --max-line-length=100 $(PYTHON_FILES) $(PYTHON_SCRIPTS)

# Each directory or script is a program of its own, and may reuse another's module names.
lint-mypy:
	for program in $(patsubst %,'%*.py',$(sort $(dir $(PYTHON_FILES)))) $(PYTHON_SCRIPTS); do \
		MYPYPATH=scripts $(PYTHON3) -m mypy --strict --no-error-summary --cache-dir=$(BUILD)/lint/mypy \
			$$program || exit; \
	done

lint-perl:
	perlcritic --quiet --noprofile --severity 4 $(PERL_FILES) </dev/null

lint-yaml:
	yamllint --strict -d '{extends: relaxed, rules: {line-length: {max: 100}}}' mkdocs.yml .github

# The commands of the Dockerfile and the workflow, each of which is one line.
lint-recipes:
	sed -nE 's/^(RUN|[ -]*run:) //p' Dockerfile .github/workflows/*.yml | shellcheck --shell=sh -

lint-tidy: $(CXX_SOURCES:%=$(BUILD)/lint/%.tidy)

$(BUILD)/lint/%.tidy: % $(CXX_HEADERS) .clang-tidy
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(FRECHET_CXXFLAGS) -UNDEBUG -Itest -isystem $(includedir_server) \
		-D_GNU_SOURCE -fno-caret-diagnostics
	@touch $@
