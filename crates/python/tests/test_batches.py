"""Many curves, other threads, and Ctrl-C."""

import _thread
import signal
import sys
import threading

import numpy as np
import pytest
import reparam

SLOW = np.random.default_rng(1).normal(size=(2, 1025)).tolist()


def test_a_batch_gives_what_single_calls_do():
    curves = [f"(t^{k} + 1, t^{2 * k})" for k in range(1, 30)]
    assert reparam.solve_many(curves, certify=True) == [
        reparam.solve(c, certify=True) for c in curves
    ]


def test_errors_can_stand_in_their_places():
    answers = reparam.solve_many([None, "(t^2, t^4)", "(t,"], return_errors=True)
    assert list(map(type, answers)) == [reparam.InputError, reparam.Solution, reparam.ParseError]


def test_an_error_names_its_curve():
    with pytest.raises(reparam.ParseError, match="curve 1"):
        reparam.solve_many(["(t, t)", "(t,"])


def test_another_thread_runs_during_a_call():
    # With so long an interval, the other thread gets a turn only if the call gives it one.
    usual, gate, turns = sys.getswitchinterval(), threading.Event(), []
    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=lambda: turns.append(gate.wait())).start()
        gate.set()
        for _ in range(20):
            reparam.solve(SLOW)
        assert turns
    finally:
        sys.setswitchinterval(usual)


def test_ctrl_c_stops_a_batch():
    def curves():
        # Left to finish, these would take most of an hour.
        yield from ["((1 + t)^500 + t^3, (1 - t)^500 + t^7)"] * 100_000
        threading.Timer(0.5, _thread.interrupt_main).start()

    # A background job ignores Ctrl-C, and Python then installs no handler for it.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            reparam.solve_many(curves(), threads=1)
    finally:
        signal.signal(signal.SIGINT, usual)
