"""Callbacks, Ctrl-C, threads and the progress bar."""

import os
import pty
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import drsddp
from cases import short_nz, start_python

ENDLESS = ("import cases, drsddp, threading\n"
           "study = cases.short_nz('out', 1_000_000, **{'training.gap': None})\n")


def stop_at_second(progress: drsddp.Progress) -> None:
    if progress.done >= 2:
        raise LookupError("enough")


def test_a_callback_that_raises_leaves_a_policy_that_resumes_to_the_same_cuts() -> None:
    study = short_nz("stopped")
    with pytest.raises(LookupError, match="enough"):
        study.train(callback=stop_at_second)
    assert study.policy().iterations == 2
    assert study.train(resume=True).cuts.equals(short_nz("whole").train().cuts)


def test_a_callback_can_end_every_other_operation_and_unlocks_the_folder() -> None:
    study = short_nz("out")
    study.train()
    for operation in ("simulate", "water_values", "bound", "tune"):
        with pytest.raises(LookupError):
            getattr(study, operation)(callback=stop_at_second)
    with pytest.raises(LookupError):
        study.sweep("1/m", callback=stop_at_second)
    assert not Path("out/simulation").exists()
    study.simulate()
    assert Path("out/simulation/costs.csv").exists()


def test_ctrl_c_draws_a_bar_until_then_and_keeps_the_policy() -> None:
    screen, terminal = pty.openpty()
    with start_python("-c", ENDLESS + "study.train()", stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"of 1000000, lower bound" not in shown:
                shown += os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == -signal.SIGINT
        finally:
            process.kill()
            os.close(screen)
    assert short_nz("out").policy().summary["stop_reason"] == "interrupted"


def test_leaving_while_a_daemon_thread_trains_saves_and_does_not_abort() -> None:
    with start_python("-c", ENDLESS + """
began = threading.Event()
threading.Thread(target=lambda: study.train(callback=lambda _: began.set()), daemon=True).start()
began.wait()""") as process:
        process.communicate()
    assert process.returncode == 0
    assert short_nz("out").policy().summary["stop_reason"] == "interrupted"


def test_two_studies_train_at_once() -> None:
    in_step = threading.Barrier(2, timeout=60)
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(
            lambda name: short_nz(name).train(callback=lambda _: in_step.wait()), "ab")
    alone = short_nz("alone").train()
    assert first.cuts.equals(alone.cuts) and second.cuts.equals(alone.cuts)


def test_python_runs_while_the_core_solves() -> None:
    # At so long an interval, this thread gets the GIL only if the core lets go of it.
    with start_python("-c", """
import sys, threading, time
from drsddp.engine import Problem
problem = Problem({})
problem.add_stage().variable("x", upper=1)
sys.setswitchinterval(1000)
began, seen = threading.Event(), threading.Event()
def callback(progress):
    began.set()
    if seen.is_set():
        raise SystemExit
thread = threading.Thread(target=lambda: problem.train(iterations=200_000, callback=callback))
thread.start()
began.wait()
seen.set()
thread.join()
print(problem.policy().stop_reason)""") as process:
        assert process.communicate()[0] == "interrupted\n"


def test_a_second_run_in_one_folder_is_refused() -> None:
    study = short_nz("out")
    with pytest.raises(drsddp.InputError, match="another run"):
        study.train(callback=lambda _: study.train())
