"""Owns a C object, so that no use of it from Python can reach freed memory or race with another."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from ._errors import OrderError

Target = TypeVar("Target")


class Handle(Generic[Target]):
    """Lends its target to one thread at a time, and releases it once: on closing, or as garbage."""

    def __init__(self, target: Target, release: Callable[[Target], object]) -> None:
        self._target: Target | None = target
        self._release = release
        self._lock = threading.RLock()  # a callback may read the model
        self._depth = 0

    @property
    def closed(self) -> bool:
        return self._target is None

    @contextmanager
    def use(self) -> Iterator[Target]:
        if not self._lock.acquire(blocking=False):
            raise OrderError("the model is in use by another thread; give each thread a clone")
        depth = self._depth
        try:
            self._depth = depth + 1
            if self._target is None:
                raise OrderError("the model is closed")
            yield self._target
        finally:
            self._depth = depth
            self._lock.release()

    def close(self, last_act: Callable[[], object] = lambda: None) -> None:
        """Releases the target after `last_act`, even if that fails."""
        if self.closed:
            return
        with self.use() as target:
            if self._depth > 1:
                raise OrderError("a model cannot be closed from its own callback")
            try:
                last_act()
            finally:
                self._target = None
                self._release(target)

    def __del__(self) -> None:
        if self._target is not None:
            self._release(self._target)
