PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)
# The tests start Python hundreds of times, so it must be allowed to keep what it has compiled.
unexport PYTHONDONTWRITEBYTECODE

# Jupyter reads copies of the kernel's description and of the extension, so those need a reinstall.
INSTALLED := pyproject.toml $(wildcard kernelspec/* spinner_kernel/labextension/*.json spinner_kernel/labextension/*/*)
JAVASCRIPT := $(shell find spinner spinner_kernel benchmarks -name '*.js')
CUE01 ?= $(wildcard ../shared/2003/programs/cue01.spinner)
# An older wheel is better than a newer source archive, which would need a compiler.
INSTALL := "$(BIN)/python" -m pip install --prefer-binary --editable
# tests/conftest.py makes the groups. In their own order, the long ones come early.
ON_ALL_CORES := --numprocesses=logical --dist=loadgroup --no-loadscope-reorder
PYTEST := "$(BIN)/pytest" $(ON_ALL_CORES)

.PHONY: lab lint quick test strict oldest gestures collaboration wheels bench notebooks nbgrader hub

# The default address is the one that is printed where no browser opens.
lab: $(VENV)/with-lab
	"$(BIN)/jupyter" lab notebooks/01-tour.ipynb --allow-root \
		--LabApp.default_url=/lab/tree/01-tour.ipynb $(LAB_OPTIONS)

lint: $(VENV)/with-dev
	"$(BIN)/ruff" check
	"$(BIN)/ruff" format --check
	"$(BIN)/deno" lint
	"$(BIN)/deno" fmt --check
	"$(BIN)/deno" check --quiet $(JAVASCRIPT)
	"$(BIN)/mypy"
	"$(BIN)/lint-imports"

quick: lint
	$(PYTEST) -m "not slow and not browser"

test: lint
	$(PYTEST)

# For another Python: make strict PYTHON=python3.14 VENV=.venv-3.14
# The variable reaches the kernels and commands that the tests start. One warning is ipykernel's
# own: on Python 3.12 and 3.13, every kernel's start causes it, also that of Python's kernel.
strict: $(VENV)/with-dev
	PYTHONWARNINGS="error::DeprecationWarning,ignore:There is no current event loop::tornado.ioloop" \
		$(PYTEST) -m "not browser" -W error::DeprecationWarning

# Runs the tests with the lowest version of each dependency that pyproject.toml allows. Without
# the extra `lab`, those are the older ipykernel and ipywidgets that Colab has.
oldest: $(VENV)/with-dev
	$(PYTHON) -m venv --clear .venv-oldest
	$(call test_oldest,lab,)
	$(call test_oldest,video,tests/kernel tests/magics tests/guests/empath notebooks)

define test_oldest
	"$(BIN)/python" scripts/oldest_versions.py $(1) > .venv-oldest/pins.txt
	.venv-oldest/bin/pip install --constraint .venv-oldest/pins.txt --editable ".[$(1),dev]"
	.venv-oldest/bin/pytest $(ON_ALL_CORES) $(2)
endef

# Makes 5,000 random gestures in a real browser, in runs of 40.
GESTURES := --numprocesses=logical tests/browser/test_gestures.py::test_random_gestures
gestures: $(VENV)/with-dev
	GESTURE_RUNS=$(or $(RUNS),125) "$(BIN)/pytest" $(GESTURES)

# Makes them in two browsers that share the notebook. That package changes how every notebook is
# opened and saved, so it gets an environment of its own.
collaboration:
	$(MAKE) VENV=.venv-shared .venv-shared/with-dev
	.venv-shared/bin/python -m pip install --prefer-binary "jupyter-collaboration>=5"
	GESTURE_RUNS=$(or $(RUNS),8) .venv-shared/bin/pytest $(GESTURES)

wheels: $(VENV)/with-dev
	"$(BIN)/python" scripts/check_wheels.py

# An installed package comes compiled, so it is measured so.
# For one table, or one wait: make bench BENCH_OPTIONS="--only waits", or "--wait stage --rounds 3"
bench: $(VENV)/with-dev
	"$(BIN)/python" -m compileall -q spinner spinner_kernel
	PYTHONPATH=tests "$(BIN)/python" -m benchmarks $(BENCH_OPTIONS) \
		$(if $(CUE01),--cue01 "$(CUE01)") $(if $(COMPILER_2003),--compiler-2003 "$(COMPILER_2003)")

# Saves the course with fresh outputs, and makes the manual's pictures.
notebooks: $(VENV)/with-dev
	"$(BIN)/python" scripts/save_notebooks.py
	set -e; for script in scripts/picture_*.py; do PYTHONPATH=tests "$(BIN)/python" $$script; done

# The recipes for a large class. They install tools of their own, so `make test` leaves them out.
nbgrader hub:
	$(MAKE) -C classroom $@

$(VENV)/with-lab: $(INSTALLED) | $(VENV)/bin/pip
	$(INSTALL) ".[lab]"
	touch $@

$(VENV)/with-dev: $(INSTALLED) | $(VENV)/bin/pip
	$(INSTALL) ".[lab,dev]"
	touch $(VENV)/with-lab $@

$(VENV)/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit("This needs Python 3.11 or newer: try make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)
