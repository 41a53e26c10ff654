# Tries the two recipes of docs/teaching.md for real. Each has an environment of its own, since
# nbgrader's extensions would add to the memory of the hub's servers.
PYTHON ?= python3
STUDENTS ?= 10

# Jupyter reads copies of the kernel's description and of the extension, so those need a reinstall.
INSTALLED := ../pyproject.toml $(wildcard ../kernelspec/* ../spinner_kernel/labextension/*.json ../spinner_kernel/labextension/static/*)

.PHONY: nbgrader hub

nbgrader: .venv/nbgrader/installed
	PATH="$(CURDIR)/.venv/nbgrader/bin:$$PATH" python nbgrader/trial.py

# It needs Linux, Node.js for the hub's proxy, and Chromium for the students.
hub: .venv/hub/installed
	PATH="$(CURDIR)/.venv/hub/bin:$(CURDIR)/.venv/hub/node_modules/.bin:$$PATH" python hub/trial.py $(STUDENTS)

.venv/nbgrader/installed: $(INSTALLED)
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --editable .. "nbgrader>=0.9.6"
	touch $@

.venv/hub/installed: $(INSTALLED)
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --editable "..[lab]" "jupyterhub>=5.3" playwright psutil
	npm install --prefix $(@D) --no-audit --no-fund configurable-http-proxy
	touch $@
