"""The Basic Model Interface 2.0, over the library's C struct. It needs the extra `thalweg[bmi]`."""

import ctypes
import os
from typing import Any

import numpy as np
from bmipy import Bmi
from numpy.typing import ArrayLike, NDArray

from ._bmi_struct import TEXT_CAPACITY, BmiError, Struct
from ._errors import ArgumentError, OrderError
from ._ffi import Doubles, vector
from ._handle import Handle
from ._model import FilePath, Model

__all__ = ["BmiError", "ThalwegBmi"]

Array = NDArray[Any]


class ThalwegBmi(Bmi):
    """A model whose configuration file is a case file. docs/bmi.md lists its variables and grids."""

    def __init__(self) -> None:
        self._struct = Struct()
        self._model: Model | None = None

    @property
    def model(self) -> Model:
        """The model behind the component, for what BMI lacks: the names of items, results and state."""
        if self._model is None:
            raise OrderError("the component is not initialised")
        return self._model

    def initialize(self, config_file: FilePath) -> None:
        if self._model is not None:
            raise OrderError("the component is already initialised")
        struct = Struct()
        struct.call("initialize", os.fsencode(config_file))
        owner = [struct]  # an open model keeps the struct alive
        model = object.__new__(Model)
        model._adopt(Handle(struct.model(), lambda _: owner.clear()), None)
        self._struct, self._model = struct, model

    def update(self) -> None:
        self.model._run(lambda _: self._struct.call("update"), progress=None)

    def update_until(self, time: float) -> None:
        self.model._run(lambda _: self._struct.call("update_until", time), progress=None)

    def finalize(self) -> None:
        if self._model is None:
            return
        try:
            self._model.close()
        finally:
            if self._model.closed:
                self._struct, self._model = Struct(), None

    def get_component_name(self) -> str:
        return self._text("get_component_name")

    def get_input_item_count(self) -> int:
        return self._int("get_input_item_count")

    def get_output_item_count(self) -> int:
        return self._int("get_output_item_count")

    def get_input_var_names(self) -> tuple[Any, ...]:
        return self._names("get_input_var_names", self.get_input_item_count())

    def get_output_var_names(self) -> tuple[Any, ...]:
        return self._names("get_output_var_names", self.get_output_item_count())

    def get_var_grid(self, name: str) -> int:
        return self._int("get_var_grid", name)

    def get_var_type(self, name: str) -> str:
        return self._text("get_var_type", name)

    def get_var_units(self, name: str) -> str:
        return self._text("get_var_units", name)

    def get_var_itemsize(self, name: str) -> int:
        return self._int("get_var_itemsize", name)

    def get_var_nbytes(self, name: str) -> int:
        return self._int("get_var_nbytes", name)

    def get_var_location(self, name: str) -> str:
        return self._text("get_var_location", name)

    def get_current_time(self) -> float:
        return self._float("get_current_time")

    def get_start_time(self) -> float:
        return self._float("get_start_time")

    def get_end_time(self) -> float:
        return self._float("get_end_time")

    def get_time_units(self) -> str:
        return self._text("get_time_units")

    def get_time_step(self) -> float:
        return self._float("get_time_step")

    def get_value(self, name: str, dest: Array) -> Array:
        return self._fill("get_value", name, dest, self._size(name), np.float64)

    def get_value_ptr(self, name: str) -> Doubles:
        """A view that each update refreshes. An output's is read-only. It stays readable after `finalize`."""
        struct, address = self._struct, ctypes.c_void_p()
        self._call("get_value_ptr", name, ctypes.byref(address))
        memory: Any = (ctypes.c_double * self._size(name)).from_address(address.value or 0)
        memory.owner = struct
        view = np.frombuffer(memory, np.float64)
        view.flags.writeable = name in self.get_input_var_names()
        return view

    def get_value_at_indices(self, name: str, dest: Array, inds: ArrayLike) -> Array:
        indices = _indices(inds)
        return self._fill("get_value_at_indices", name, dest, indices.size, np.float64, indices, indices.size)

    def set_value(self, name: str, src: ArrayLike) -> None:
        values = vector(np.ravel(src))
        _check_size(values, self._size(name))
        self._call("set_value", name, values)

    def set_value_at_indices(self, name: str, inds: ArrayLike, src: ArrayLike) -> None:
        indices, values = _indices(inds), vector(np.ravel(src))
        _check_size(values, indices.size)
        self._call("set_value_at_indices", name, indices, indices.size, values)

    def get_grid_rank(self, grid: int) -> int:
        return self._int("get_grid_rank", grid)

    def get_grid_size(self, grid: int) -> int:
        return self._int("get_grid_size", grid)

    def get_grid_type(self, grid: int) -> str:
        return self._text("get_grid_type", grid)

    def get_grid_node_count(self, grid: int) -> int:
        return self._int("get_grid_node_count", grid)

    def get_grid_edge_count(self, grid: int) -> int:
        return self._int("get_grid_edge_count", grid)

    def get_grid_face_count(self, grid: int) -> int:
        return self._int("get_grid_face_count", grid)

    def get_grid_shape(self, grid: int, shape: Array) -> Array:
        return self._fill("get_grid_shape", grid, shape, self.get_grid_rank(grid), np.intc)

    def get_grid_spacing(self, grid: int, spacing: Array) -> Array:
        return self._fill("get_grid_spacing", grid, spacing, self.get_grid_rank(grid), np.float64)

    def get_grid_origin(self, grid: int, origin: Array) -> Array:
        return self._fill("get_grid_origin", grid, origin, self.get_grid_rank(grid), np.float64)

    def get_grid_x(self, grid: int, x: Array) -> Array:
        return self._fill("get_grid_x", grid, x, self.get_grid_size(grid), np.float64)

    def get_grid_y(self, grid: int, y: Array) -> Array:
        return self._fill("get_grid_y", grid, y, self.get_grid_size(grid), np.float64)

    def get_grid_z(self, grid: int, z: Array) -> Array:
        return self._fill("get_grid_z", grid, z, self.get_grid_size(grid), np.float64)

    def get_grid_edge_nodes(self, grid: int, edge_nodes: Array) -> Array:
        return self._fill(
            "get_grid_edge_nodes", grid, edge_nodes, 2 * self.get_grid_edge_count(grid), np.intc
        )

    def get_grid_face_edges(self, grid: int, face_edges: Array) -> Array:
        return self._fill("get_grid_face_edges", grid, face_edges, self._corner_count(grid), np.intc)

    def get_grid_face_nodes(self, grid: int, face_nodes: Array) -> Array:
        return self._fill("get_grid_face_nodes", grid, face_nodes, self._corner_count(grid), np.intc)

    def get_grid_nodes_per_face(self, grid: int, nodes_per_face: Array) -> Array:
        return self._fill(
            "get_grid_nodes_per_face", grid, nodes_per_face, self.get_grid_face_count(grid), np.intc
        )

    def _call(self, member: str, *arguments: object) -> None:
        struct = self._struct
        if self._model is None:
            struct.call(member, *arguments)
        else:
            self._model._call(lambda _: struct.call(member, *arguments))

    def _int(self, member: str, *arguments: object) -> int:
        result = ctypes.c_int()
        self._call(member, *arguments, result)
        return result.value

    def _float(self, member: str) -> float:
        result = ctypes.c_double()
        self._call(member, result)
        return result.value

    def _text(self, member: str, *arguments: object) -> str:
        buffer = ctypes.create_string_buffer(TEXT_CAPACITY)
        self._call(member, *arguments, buffer)
        return buffer.value.decode()

    def _names(self, member: str, count: int) -> tuple[str, ...]:
        buffers = [ctypes.create_string_buffer(TEXT_CAPACITY) for _ in range(count)]
        self._call(member, (ctypes.c_void_p * count)(*map(ctypes.addressof, buffers)))
        return tuple(buffer.value.decode() for buffer in buffers)

    def _size(self, name: str) -> int:
        return self.get_var_nbytes(name) // self.get_var_itemsize(name)

    def _corner_count(self, grid: int) -> int:
        return int(self.get_grid_nodes_per_face(grid, np.empty(self.get_grid_face_count(grid), int)).sum())

    def _fill(
        self, member: str, subject: object, dest: Array, size: int, dtype: type, *rest: object
    ) -> Array:
        """C writes without knowing a size, so it gets an array of our own; `dest` may have any layout."""
        _check_size(dest, size)
        values: Array = np.empty(size, dtype)
        self._call(member, subject, values, *rest)
        np.copyto(dest, values.reshape(dest.shape))
        return dest


def _check_size(array: Array, size: int) -> None:
    if np.size(array) != size:
        raise ArgumentError(f"the array must have {size} values, not {np.size(array)}")


def _indices(given: ArrayLike) -> NDArray[np.intc]:
    wide = np.ravel(given)
    if wide.size and wide.dtype.kind not in "iu":
        raise TypeError(f"indices must be integers, not {wide.dtype}")
    indices = wide.astype(np.intc)
    if np.any(indices != wide):
        raise ArgumentError("an index is out of range")
    return indices
