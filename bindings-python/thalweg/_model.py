"""The model: a method for each call of the C API."""

import ctypes
import json
import math
import os
from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from ._callbacks import Log, Progress, Relay, receives_signals
from ._errors import ArgumentError
from ._ffi import Doubles, index_table, vector, vectors
from ._handle import Handle

FilePath = str | os.PathLike[str]


class FieldInfo(NamedTuple):
    """What a field holds."""

    size: int
    unit: str
    location: str
    meaning: str
    writable: bool


class Model:
    """A model is described, initialised once, and then stepped. A failed call leaves it as it was.

    Units are SI, and times are seconds since `time.start`. Options have the keys of the case file.
    """

    def __init__(self, case: FilePath | None = None, *, log: Log | None = None) -> None:
        """Makes an empty model, or loads a case file.

        Messages go to `log(level, text)`, with the levels of `logging`, or else to the logger "thalweg".
        """
        pointer = ctypes.c_void_p()
        if case is None:
            _c.create(ctypes.byref(pointer))
        else:
            _c.load(os.fsencode(case), ctypes.byref(pointer))
        self._adopt(Handle(pointer, _c.destroy), log)

    @classmethod
    def imported(
        cls,
        source: FilePath,
        directory: FilePath,
        *,
        plan: str = "",
        profile: str = "",
        log: Log | None = None,
    ) -> Self:
        """Writes a HEC-RAS, SWMM or MASCARET model to `directory` as a case, and loads that.

        What was left out or approximated goes to `log`, and in full to import-report.txt.
        """
        pointer = ctypes.c_void_p()
        _c.import_(os.fsencode(source), plan, profile, os.fsencode(directory), ctypes.byref(pointer))
        model = object.__new__(cls)
        model._adopt(Handle(pointer, _c.destroy), log)
        return model

    def clone(self) -> Self:
        """A copy that goes on to the same bits. It has the same `log`, and writes no results."""
        pointer = ctypes.c_void_p()
        self._call(_c.clone, ctypes.byref(pointer))
        copy = object.__new__(type(self))
        copy._adopt(Handle(pointer, _c.destroy), lambda *_: None)  # the warnings so far have been heard
        copy._relay.log = self._relay.log
        return copy

    def close(self) -> None:
        """Ends any results and frees the model. Closing again does nothing."""
        self._handle.close(lambda: self.close_results() if self._writing else None)

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._handle.closed

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __copy__(self) -> Self:
        return self.clone()

    def __deepcopy__(self, _memo: object) -> Self:
        return self.clone()

    def __getstate__(self) -> object:
        raise TypeError("a Model cannot be pickled: pass its case file, and a file from save_state")

    # Items: before `initialize`.

    def add_item(self, kind: str, id: str) -> None:
        """Adds an item with nothing but its name, such as a "storage", to be described by its options."""
        self._call(_c.add_item, kind, id)

    def add_reach(self, id: str, from_node: str, to_node: str) -> None:
        """Adds a reach. Give it sections, or the options `length`, `bed` and `shape.*`; and a roughness."""
        self._call(_c.add_reach, id, from_node, to_node)

    def add_section(
        self,
        reach: str,
        chainage: float,
        offsets: ArrayLike,
        elevations: ArrayLike,
        left_bank: float = -math.inf,
        right_bank: float = math.inf,
    ) -> None:
        """Adds a surveyed section, beyond those the reach has. Points outside the banks are overbank."""
        x, z = vectors(offsets, elevations)
        self._call(_c.add_section, reach, chainage, x, z, x.size, left_bank, right_bank)

    def add_structure(self, id: str, type: str, reach: str, chainage: float) -> None:
        """Adds a structure. Its dimensions are options, such as "structure.ID.crest"."""
        self._call(_c.add_structure, id, type, reach, chainage)

    def add_boundary(self, at: str) -> None:
        """Adds a boundary at a node or on a shore. Its condition is an option, such as "boundary.AT.level"."""
        self._call(_c.add_boundary, at)

    def add_tide(self, at: str, period: float, amplitude: float, phase: float = 0) -> None:
        """Adds amplitude cos(2 pi t / period - phase) to a boundary's level. The phase is in degrees."""
        self._call(_c.add_tide, at, period, amplitude, phase)

    def add_named_tide(self, at: str, name: str, amplitude: float, phase: float = 0) -> None:
        """Adds a constituent such as "M2" to a boundary's level. The phase is the Greenwich lag, in degrees."""
        self._call(_c.add_named_tide, at, name, amplitude, phase)

    def add_lateral(
        self, id: str, reach: str, from_chainage: float, to_chainage: float | None = None
    ) -> None:
        """Adds an inflow along a stretch or at a point. It is zero until "lateral.ID.discharge" is set."""
        end = from_chainage if to_chainage is None else to_chainage
        self._call(_c.add_lateral, id, reach, from_chainage, end)

    def add_station(self, id: str, reach: str, chainage: float) -> None:
        """Adds a station on a reach."""
        self._call(_c.add_station, id, reach, chainage)

    # A basin: before `initialize`.

    def set_mesh(self, x: ArrayLike, y: ArrayLike, bed: ArrayLike, faces: ArrayLike) -> None:
        """Gives the basin as a mesh. `faces` has a row of nodes for each, padded with -1, NaN or a mask."""
        x, y, bed = vectors(x, y, bed)
        corners = index_table(faces)
        self._call(_c.set_mesh, x, y, bed, x.size, corners, corners.shape[1], corners.shape[0])

    def add_ring(self, x: ArrayLike, y: ArrayLike) -> None:
        """Adds a ring to the basin's outline: the shore round the water, or an island."""
        x, y = vectors(x, y)
        self._call(_c.add_ring, x, y, x.size)

    def add_basin_lateral(self, id: str, x: float, y: float) -> None:
        """Adds an inflow at a point of the basin. It is zero until "lateral.ID.discharge" is set."""
        self._call(_c.add_basin_lateral, id, x, y)

    def add_basin_station(self, id: str, x: float, y: float) -> None:
        """Adds a station in the basin."""
        self._call(_c.add_basin_station, id, x, y)

    def set_scatter(self, key: str, x: ArrayLike, y: ArrayLike, values: ArrayLike) -> None:
        """Sets an option that varies over the basin, such as "basin.bed", from values at points."""
        x, y, values = vectors(x, y, values)
        self._call(_c.set_scatter, key, x, y, values, x.size)

    def set_raster(self, key: str, x0: float, y0: float, dx: float, dy: float, values: ArrayLike) -> None:
        """Sets "basin.raster", or an option such as "basin.manning", from cells of `dx` by `dy`.

        `values[0, 0]` is the south-west cell, with its corner at (x0, y0), and the axes are y and x. NaN or a
        mask stands for no data.
        """
        grid = np.asanyarray(values)
        if grid.ndim != 2:
            raise ArgumentError(f"the values of {key} must have two dimensions, not the shape {grid.shape}")
        self._call(_c.set_raster, key, x0, y0, dx, dy, grid.shape[1], grid.shape[0], vector(grid.ravel()))

    def set_weather(
        self, key: str, values: ArrayLike, *, times: ArrayLike = (), x: ArrayLike = (), y: ArrayLike = ()
    ) -> None:
        """Sets "physics.wind", "physics.air_pressure" or "physics.rain" from a grid.

        The axes of `values` are time, the wind's component (east, north), y and x, less those not given.
        """
        times, x, y = vector(times), vector(x), vector(y)
        grid = np.asanyarray(values)
        components = 2 if key == "physics.wind" else 0
        shape = tuple(size for size in (times.size, components, y.size, x.size) if size > 0)
        if grid.shape != shape:
            raise ArgumentError(f"the values of {key} must have the shape {shape}, not {grid.shape}")
        self._call(
            _c.set_weather, key, times, times.size, x, x.size, y, y.size, vector(grid.ravel()), grid.size
        )

    # Options. Those that the manual marks live can also be set between steps.

    def set_option(self, key: str, value: FilePath) -> None:
        """Sets any option from a TOML value, a bare string or a path, as `--set` does."""
        if isinstance(value, os.PathLike):  # quoted, since a file may be named 2024
            value = json.dumps(os.fspath(value), ensure_ascii=False)
        self._call(_c.set_option, key, value)

    def set_number(self, key: str, value: float) -> None:
        """Sets a number, a switch, or a constant series or profile."""
        self._call(_c.set_number, key, value)

    def set_series(self, key: str, x: ArrayLike, y: ArrayLike) -> None:
        """Sets an option made of pairs: a series, a profile, roughness zones, a rating or a path."""
        x, y = vectors(x, y)
        self._call(_c.set_series, key, x, y, x.size)

    def set_roughness(
        self, reach: str, chainage: float, channel_manning: float, overbank_manning: float | None = None
    ) -> None:
        """Sets Manning's n from a chainage to the next zone. The overbanks' defaults to the channel's."""
        overbank = channel_manning if overbank_manning is None else overbank_manning
        self._call(_c.set_roughness, reach, chainage, channel_manning, overbank)

    def get_number(self, key: str) -> float:
        """Reads a number, a switch or a constant; of a series in time, its value now."""
        return self._number(_c.get_number, key)

    def get_option(self, key: str) -> str:
        """Reads an option as text that `set_option` accepts; "" if it is not set."""
        return self._text(_c.get_option, key)

    # Running.

    def initialize(self) -> None:
        """Checks the description, builds the grid and sets the initial state."""
        self._long_call(_c.initialize)

    def step(self) -> float:
        """Takes one step, of the solver's own length, and gives the time reached."""
        time = ctypes.c_double()
        self._long_call(_c.step, time)
        return time.value

    def run_until(self, time: float, progress: Progress | None = None) -> None:
        """Steps to a time, and lands on it exactly.

        `progress(time, until)` is called after each step, and may read the model. A true result raises
        CancelledError. After that, its own exception or Ctrl-C, the model stays where it had got to.
        """
        self._run(_c.run_until, time, progress=progress)

    @property
    def time(self) -> float:
        """Seconds since `time.start`."""
        return self._number(_c.get_time)

    # Names and fields.

    def names(self, kind: str) -> list[str]:
        """The items of a kind, such as "station" or "field", in the order that fields follow."""
        with self._handle.use():
            return [self._text(_c.item_name, kind, i) for i in range(self._count(_c.item_count, kind))]

    def index(self, kind: str, name: str) -> int:
        """An item's place among those of its kind."""
        return self._count(_c.item_index, kind, name)

    def field_info(self, name: str) -> FieldInfo:
        """Describes a field."""
        unit, location, meaning, writable = (
            self._text(_c.field_attribute, name, attribute) for attribute in FieldInfo._fields[1:]
        )
        return FieldInfo(self._count(_c.field_size, name), unit, location, meaning, writable == "true")

    def get_field(self, name: str, out: Doubles | None = None) -> Doubles:
        """Copies a field, such as "station.water_level", into a new array or into `out`."""
        values = np.empty(self._count(_c.field_size, name)) if out is None else out
        self._call(_c.get_field, name, values, np.size(values))
        return values

    def set_field(self, name: str, values: ArrayLike) -> None:
        """Changes a writable field. Any volume that this adds is entered in the balance."""
        array = vector(values)
        self._call(_c.set_field, name, array, array.size)

    # Results and state: after `initialize`.

    def open_results(self, directory: FilePath) -> None:
        """Starts writing stations.nc and map.nc, with a first record now."""
        self._long_call(_c.open_results, os.fsencode(directory))
        self._writing = True

    def close_results(self) -> None:
        """Ends the results with a record now, and writes state.nc and summary.json beside them."""
        self._long_call(_c.close_results)
        self._writing = False

    def summary(self) -> dict[str, Any]:
        """The content of summary.json for the run so far."""
        return dict(json.loads(self._text(_c.get_summary)))

    def save_state(self, path: FilePath) -> None:
        """Writes the state to a NetCDF file, whole or not at all."""
        self._call(_c.save_state, os.fsencode(path))

    def load_state(self, path: FilePath) -> None:
        """Goes to the time and state of a file saved by a model of the same geometry."""
        self._long_call(_c.load_state, os.fsencode(path))

    def get_state(self) -> Doubles:
        """The state in memory, for `set_state`."""
        with self._handle.use():
            values = np.empty(self._count(_c.state_size))
            self._call(_c.get_state, values, values.size)
        return values

    def set_state(self, values: ArrayLike) -> None:
        """Goes to the time and state that `get_state` gave, of a model of the same geometry."""
        array = vector(values)
        self._long_call(_c.set_state, array, array.size)

    # Forecasting: before `initialize`. An ensemble is a model whose options give it members.

    def calibrate(self, progress: Progress | None = None) -> None:
        """Fits the parameters to the gauges, and sets their values. `progress(runs, 0)` can cancel it."""
        self._run(_c.calibrate, progress=progress)

    def run_fews(self, run_file: FilePath, progress: Progress | None = None) -> None:
        """Does what a run file of Delft-FEWS asks. An empty model first loads the case that it names."""
        self._run(_c.run_fews, os.fsencode(run_file), progress=progress)

    def set_communicator(self, communicator: int) -> None:
        """Shares the work among MPI processes: those of `comm.py2f()` from mpi4py, or with -1 the whole job's."""
        self._long_call(_c.set_communicator, communicator)

    def _adopt(self, handle: Handle[ctypes.c_void_p], log: Log | None) -> None:
        self._handle = handle
        self._writing = False
        self._relay = Relay(log)
        self._on_log = _c.log_callback.ctype(self._relay.on_log)
        self._on_progress = _c.progress_callback.ctype(self._relay.on_progress)
        self._call(_c.set_log_callback, self._on_log, None)

    def _call(self, function: Callable[..., None], *arguments: object) -> None:
        with self._handle.use() as pointer, self._relay.reraising():
            function(pointer, *arguments)

    def _long_call(self, function: Callable[..., None], *arguments: object) -> None:
        with self._handle.use() as pointer, self._relay.reraising(), self._relay.catching_signals():
            function(pointer, *arguments)

    def _run(self, function: Callable[..., None], *arguments: object, progress: Progress | None) -> None:
        with self._handle.use():
            watched = progress is not None or receives_signals()  # otherwise no step needs the GIL
            self._call(_c.set_progress_callback, self._on_progress if watched else None, None)
            self._relay.progress = progress
            try:
                self._long_call(function, *arguments)
            finally:
                self._relay.progress = None

    def _number(self, function: Callable[..., None], *arguments: object) -> float:
        result = ctypes.c_double()
        self._call(function, *arguments, result)
        return result.value

    def _count(self, function: Callable[..., None], *arguments: object) -> int:
        result = ctypes.c_int64()
        self._call(function, *arguments, result)
        return result.value

    def _text(self, function: Callable[..., None], *arguments: object) -> str:
        with self._handle.use():
            buffer = ctypes.create_string_buffer(self._count(function, *arguments, None, 0) + 1)
            self._count(function, *arguments, buffer, len(buffer))
        return buffer.value.decode("utf-8", "surrogateescape")


def write_report(results: FilePath, page: FilePath = "") -> None:
    """Writes one HTML page from a folder of results; by default, report.html in that folder."""
    _c.write_report(os.fsencode(results), os.fsencode(page))
