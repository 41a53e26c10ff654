"""Starting programs, and waiting for a condition rather than for some time."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import time

#: The seconds after which something that should take a moment is taken to have failed.
#: Lower it to see a failure sooner.
PATIENCE = int(os.environ.get("PATIENCE", 120))


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def running(command, log, environment):
    """Start a program, and afterwards end it with all that it has started."""
    with log.open("w") as file:
        process = subprocess.Popen(
            command, env=environment, stdout=file, stderr=file, start_new_session=True
        )
    try:
        yield process
    finally:
        # Jupyter needs time to end its kernels, but hangs if one was just starting.
        with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, signal.SIGTERM)
            process.wait(10)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def announced(process, log, pattern):
    """Wait until a program's log fits a pattern, and return the pattern's group."""

    def found():
        assert process.poll() is None, log.read_text()
        return re.search(pattern, log.read_text())

    return wait_for(found, pattern)[1]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]
