"""The installed kernel among the user's own settings, and Jupyter's less travelled requests."""

import signal
import threading

import pytest

from spinner_kernel.interrupts import Interrupts
from support.notebooks import PATIENCE, KernelNotebook
from support.pages import PageNotebook

MOVE = "setup(); seek(1, 1, 500); wait(500);\n"
RC = "text.usetex: True\nfont.family: Nowhere\ntext.color: white\nsavefig.bbox: tight\nno.key: 1\n"


def test_the_users_settings_change_neither_a_plot_nor_the_kernel(kernel, folder, monkeypatch):
    usual = [kernel.ok(code).pictures for code in (MOVE, "%plot branches speed")]
    (folder / "matplotlibrc").write_text(RC)
    (profile := folder / "ipython" / "profile_default").mkdir(parents=True)
    python = "ipykernel.ipkernel.IPythonKernel"
    (profile / "ipython_config.py").write_text(f"c.IPKernelApp.kernel_class = {python!r}")
    monkeypatch.setenv("IPYTHONDIR", str(profile.parent))
    monkeypatch.setenv("MPLBACKEND", "Qt4Agg")
    with KernelNotebook(folder) as other:
        answers = [other.ok(code) for code in (MOVE, "%plot branches speed")]
    assert [(each.pictures, each.err) for each in answers] == [(each, "") for each in usual]


def test_user_expressions_are_answered_and_change_nothing(kernel):
    asked = {"sum": "1 + 2", "own": "x", "moved": "wait(5); getTime()", "bad": "y"}
    reply = kernel.client.execute("double x := 4;", user_expressions=asked, reply=True)
    values = reply["content"]["user_expressions"]
    assert [values[key]["data"]["text/plain"] for key in ("sum", "own", "moved")] == ["3", "4", "5"]
    assert (values["bad"]["status"], values["bad"]["ename"]) == ("error", "E201")
    assert kernel.ok("getTime()").value == "0"


def test_a_debug_request_gets_an_error_reply(kernel):
    content = {"seq": 7, "type": "request", "command": "initialize"}
    kernel.client.control_channel.send(kernel.client.session.msg("debug_request", content))
    reply = kernel.client.get_control_msg(timeout=PATIENCE)["content"]
    assert (reply["success"], reply["request_seq"]) == (False, 7)


def test_an_interrupt_needs_no_real_signal_as_on_windows(monkeypatch):
    monkeypatch.delattr(signal, "pthread_kill")
    interrupts, usual = Interrupts(), signal.getsignal(signal.SIGINT)
    interrupts.listen()

    def work():
        threading.Thread(target=interrupts.interrupt, args=(1e12,)).start()
        while True:
            pass

    try:
        assert isinstance(interrupts.attempt(work), KeyboardInterrupt)
    finally:
        signal.signal(signal.SIGINT, usual)


def test_an_endless_loop_is_named_with_the_way_to_stop_it(kernel):
    request = kernel.start("%limit length 1e14\ndouble x;\nwhile (true) { x++; wait(1); }")
    texts = (c.get("data", {}).get("text/plain", "") for _, c in kernel.messages(request))
    progress = next(text for text in texts if "loop" in text)
    assert "cell[1]:3: while (true)" in progress
    assert "Interrupt" in progress


def test_a_refresh_leaves_the_prompt_number_alone_and_a_console_sees_the_page(kernel):
    page = PageNotebook("wait(5);", "getTime()")
    page[1].had_output = True
    silent = {"code": "", "silent": True}
    kernel.send("execute_request", silent, page.metadata("refresh") | {"cellId": page[1].id})
    reply = kernel.execute_reply()
    assert reply["spinner"]["outputs"][0]["data"] == {"text/plain": "5"}
    assert reply["execution_count"] == 0
    assert "not part of it" in kernel.ok("double x := 2; wait(x);").err
    assert kernel.ok("getTime() + x").value == "9"
    assert kernel.ok("getTime()", page[1].id, **page.metadata("run")).value == "5"


@pytest.mark.parametrize("sent", [5, {"cells": 5}, {"cells": [7, {"tags": 1}], "task": 0}])
def test_a_page_that_makes_no_sense_does_no_harm(kernel, sent):
    assert not kernel.run("1", "a", spinner=sent).error
    assert kernel.ok("2").value == "2"
