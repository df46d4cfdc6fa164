#!/usr/bin/env python3
"""Writes generated/*.f90 from thalweg.h. With --check, fails if they are stale or a function is not bound.

Every C function gets a bind(C) interface. One that takes a model and then only numbers, text and input arrays
also becomes a procedure of the model. The others are wrapped by hand, in src/.
"""

import argparse
import re
import sys
import textwrap
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "scripts"))

from c_header import HEADER, Argument, Function, Header, parse  # noqa: E402

BANNER = "! Written by bindings-fortran/generate.py from thalweg.h. Do not edit."
WIDTH = 110
SCALARS = {"int": "integer(c_int)", "int64_t": "integer(c_int64_t)", "double": "real(c_double)"}
HANDLES = ("thalweg_model", "thalweg_elliptic")
INTENTS = {"in": "in", "out": "out", "in,out": "inout"}
ROUTINE_TYPES = {"const char*", "char*", "double", "double*", "const double*", "int64_t", "int64_t*"}


def short(function: Function) -> str:
    return function.name.removeprefix("thalweg_")


def indented(lines: list[str]) -> list[str]:
    return [f"  {line}" if line else "" for line in lines]


def is_array(argument: Argument, function: Function) -> bool:
    """Text is an array, and so is a pointer to numbers that is constant or comes before a count."""
    if "char" in argument.type or argument.type.removeprefix("const ").rstrip("*") not in SCALARS:
        return "char" in argument.type
    later = function.arguments[function.arguments.index(argument) + 1 :]
    counted = (
        any(other.type == "int64_t" for other in later) or re.search(r"`\w+` ", argument.doc) is not None
    )
    return argument.type.endswith("*") and (argument.type.startswith("const ") or counted)


def c_declaration(argument: Argument, function: Function) -> str:
    base = argument.type.removeprefix("const ").removesuffix("*")
    if argument.type.endswith("_callback"):
        return f"type(c_funptr), value :: {argument.name}"
    if base in (*HANDLES, "void"):
        return f"type(c_ptr), value :: {argument.name}"
    if not argument.type.endswith("*"):
        return f"{SCALARS[base]}, value :: {argument.name}"
    handles = {f"{handle}*": "type(c_ptr)" for handle in HANDLES}
    kind = {**SCALARS, **handles, "char": "character(kind=c_char, len=1)"}[base]
    if is_array(argument, function):  # a failed call leaves an array as it was
        return f"{kind}, intent({'in' if argument.direction == 'in' else 'inout'}) :: {argument.name}(*)"
    return f"{kind}, intent({INTENTS[argument.direction]}) :: {argument.name}"


def interface(function: Function) -> list[str]:
    name = f"c_{short(function)}"
    form = "subroutine" if function.result == "void" else "function"
    body = [c_declaration(argument, function) for argument in function.arguments]
    if form == "function":
        body.append(
            f"{'type(c_ptr)' if function.result.endswith('*') else SCALARS[function.result]} :: {name}"
        )
    kinds = sorted(set(re.findall(r"[(=](c_\w+)", " ".join(body))))
    names = ", ".join(argument.name for argument in function.arguments)
    return [
        f'{form} {name}({names}) bind(c, name="{function.name}")',
        *indented([f"import :: {', '.join(kinds)}"] * bool(kinds) + ["implicit none", *body]),
        f"end {form} {name}",
        "",
    ]


def constants_module(header: Header) -> list[str]:
    lines = [
        f"integer, parameter, public :: {constant.name} = {constant.value}" for constant in header.constants
    ]
    return [
        "module thalweg_constants",
        *indented(["implicit none", "private", "", *lines]),
        "end module thalweg_constants",
    ]


def interfaces_module(header: Header) -> list[str]:
    interfaces = [line for function in header.functions for line in interface(function)]
    body = [
        "use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int, c_int64_t, c_ptr",
        "implicit none",
        "private",
        f"public :: {', '.join(f'c_{short(function)}' for function in header.functions)}",
        "",
        "interface",
        *indented(interfaces[:-1]),
        "end interface",
    ]
    return [
        "! allow(assumed-size)",
        "module thalweg_c",
        *indented(body),
        "end module thalweg_c",
    ]


def is_routine(function: Function) -> bool:
    """Whether method() can wrap it. Indices and sized arrays, such as fields, need a wrapper by hand."""
    if function.result != "int" or not function.arguments:
        return False
    model, *others = function.arguments
    return model.type.endswith("thalweg_model*") and all(
        other.type in ROUTINE_TYPES
        and other.name != "index"
        and (other.type != "int64_t" or other.name in ("count", "capacity"))
        and not (other.type == "double*" and is_array(other, function))
        for other in others
    )


class Method:
    """The parts of a procedure of the model, gathered argument by argument."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.dummies: dict[str, str] = {}
        self.variables = ["type(c_ptr) :: model", "integer(c_int) :: status"]
        self.defaults: list[str] = []
        self.actuals = ["model"]
        self.results: list[str] = []
        self.arrays: list[str] = []
        self.gives_text = False
        for argument in function.arguments[1:]:
            self.add(argument)

    def add(self, argument: Argument) -> None:
        name = argument.name
        if argument.type == "const char*":
            self.dummies[name] = f"character(len=*), intent(in) :: {name}"
            self.actuals.append(f"c_string({name})")
        elif argument.type == "double":
            self.dummies[name] = f"real(c_double), intent(in) :: {name}"
            self.actuals.append(name)
        elif argument.type == "const double*":
            self.dummies[name] = f"real(c_double), intent(in) :: {name}(:)"
            self.arrays.append(name)
            self.actuals.append(name)
        elif (argument.type, name) == ("int64_t", "count"):
            self.actuals.append(f"size({self.arrays[0]}, kind=c_int64_t)")
        elif argument.type == "char*":
            self.gives_text = True
            self.dummies["text"] = "character(len=:), allocatable, intent(out) :: text"
            self.variables.append("type(text_buffer) :: buffer")
            self.defaults.append('text = ""')
            self.actuals += ["buffer%bytes", "buffer%capacity", "buffer%length"]
            self.results.append("text = buffer%bytes(:buffer%length)")
        elif name not in ("capacity", "length"):
            self.add_result(argument)

    def add_result(self, argument: Argument) -> None:
        name, base = argument.name, argument.type.removesuffix("*")
        optional = "may be null" in argument.doc
        kind, value = ("real(c_double)", f"c_{name}") if base == "double" else ("integer", f"int(c_{name})")
        guard = f"if (present({name})) " * optional
        self.dummies[name] = f"{kind}, intent(out){', optional' * optional} :: {name}"
        self.variables.append(f"{SCALARS[base]} :: c_{name}")
        self.defaults.append(f"{guard}{name} = 0")
        self.actuals.append(f"c_{name}")
        self.results.append(f"{guard}{name} = {value}")

    def lines(self) -> list[str]:
        name = short(self.function)
        call = [f"status = c_{name}({', '.join(self.actuals)})"]
        if self.gives_text:
            attempt = ["call make_room(buffer)", *call, "if (buffer%length < buffer%capacity) exit"]
            call = ["do", *indented(attempt), "end do"]
        body = [
            "class(model_calls), intent(in) :: self",
            *self.dummies.values(),
            "integer, intent(out), optional :: stat",
            "character(len=*), intent(inout), optional :: errmsg",
            *self.variables,
            "",
            *self.defaults,
            "if (.not. found(self, model, stat, errmsg)) return",
            *(
                f'if (.not. same_size({self.arrays[0]}, {other}, "{self.arrays[0]} and {other}", stat, errmsg)) return'
                for other in self.arrays[1:]
            ),
            *call,
            "call report(status, stat, errmsg)",
            *["if (status /= THALWEG_OK) return"] * bool(self.results),
            *self.results,
        ]
        return [
            *(f"!> {line}" for line in textwrap.wrap(self.function.doc.replace("thalweg_", ""), WIDTH - 5)),
            f"recursive subroutine {name}({', '.join(['self', *self.dummies, 'stat', 'errmsg'])})",
            *indented(body),
            f"end subroutine {name}",
            "",
        ]


def calls_module(header: Header) -> list[str]:
    functions = list(filter(is_routine, header.functions))
    head = [
        "use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int64_t, c_ptr",
        f"use thalweg_c, only: {', '.join(f'c_{short(function)}' for function in functions)}",
        "use thalweg_constants, only: THALWEG_OK",
        "use thalweg_handles, only: found, handle_holder",
        "use thalweg_support, only: c_string, make_room, report, same_size, text_buffer",
        "implicit none",
        "private",
        "",
        "type, abstract, extends(handle_holder), public :: model_calls",
        "contains",
        *indented([f"procedure :: {short(function)}" for function in functions]),
        "end type model_calls",
    ]
    methods = [line for function in functions for line in Method(function).lines()]
    return [
        "module thalweg_calls",
        *indented(head),
        "",
        "contains",
        "",
        *indented(methods),
        "end module thalweg_calls",
    ]


def folded(line: str) -> str:
    margin = " " * (len(line) - len(line.lstrip()) + 4)
    done = ""
    while len(line) > WIDTH:
        cut = max(line.rfind(mark, 0, WIDTH - 2) for mark in (", ", ") ")) + 1
        done, line = f"{done}{line[:cut]} &\n", margin + line[cut:].lstrip()
    return done + line


def unbound(header: Header) -> list[str]:
    """The C functions that no procedure of the high level calls, and the constants that it does not export."""
    sources = (HERE / "src" / name for name in ("support.f90", "handles.f90", "elliptic.f90", "thalweg.f90"))
    code = re.sub(r"!.*", "", "".join(source.read_text(encoding="utf-8") for source in sources))
    functions = [f.name for f in header.functions if not is_routine(f) and f"c_{short(f)}(" not in code]
    public = re.findall(r"\w+", " ".join(re.findall(r"public ::((?:.*&\n)*.*)", code)))
    return functions + [constant.name for constant in header.constants if constant.name not in public]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing")
    parser.add_argument("--header", type=Path, default=HEADER)
    options = parser.parse_args()
    header = parse(options.header)
    faults = [f"{name} has no counterpart in bindings-fortran/src/thalweg.f90" for name in unbound(header)]
    modules = {"constants": constants_module, "interfaces": interfaces_module, "calls": calls_module}
    for name, module in modules.items():
        path = HERE / "generated" / f"{name}.f90"
        text = "\n".join([BANNER, *map(folded, module(header)), ""])
        if not options.check:
            path.write_text(text, encoding="utf-8")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            faults.append(f"{path.name} is stale: run bindings-fortran/generate.py")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
