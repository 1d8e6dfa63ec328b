# Each target does all its own set-up. Underneath is plain CMake; see docs/installing.md.

BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
KATEX ?= /usr/share/javascript/katex
VENV := .venv
# A source archive has its kernels, and needs the generator only for the tests and for new formulas.
GENERATOR_PACKAGES := libginac-dev libcln-dev
PACKAGES := g++ cmake ninja-build pkg-config libgsl-dev libboost-dev libcli11-dev libfmt-dev \
            nlohmann-json3-dev libtomlplusplus-dev \
            $(if $(wildcard generated/prebuilt),,$(GENERATOR_PACKAGES))
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)
DERIVE = PYTHONPATH=generator $(VENV)/bin/python -m derive --work $(BUILD)/derive --output formulas
SOURCES = $(shell find runtime generator tests bench examples -name '*.cpp' -o -name '*.hpp')

.NOTPARALLEL:
.PHONY: run program test bench derive check-derive check-sanitizers check-full lint format configure
.PHONY: with-generator with-python dist audit catalogue manual check-tutorial with-tests wheel check-platforms python

run: program
	@$(BUILD)/bin/matchrun run --method best $(ARGS)

program: configure
	@$(COMPILE) --target matchrun_program >&2

python: with-python
	$(COMPILE) --target matchrun_python

test: with-tests with-generator with-python
	$(COMPILE)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure
	MATCHRUN_BUILD=$(BUILD) $(VENV)/bin/pytest -q --numprocesses $(JOBS) --dist loadfile tests/interfaces tests/python tests/released

bench: with-python
	@tools/ensure-packages libbenchmark-dev
	@$(MAKE) --no-print-directory configure CMAKE_FLAGS="$(CMAKE_FLAGS) -DMATCHRUN_BENCHMARKS=ON"
	$(COMPILE) --target bench

audit: with-generator
	@$(COMPILE) --target mrgen >&2
	@$(BUILD)/bin/mrgen audit formulas $(ARGS)

catalogue: with-generator
	@test -d $(KATEX) || tools/ensure-packages libjs-katex
	$(COMPILE) --target mrgen
	$(BUILD)/bin/mrgen catalogue formulas $(ARGS) --katex $(KATEX) -o $(BUILD)/catalogue

dist: with-generator
	$(COMPILE) --target dist

wheel: dist
	tools/make-wheel $(BUILD)/dist/matchrun-*/ $(BUILD)/conda $(BUILD)/wheels

derive: $(VENV)/ready
	@tools/ensure-packages form
	$(DERIVE) $(ARGS)

check-derive: with-generator
	$(COMPILE) --target mrgen
	$(MAKE) derive ARGS="--check $(ARGS)"
	MATCHRUN_BUILD=$(BUILD) $(VENV)/bin/pytest -q tests/derive

check-sanitizers: with-tests program
	$(MAKE) configure BUILD=$(BUILD)-asan CMAKE_FLAGS="$(CMAKE_FLAGS) -DMATCHRUN_SANITIZE=address,undefined \
	    -DMATCHRUN_TABLES=$(abspath $(BUILD))/tables/data.cpp"
	cmake --build $(BUILD)-asan --parallel $(JOBS) --target unit_label
	ctest --test-dir $(BUILD)-asan --parallel $(JOBS) --output-on-failure --label-regex unit

# It builds the library again: seconds with a compiler cache, minutes without.
check-tutorial: with-generator $(VENV)/ready
	$(COMPILE) --target mrgen matchrun_program
	MATCHRUN_BUILD=$(BUILD) $(VENV)/bin/pytest -q --basetemp $(BUILD)/tutorial tests/slow/test_tutorial.py

# Other compilers, libraries, processors and kinds of long double. ARGS="-k clang" picks some.
check-platforms: with-tests program dist $(VENV)/ready
	@tools/ensure-packages g++-11 clang-19 libc++-19-dev libc++abi-19-dev googletest g++-aarch64-linux-gnu qemu-user
	MATCHRUN_BUILD=$(BUILD) $(VENV)/bin/pytest -v --durations 0 tests/platforms $(ARGS)

# What is too slow for every change.
check-full: test check-platforms
	@tools/ensure-packages clang-19 libclang-rt-19-dev texlive-latex-base libjs-katex chromium
	$(MAKE) check-derive ARGS=--thorough
	MATCHRUN_BUILD=$(BUILD) $(VENV)/bin/pytest -q tests/slow

lint: with-tests with-python
	@tools/ensure-packages clang-format-14 clang-tidy-22 libbenchmark-dev
	@$(MAKE) --no-print-directory configure CMAKE_FLAGS="$(CMAKE_FLAGS) -DMATCHRUN_BENCHMARKS=ON"
	clang-format-14 --dry-run --Werror $(SOURCES)
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(COMPILE) --target matchrun_python
	MYPYPATH=$(BUILD)/python $(VENV)/bin/mypy
	$(VENV)/bin/mypy $(BUILD)/python/matchrun
	run-clang-tidy-22 -quiet -j $(JOBS) -p $(BUILD) -extra-arg=-Wno-error '^$(CURDIR)/(runtime|generator|tests|bench)/'

manual: python
	$(VENV)/bin/python tools/declare.py manual $(BUILD)/python/matchrun/_core.*.so

format: $(VENV)/ready
	@tools/ensure-packages clang-format-14
	clang-format-14 -i $(SOURCES)
	$(VENV)/bin/ruff format

configure:
	@tools/ensure-packages $(PACKAGES)
	@cmake -S . -B $(BUILD) $(if $(wildcard $(BUILD)/CMakeCache.txt),,-G Ninja) --log-level=WARNING $(CMAKE_FLAGS) >&2

with-tests:
	@tools/ensure-packages libgtest-dev form locales

with-generator:
	@tools/ensure-packages $(GENERATOR_PACKAGES)
	@$(MAKE) --no-print-directory configure CMAKE_FLAGS="$(CMAKE_FLAGS) -DMATCHRUN_GENERATOR=ON"

with-python: $(VENV)/ready
	@tools/ensure-packages python3-dev
	@$(MAKE) --no-print-directory configure \
	    CMAKE_FLAGS="$(CMAKE_FLAGS) -DMATCHRUN_PYTHON=ON -DPython_EXECUTABLE=$(abspath $(VENV))/bin/python"

$(VENV)/ready: requirements-dev.txt
	@tools/ensure-packages python3 python3-venv
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	@touch $@
