"""Thalweg: free-surface flow in channel networks. Start with `Model`."""

from . import _c
from ._elliptic import EllipticSolution, Stretch, solve_elliptic
from ._errors import (
    ArgumentError,
    CancelledError,
    Error,
    FileError,
    InputError,
    InternalError,
    OrderError,
    OutOfMemoryError,
    SolverError,
    UnsupportedError,
)
from ._model import FieldInfo, Model, write_report

__version__: str = _c.version()

__all__ = [
    "ArgumentError",
    "CancelledError",
    "EllipticSolution",
    "Error",
    "FieldInfo",
    "FileError",
    "InputError",
    "InternalError",
    "Model",
    "OrderError",
    "OutOfMemoryError",
    "SolverError",
    "Stretch",
    "UnsupportedError",
    "solve_elliptic",
    "write_report",
]
