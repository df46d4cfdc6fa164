"""Callbacks, signals, threads and memory."""

import ctypes
import gc
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import thalweg

AGES = 3e10


@pytest.fixture
def endless(case):
    """Its 500 million steps take many minutes."""
    with thalweg.Model(case) as model:
        model.set_number("boundary.sea.level", 1.5)
        model.set_number("time.duration", AGES)
        model.set_number("output.interval", AGES)
        model.initialize()
        yield model


@pytest.fixture
def unforced_switching():
    """A thread now gets the GIL only when another gives it up."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    yield
    sys.setswitchinterval(interval)


def test_progress_reads_the_model_and_cancels(model):
    seen = []

    def progress(time, until):
        seen.append((time, model.time, until))
        return len(seen) == 2

    twin = model.clone()
    with pytest.raises(thalweg.CancelledError):
        model.run_until(3600, progress)
    model.run_until(3600)
    assert seen == [(time, time, 3600) for time in (twin.step(), twin.step())]


@pytest.mark.parametrize("until", [1, 3600])
def test_an_exception_in_progress_is_raised(model, until):
    first = min(until, model.clone().step())
    with pytest.raises(ZeroDivisionError):
        model.run_until(until, lambda *_: 1 / 0)
    assert model.time == first < model.step()


@pytest.mark.parametrize("change", [thalweg.Model.close, thalweg.Model.step, lambda m: m.run_until(900)])
def test_a_callback_cannot_change_the_model(model, change):
    with pytest.raises(thalweg.OrderError, match="callback"):
        model.run_until(3600, lambda *_: change(model))
    assert 0 < model.time < model.step()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_interrupts_a_run(endless, number):
    def interrupt():
        while signal.getsignal(number) is signal.default_int_handler:  # until the run is under way
            threading.Event().wait(0.01)
        signal.raise_signal(number)

    before = signal.signal(number, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        endless.run_until(AGES)
    assert signal.signal(number, before) is signal.default_int_handler
    reached = endless.time
    assert 0 < reached < endless.step() < AGES


@pytest.mark.usefixtures("unforced_switching")
def test_another_thread_runs_while_one_steps(endless):
    """Were the GIL held in C, this thread could not run while the other has the model."""
    refused = threading.Event()

    def work():
        for _ in range(1000):
            if not refused.is_set():
                endless.run_until(endless.time + 3e4)

    worker = threading.Thread(target=work)
    worker.start()
    with pytest.raises(thalweg.OrderError, match="another thread"):
        endless.step()
    refused.set()
    worker.join()


def test_a_second_thread_is_refused(model):
    def intrude(*_):
        with ThreadPoolExecutor(1) as pool:
            for use in (model.close, model.step, model.clone, model.summary):
                with pytest.raises(thalweg.OrderError, match="another thread"):
                    pool.submit(use).result()

    model.run_until(300, intrude)
    assert 0 < model.time < model.step()


def test_threads_give_the_same_bits(model):
    def run(trial):
        trial.run_until(7200)
        return trial.get_field("network.discharge")

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(run, [model.clone() for _ in range(8)]))
    wanted = run(model)
    assert all(np.array_equal(result, wanted) for result in results)


def heap_in_use():
    class Heap(ctypes.Structure):
        _fields_ = (("before", ctypes.c_size_t * 7), ("used", ctypes.c_size_t), ("rest", ctypes.c_size_t * 2))

    libc = ctypes.CDLL(None)
    libc.mallinfo2.restype = Heap
    gc.collect()
    return libc.mallinfo2().used


def test_a_thousand_cycles_leak_nothing(case):
    def cycles(count):
        for cycle in range(count):
            model = thalweg.Model(case, log=lambda *_: None)
            model.set_number("solver.spacing", 500)
            model.initialize()
            model.run_until(600)
            if cycle % 2:  # the rest are left as garbage
                model.close()
        del model
        return np.array([heap_in_use(), sys.getallocatedblocks()])

    warm = cycles(50)
    heap, blocks = cycles(1000) - warm
    assert heap < 1000 * 32, "malloc's smallest chunk, lost once a cycle"
    assert blocks < 1000
