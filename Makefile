PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed
TOOLS := $(VENV)/tools
BUILT := $(VENV)/built
DECLARATIONS := $(shell find reducer -name '*.pxd')
COMPILED := $(DECLARATIONS) $(wildcard $(DECLARATIONS:.pxd=.py))

.PHONY: demo playground serve playground-matrix test bench lint sanitize native-matrix build clean

demo: $(BUILT)
	$(BIN)/sasl-ski compile examples/factorial.sasl
	$(BIN)/sasl-ski examples/factorial.sasl

test: build
	$(BIN)/pytest -n auto -q -rs

# For peers: make bench BENCH='--microhs PATH/bin/mhs --miranda PATH/mira'
# It times an ordinary install, since an editable one makes Python itself slower to start.
TIMED := build/timed
bench:
	test -d $(TIMED) || $(PYTHON) -m venv $(TIMED)
	$(TIMED)/bin/pip install --quiet .
	$(TIMED)/bin/python benchmarks/run.py $(BENCH)

# The web page, as a static site. Needs Node.js 20 or later, and npm.
# MACHINES=python saves compiling them to WebAssembly, which is also skipped if it cannot be done.
MACHINES ?= compiled
SITE := build/playground
WHEELS := build/playground-wheels
TOOLCHAIN := build/playground-toolchain
WASM := build/playground-wasm
WASM_IF_WANTED := $(if $(filter python,$(MACHINES)),,$(WASM))
PACKED := build/playground-$(MACHINES)
PACKED_FROM = $(shell find frontend combinators reducer viz sasl_ski examples playground/worker \
	playground/tools -type f ! -name '*.pyc' ! -name '*.so') playground/course.toml
PORT ?= 8000
playground: $(PACKED)/done $(PACKED)/pyodide.asm.wasm.gz
	node playground/tools/build.mjs $(WHEELS) $(PACKED) "$(SITE)"

serve: playground
	$(PYTHON) playground/tools/serve.py "$(SITE)" $(PORT)

# The playground's tests, and every case, in a browser on the compiled machines.
playground-matrix: build
	SASL_SKI_TEST_WASM=1 $(BIN)/pytest -q -rs tests/playground

$(PACKED)/done: playground/node_modules/installed $(WHEELS)/installed $(PACKED_FROM) \
		$(WASM_IF_WANTED:=/done)
	node playground/tools/pack.mjs $(WHEELS) $(PACKED) $(WASM_IF_WANTED)
	touch $@

$(PACKED)/pyodide.asm.wasm.gz: playground/node_modules/installed playground/tools/runtime.mjs
	mkdir -p $(PACKED)
	node playground/tools/runtime.mjs $@

$(WASM)/done: $(COMPILED) playground/toolchain.txt playground/tools/machines.py playground/tools/pyconfig.h
	rm -rf $(WASM)
	$(PYTHON) -m venv $(TOOLCHAIN) \
		&& $(TOOLCHAIN)/bin/pip install --quiet --requirement playground/toolchain.txt \
		&& $(TOOLCHAIN)/bin/python playground/tools/machines.py $(WASM) && touch $@ \
		|| { rm -rf $(WASM); echo "The machines could not be compiled, so the page will use the stepper."; }

playground/node_modules/installed: playground/package.json
	cd playground && npm install --no-package-lock --ignore-scripts --no-audit --no-fund
	touch $@

$(WHEELS)/installed: playground/requirements.txt
	rm -rf $(WHEELS)
	$(PYTHON) -m venv $(WHEELS)/pip
	$(WHEELS)/pip/bin/pip install --quiet --no-deps --no-compile --target $(WHEELS) --requirement $<
	rm -rf $(WHEELS)/pip
	touch $@

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p sasl_ski
	$(BIN)/mypy playground/worker playground/tools

# The machines' tests, on a separate build with AddressSanitizer and UBSan. Needs GCC on Linux.
SANITIZED := build/sanitized
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
sanitize: build
	CFLAGS='$(SANITIZE)' LDFLAGS='$(SANITIZE)' $(BIN)/python setup.py --quiet build \
		--build-base $(SANITIZED) --build-lib $(SANITIZED)/lib
	cp -r pyproject.toml tests examples docs $(SANITIZED)/lib
	cd $(SANITIZED)/lib && export LD_PRELOAD=$$($(CC) -print-file-name=libasan.so) \
		ASAN_OPTIONS=detect_leaks=0:quarantine_size_mb=4 PYTHONMALLOC=malloc && \
		$(CURDIR)/$(BIN)/python -c 'import sasl_ski.reducer.kernel.machine' && \
		$(CURDIR)/$(BIN)/pytest -n auto -q --capture=sys tests/reducer tests/test_cases.py -k 'not rewrite and not stepper- and not native'
	CFLAGS='-O1 $(SANITIZE) $(TINY_NURSERY)' $(NATIVE_TESTS)

# Every case and many random programs as executables. Needs GCC and Clang.
NATIVE_TESTS := SASL_SKI_TEST_NATIVE=1 $(BIN)/pytest -n auto -q tests/reducer/native
WARNINGS := -Wall -Wextra -Werror
TINY_NURSERY := -DNURSERY_BYTES=0
native-matrix: build
	CC=gcc CFLAGS='-O2 $(WARNINGS)' $(NATIVE_TESTS)
	CC=gcc CFLAGS='-O0 $(WARNINGS) $(TINY_NURSERY)' $(NATIVE_TESTS)
	CC=clang CFLAGS='-O2 $(WARNINGS) $(TINY_NURSERY)' $(NATIVE_TESTS)
	CC=clang CFLAGS='-O0 $(WARNINGS)' $(NATIVE_TESTS)

build: $(BUILT) $(TOOLS)
	@$(BIN)/python -m compileall -q frontend combinators reducer viz sasl_ski

# Installing compiles the machines too. With the tools, only those that change are compiled again.
$(BUILT): pyproject.toml setup.py $(COMPILED)
	test -d $(VENV) || $(PYTHON) -m venv $(VENV)
	if [ $(INSTALLED) -nt pyproject.toml ] && [ -f $(TOOLS) ]; \
	then $(BIN)/python setup.py --quiet build_ext --inplace; \
	else $(BIN)/pip install --quiet --editable . && touch $(INSTALLED); fi
	touch $(BUILT)

# The `dev` extra alone, since installing `.[dev]` would compile the machines a second time.
LIST_TOOLS := import sys, tomllib; \
	print(*tomllib.load(sys.stdin.buffer)["project"]["optional-dependencies"]["dev"], sep="\n")
$(TOOLS): pyproject.toml | $(BUILT)
	$(BIN)/python -c '$(LIST_TOOLS)' < pyproject.toml > $(TOOLS).txt
	$(BIN)/pip install --quiet --requirement $(TOOLS).txt
	touch $(TOOLS)

clean:
	rm -rf $(VENV) playground/node_modules build *.egg-info
	find reducer -name '*.so' -delete
