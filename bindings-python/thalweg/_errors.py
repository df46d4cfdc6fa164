"""An exception for each status of the C API."""


class Error(Exception):
    """Any failure that Thalweg reports. In each subclass, `status` is the C API's number."""

    status: int | None = None


class ArgumentError(Error, ValueError):
    """An unknown key, field or item, an array of the wrong size, or a time outside the run."""

    status = 1


class InputError(Error, ValueError):
    """A value, the description of the model, or a file's content is wrong."""

    status = 2


class OrderError(Error, RuntimeError):
    """The call is not allowed at this stage, from a callback, or while another thread uses the model."""

    status = 3


class FileError(Error, OSError):
    """A file cannot be read or written."""

    status = 4


class SolverError(Error, RuntimeError):
    """The method cannot go on. The message gives the time and place."""

    status = 5


class UnsupportedError(Error, NotImplementedError):
    """The chosen method, or this build, cannot do that."""

    status = 6


class CancelledError(Error):
    """The progress callback stopped the run."""

    status = 7


class OutOfMemoryError(Error, MemoryError):
    """Out of memory."""

    status = 8


class InternalError(Error, RuntimeError):
    """A fault in Thalweg: please report it."""

    status = 9


BY_STATUS = {error.status: error for error in Error.__subclasses__()}
