"""The struct of include/thalweg/bmi.h."""

import ctypes

from . import _ffi as ffi
from ._errors import Error
from ._ffi import ADDRESS, DOUBLE, DOUBLES, DOUBLES_OUT, INT, INTS, INTS_OUT, TEXT

TEXT_CAPACITY = 2048

# Each function's arguments after `self`, in the struct's order. Every variable holds doubles.
MEMBERS = {
    "initialize": [TEXT],
    "update": [],
    "update_until": [DOUBLE],
    "finalize": [],
    "get_component_name": [ADDRESS],
    "get_input_item_count": [INTS_OUT],
    "get_output_item_count": [INTS_OUT],
    "get_input_var_names": [ADDRESS],
    "get_output_var_names": [ADDRESS],
    "get_var_grid": [TEXT, INTS_OUT],
    "get_var_type": [TEXT, ADDRESS],
    "get_var_units": [TEXT, ADDRESS],
    "get_var_itemsize": [TEXT, INTS_OUT],
    "get_var_nbytes": [TEXT, INTS_OUT],
    "get_var_location": [TEXT, ADDRESS],
    "get_current_time": [DOUBLES_OUT],
    "get_start_time": [DOUBLES_OUT],
    "get_end_time": [DOUBLES_OUT],
    "get_time_units": [ADDRESS],
    "get_time_step": [DOUBLES_OUT],
    "get_value": [TEXT, DOUBLES_OUT],
    "get_value_ptr": [TEXT, ADDRESS],
    "get_value_at_indices": [TEXT, DOUBLES_OUT, INTS, INT],
    "set_value": [TEXT, DOUBLES],
    "set_value_at_indices": [TEXT, INTS, INT, DOUBLES],
    "get_grid_rank": [INT, INTS_OUT],
    "get_grid_size": [INT, INTS_OUT],
    "get_grid_type": [INT, ADDRESS],
    "get_grid_shape": [INT, INTS_OUT],
    "get_grid_spacing": [INT, DOUBLES_OUT],
    "get_grid_origin": [INT, DOUBLES_OUT],
    "get_grid_x": [INT, DOUBLES_OUT],
    "get_grid_y": [INT, DOUBLES_OUT],
    "get_grid_z": [INT, DOUBLES_OUT],
    "get_grid_node_count": [INT, INTS_OUT],
    "get_grid_edge_count": [INT, INTS_OUT],
    "get_grid_face_count": [INT, INTS_OUT],
    "get_grid_edge_nodes": [INT, INTS_OUT],
    "get_grid_face_edges": [INT, INTS_OUT],
    "get_grid_face_nodes": [INT, INTS_OUT],
    "get_grid_nodes_per_face": [INT, INTS_OUT],
}

_register = ffi.bind("thalweg_register_bmi", ADDRESS, ADDRESS)
_model = ffi.bind("thalweg_bmi_model", ffi.STATUS, ADDRESS, ADDRESS)


class BmiError(Error):
    """A function of the Basic Model Interface failed. It has a message but no status."""


class Struct:
    """A registered struct. It is finalised as garbage, so that no array over its memory outlives that."""

    def __init__(self) -> None:
        self._slots = (ctypes.c_void_p * (1 + len(MEMBERS)))()  # `data` comes first
        _register(self._slots)
        self._functions = {
            name: ffi.bind(address or 0, INT, ADDRESS, *kinds)
            for (name, kinds), address in zip(MEMBERS.items(), self._slots[1:], strict=True)
        }

    def call(self, member: str, *arguments: object) -> None:
        if self._functions[member](self._slots, *arguments) != 0:
            raise BmiError(ffi.last_error())

    def model(self) -> ctypes.c_void_p:
        pointer = ctypes.c_void_p()
        _model(self._slots, ctypes.byref(pointer))
        return pointer

    def __del__(self) -> None:
        self.call("finalize")
