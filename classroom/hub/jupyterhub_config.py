"""JupyterHub's settings for a SPINNER class. Add your own for logging in and for the address."""

c = get_config()  # noqa: F821 - JupyterHub supplies it

# As the student, bring the course's missing files into their home. Their work is never replaced.
c.Spawner.cmd = [
    "sh",
    "-c",
    'spinner course ~/spinner-course; exec jupyterhub-singleuser "$@"',
    "sh",
]
c.Spawner.default_url = "/lab/tree/spinner-course/01-tour.ipynb"

c.Spawner.args = [
    # Kernels that start at the same moment can pick the same TCP port. Socket files cannot clash.
    "--KernelManager.transport=ipc",
    # Stop a kernel that has been idle for an hour. The notebook loses nothing by it.
    "--MappingKernelManager.cull_idle_timeout=3600",
    "--MappingKernelManager.cull_connected=True",
]

# A whole class logs in within the same minute.
c.Spawner.http_timeout = 300
c.Spawner.start_timeout = 300
