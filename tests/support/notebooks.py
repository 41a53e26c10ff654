"""Ways to run cells: in a session in this process, and on the installed kernel."""

from unittest import mock

import ipywidgets
from jupyter_client.manager import start_new_kernel

from spinner.magics import exporting
from spinner_kernel.interrupts import report
from spinner_kernel.output import CellOutput
from spinner_kernel.requests import read_request
from spinner_kernel.session import Session
from support.processes import PATIENCE


class Answer:
    """What a cell sent."""

    def __init__(self, messages, error, payloads):
        self.messages = messages
        self.error = error
        self.payloads = payloads
        self.out, self.err = (
            "".join(c["text"] for kind, c in messages if kind == "stream" and c["name"] == name)
            for name in ("stdout", "stderr")
        )
        self.displays = [c["data"] for kind, c in messages if kind == "display_data" and c["data"]]
        self.shown = "\n".join(data["text/plain"] for data in self.displays)
        self.pictures = [data["image/png"] for data in self.displays if "image/png" in data]
        values = [c["data"]["text/plain"] for kind, c in messages if kind == "execute_result"]
        self.value = values[-1] if values else None


class _Cells:
    def ok(self, code, id=None, **meta):
        answer = self.run(code, id, **meta)
        assert not answer.error, answer.error
        return answer

    def fails(self, code, id=None, **meta):
        answer = self.run(code, id, **meta)
        assert answer.error
        assert "fault in spinner-kernel" not in answer.error
        return answer.error

    def script(self, id=None, **meta):
        return self.ok("%script", id, **meta).out


class Notebook(_Cells):
    """Sends one cell at a time to a session in this process, as VS Code or a console does."""

    def __init__(self):
        self.session = Session()
        self.count = -1
        self.ok("%autoplot off")

    def run(self, code, id=None, order=None, deleted=()):
        return self._send(code, {"cellId": id, "cellOrder": order, "deletedCells": [*deleted]})

    def _send(self, code, metadata):
        self.count += 1
        messages = []
        output = CellOutput(lambda *message: messages.append(message), self.count)
        failure, _ = self.session.run(code, f"cell[{self.count}]", read_request(metadata), output)
        output.close()
        return Answer(messages, report(failure)[1] if failure else "", output.payloads)

    def name(self, count):
        """Return what messages call the cell that the test ran first, second and so on."""
        return f"cell[{count}]"

    def timeline(self):
        """Return the scene as a view gets it."""
        with mock.patch.object(exporting, "write_script", return_value=[]) as write_script:
            self.ok("%script")
        return write_script.call_args.args[0]


class NotebookWithPage(Notebook):
    """Sends the page too, as JupyterLab does. Its user takes back each edit that fails."""

    def __init__(self):
        self._texts, self._ids_run = {}, []
        super().__init__()

    def run(self, code, id=None):
        id = id or f"new {self.count}"
        before, self._texts[id] = self._texts.get(id, ""), code
        self._ids_run.append(id)
        cells = [{"id": key, "kind": "code", "text": text} for key, text in self._texts.items()]
        answer = self._send(code, {"cellId": id, "spinner": {"cells": cells}})
        if answer.error:
            self._texts[id] = before
        return answer

    def name(self, count):
        return f"cell {[*self._texts].index(self._ids_run[count]) + 1}"


class KernelNotebook(_Cells):
    def __init__(self, folder):
        self.manager, self.client = start_new_kernel(PATIENCE, "spinner", cwd=str(folder))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def send(self, kind, content, metadata=None):
        message = self.client.session.msg(kind, content, metadata=metadata)
        self.client.shell_channel.send(message)
        return message["header"]["msg_id"]

    def start(self, code, id=None, **metadata):
        content = {"code": code, "silent": False, "stop_on_error": False}
        return self.send("execute_request", content, metadata | ({"cellId": id} if id else {}))

    def messages(self, request):
        """Yield what a request sends, until the kernel is idle again."""
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            parent = message["parent_header"]
            # The manager, which sends interrupts, counts its ids apart from the client.
            if parent.get("msg_id") == request and parent["msg_type"] != "interrupt_request":
                if message["content"].get("execution_state") == "idle":
                    return
                yield message["msg_type"], message["content"]

    def execute_reply(self):
        """A kernel that was slow to start may still answer the client's first questions."""
        while (reply := self.client.get_shell_msg(timeout=PATIENCE))["msg_type"] != "execute_reply":
            pass
        return reply["content"]

    def finish(self, request):
        messages, content = list(self.messages(request)), self.execute_reply()
        return Answer(messages, "\n".join(content.get("traceback", [])), content.get("payload"))

    def run(self, code, id=None, **metadata):
        return self.finish(self.start(code, id, **metadata))


def widgets_of(answer):
    view = answer.displays[0]["application/vnd.jupyter.widget-view+json"]
    reference = f"IPY_MODEL_{view['model_id']}"
    return ipywidgets.widget_serialization["from_json"](reference, None).children
