# Tries the two recipes of docs/teaching.md for real, in an environment of their own.
PYTHON ?= python3
STUDENTS ?= 10
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(CURDIR)/.venv/node_modules/.bin:$(PATH)

# Jupyter reads copies of the kernel's description and of the extension, so those need a reinstall.
INSTALLED := ../pyproject.toml $(wildcard ../kernelspec/* ../spinner_kernel/labextension/*.json ../spinner_kernel/labextension/static/*)

.PHONY: nbgrader hub

nbgrader: .venv/with-nbgrader
	"$(BIN)/python" nbgrader/trial.py

# It needs Node.js for the hub's proxy, and Chromium for the students.
hub: .venv/with-hub
	"$(BIN)/python" hub/trial.py $(STUDENTS)

.venv/with-nbgrader: .venv/with-spinner
	"$(BIN)/python" -m pip install "nbgrader>=0.9.6"
	touch $@

.venv/with-hub: .venv/with-spinner
	"$(BIN)/python" -m pip install "jupyterhub>=5" playwright psutil
	npm install --prefix .venv --no-audit --no-fund configurable-http-proxy
	touch $@

.venv/with-spinner: $(INSTALLED) | .venv/bin/pip
	"$(BIN)/python" -m pip install --editable "..[lab]"
	touch $@

.venv/bin/pip:
	$(PYTHON) -m venv .venv
