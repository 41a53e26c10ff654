"""Firefox and WebKitGTK as Debian has them, which Playwright cannot drive."""

import contextlib
import itertools
import json
import os
import socket
import tempfile
from base64 import b64decode
from http.client import HTTPConnection
from pathlib import Path

import websocket

from support.processes import PATIENCE, announced, free_port, running, wait_for

PROGRAMS = {
    "Firefox": ("firefox-esr", "pulseaudio"),
    "WebKit": ("WebKitWebDriver", "xvfb-run", "pulseaudio"),
}
#: The remote agent turns most of Firefox's own traffic off. Without names, the rest goes nowhere.
_NO_NETWORK = {"network.dns.disabled": True}


class Browser:
    """What the two have in common. Each supplies `goto`, `_call`, `_perform` and `screenshot`."""

    def evaluate(self, expression):
        script = f"""async () => {{
            try {{ return JSON.stringify({{ value: await ({expression}) }}); }}
            catch (error) {{ return JSON.stringify({{ error: `${{error}}` }}); }} }}"""
        answer = json.loads(self._call(script))
        assert "error" not in answer, answer["error"]
        return answer.get("value")

    def wait_for(self, expression):
        return wait_for(lambda: self.evaluate(expression), expression)

    def drag(self, element, *shares):
        """Press at the first share of an element's width, move through the others, and let go."""
        box = self.evaluate(f"({element}).getBoundingClientRect().toJSON()")
        y = round(box["y"] + box["height"] / 2)
        first, *others = (
            {"type": "pointerMove", "x": round(box["x"] + share * box["width"]), "y": y}
            for share in shares
        )
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        self._perform([{"type": "pointer", "id": "mouse", "actions": [first, down, *others, up]}])

    def click(self, element):
        self.drag(element, 0.5)

    def press(self, *keys):
        """Hold these keys down one after the other, and let go of them."""
        actions = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp") for key in keys]
        self._perform([{"type": "key", "id": "keyboard", "actions": actions}])


class _Firefox(Browser):
    """Speaks WebDriver BiDi."""

    def __init__(self, connection):
        self._connection, self._ids = connection, itertools.count()
        self._send("session.new", capabilities={})
        # The first tab never gets the focus.
        self._tab = self._send("browsingContext.create", type="tab")["context"]

    def _send(self, method, **params):
        id = next(self._ids)
        self._connection.send(json.dumps({"id": id, "method": method, "params": params}))
        while (answer := json.loads(self._connection.recv())).get("id") != id:
            pass
        assert answer["type"] == "success", answer
        return answer["result"]

    def goto(self, address):
        self._send("browsingContext.navigate", context=self._tab, url=address, wait="complete")

    def _call(self, function):
        call = {"functionDeclaration": function, "target": {"context": self._tab}}
        answer = self._send("script.callFunction", **call, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"]["value"]

    def _perform(self, actions):
        self._send("input.performActions", context=self._tab, actions=actions)

    def screenshot(self):
        return b64decode(self._send("browsingContext.captureScreenshot", context=self._tab)["data"])


class _WebKit(Browser):
    """Speaks classic WebDriver."""

    def __init__(self, port):
        self._port, self._session = port, "/session"
        wait_for(self._is_listening, "WebKitWebDriver")
        wanted = {"timeouts": {"script": PATIENCE * 1000}}
        self._session += "/" + self._send("", capabilities={"alwaysMatch": wanted})["sessionId"]
        self._send("/window/rect", width=1300, height=900)

    def _is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._port)) == 0

    def _send(self, path, method="POST", **body):
        with contextlib.closing(HTTPConnection("127.0.0.1", self._port, PATIENCE)) as connection:
            connection.request(method, self._session + path, json.dumps(body) if body else None)
            response = connection.getresponse()
            value = json.load(response)["value"]
        assert response.status == 200, value
        return value

    def goto(self, address):
        self._send("/url", url=address)

    def _call(self, function):
        return self._send("/execute/async", script=f"({function})().then(arguments[0])", args=[])

    def _perform(self, actions):
        self._send("/actions", actions=actions)

    def screenshot(self):
        return b64decode(self._send("/screenshot", "GET"))


@contextlib.contextmanager
def launch(name):
    # Not pytest's folder, whose path is too long for a socket.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        start = {"Firefox": _firefox, "WebKit": _webkit}[name]
        with _sound_device(Path(home)) as environment, start(Path(home), environment) as browser:
            yield browser


@contextlib.contextmanager
def _sound_device(home):
    """Yield the environment of a program whose sound goes nowhere, in real time."""
    plug = home / "sound"
    own = {"HOME": str(home), "XDG_RUNTIME_DIR": str(home), "PULSE_SERVER": f"unix:{plug}"}
    modules = "module-null-sink", f"module-native-protocol-unix socket={plug} auth-anonymous=1"
    command = ["pulseaudio", "-n", "--exit-idle-time=-1", *(f"--load={each}" for each in modules)]
    with running(command, home / "sound.log", os.environ | own):
        wait_for(plug.exists, "the sound device")
        yield os.environ | own


@contextlib.contextmanager
def _firefox(home, environment):
    (profile := home / "profile").mkdir()
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in _NO_NETWORK.items())
    (profile / "user.js").write_text("".join(lines))
    command = ["firefox-esr", "--headless", "--profile", profile, "--remote-debugging-port=0"]
    with running(command, home / "log", environment) as process:
        address = announced(process, home / "log", r"listening on (ws://\S+)\n")
        connection = websocket.create_connection(f"{address}/session", PATIENCE, suppress_origin=1)
        with contextlib.closing(connection):
            yield _Firefox(connection)


@contextlib.contextmanager
def _webkit(home, environment):
    port = free_port()
    screen = "--server-args=-screen 0 1400x1000x24"
    command = ["xvfb-run", "--auto-servernum", screen, "WebKitWebDriver", f"--port={port}"]
    with running(command, home / "log", environment):
        yield _WebKit(port)
