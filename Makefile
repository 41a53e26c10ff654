PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

# Jupyter reads copies of the kernel's description and of the extension, so those need a reinstall.
INSTALLED := pyproject.toml $(wildcard kernelspec/* spinner_kernel/labextension/*.json spinner_kernel/labextension/*/*)
JAVASCRIPT := $(shell find spinner spinner_kernel -name '*.js')
CUE01 ?= $(wildcard ../shared/2003/programs/cue01.spinner)

.PHONY: lab test bench notebooks nbgrader hub

# The default address is the one that is printed where no browser opens.
lab: .venv/with-lab
	"$(BIN)/jupyter" lab notebooks/01-tour.ipynb --allow-root \
		--LabApp.default_url=/lab/tree/01-tour.ipynb $(LAB_OPTIONS)

test: .venv/with-dev
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/deno" lint
	"$(BIN)/deno" fmt --check
	"$(BIN)/deno" check $(JAVASCRIPT)
	"$(BIN)/mypy"
	"$(BIN)/lint-imports"
	"$(BIN)/pytest"

# An installed package comes compiled, so it is measured so, also where Python keeps no cache.
bench: .venv/with-dev
	"$(BIN)/python" -m compileall -q spinner spinner_kernel
	"$(BIN)/python" -m benchmarks $(if $(CUE01),--cue01 "$(CUE01)") $(if $(COMPILER_2003),--compiler-2003 "$(COMPILER_2003)")

# Saves the course with fresh outputs, and makes the manual's pictures.
notebooks: .venv/with-dev
	"$(BIN)/python" scripts/save_notebooks.py
	set -e; for script in scripts/picture_*.py; do PYTHONPATH=tests "$(BIN)/python" $$script; done

# The recipes for a large class. They install tools of their own, so `make test` leaves them out.
nbgrader hub:
	$(MAKE) -C classroom $@

.venv/with-lab: $(INSTALLED) | .venv/bin/pip
	"$(BIN)/python" -m pip install --editable ".[lab]"
	touch $@

.venv/with-dev: $(INSTALLED) | .venv/bin/pip
	"$(BIN)/python" -m pip install --editable ".[lab,dev]"
	touch .venv/with-lab $@

.venv/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit("This needs Python 3.11 or newer: try make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv
