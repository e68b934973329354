PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed
BUILT := $(VENV)/built
DECLARATIONS := $(shell find reducer -name '*.pxd')
COMPILED := $(DECLARATIONS) $(wildcard $(DECLARATIONS:.pxd=.py))

.PHONY: demo test bench lint build clean

demo: build
	$(BIN)/sasl-ski compile examples/factorial.sasl
	$(BIN)/sasl-ski examples/factorial.sasl

test: build
	$(BIN)/pytest -n auto -q -rs

# For peers: make bench BENCH='--microhs PATH/bin/mhs --miranda PATH/mira'
bench: build
	$(BIN)/python benchmarks/run.py $(BENCH)

# mypy cannot follow the mapping of folders to packages, so it is shown the installed shape.
lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf .typecheck/sasl_ski && mkdir -p .typecheck/sasl_ski
	cd .typecheck/sasl_ski && ln -s ../../sasl_ski/* ../../frontend ../../combinators ../../reducer ../../viz .
	cd .typecheck && ../$(BIN)/mypy --config-file ../pyproject.toml -p sasl_ski

build: $(BUILT)

$(INSTALLED): pyproject.toml
	test -d $(VENV) || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $(INSTALLED)

$(BUILT): setup.py $(COMPILED) $(INSTALLED)
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $(BUILT)

clean:
	rm -rf $(VENV) .typecheck build *.egg-info
	find reducer -name '*.so' -delete
