"""Runs Python code for the library. An exception cannot pass through C, so it waits for the call's end."""

import logging
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from . import _c

Log = Callable[[int, str], object]
Progress = Callable[[float, float], object]

# Those whose handlers commonly raise: KeyboardInterrupt, SystemExit or a timeout.
_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM, signal.SIGUSR1, signal.SIGUSR2)


def receives_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


class Relay:
    """One model's receivers, and the first exception that any of them has raised in the present call."""

    def __init__(self, log: Log | None) -> None:
        self.log = log
        self.progress: Progress | None = None
        self._raised: BaseException | None = None

    def on_log(self, _context: object, severity: int, message: bytes) -> None:
        level = logging.WARNING if severity == _c.LOG_WARNING else logging.INFO
        receiver = logging.getLogger("thalweg").log if self.log is None else self.log
        self._shielded(receiver, level, message.decode("utf-8", "replace"))

    def on_progress(self, _context: object, time: float, until: float) -> bool:
        progress = self.progress
        stop = progress is not None and self._shielded(lambda: bool(progress(time, until)))
        return bool(stop) or self._raised is not None

    @contextmanager
    def reraising(self) -> Iterator[None]:
        """Surrounds a C call. One made from a callback leaves the outer call's exception waiting."""
        waiting, self._raised = self._raised, None
        try:
            yield
        finally:
            raised, self._raised = self._raised, waiting
            if raised is not None:
                raise raised from raised.__cause__  # without the CancelledError that it brought about

    @contextmanager
    def catching_signals(self) -> Iterator[None]:
        """Python runs a signal's handler on entering a callback, where ctypes would drop its exception."""
        handlers = {number: signal.getsignal(number) for number in _SIGNALS if receives_signals()}
        shields = {number: partial(self._shielded, own) for number, own in handlers.items() if callable(own)}
        try:
            for number, shield in shields.items():
                signal.signal(number, shield)
            yield
        finally:
            for number, shield in shields.items():
                if signal.getsignal(number) is shield:
                    signal.signal(number, handlers[number])

    def _shielded(self, function: Callable[..., object], *arguments: Any) -> object:
        try:
            return function(*arguments)
        except BaseException as error:
            if self._raised is None:
                self._raised = error
            return None
