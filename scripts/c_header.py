"""Reads include/thalweg/thalweg.h, so that the bindings can be generated from it or checked against it.

C types are spelled as in "const char*" and "thalweg_model**". A declaration that is not understood raises
ValueError, so that nothing is passed over.
"""

import re
from dataclasses import dataclass
from pathlib import Path

HEADER = Path(__file__).resolve().parents[1] / "include/thalweg/thalweg.h"

_DOC = r"(?:/\*\*(?P<doc>(?:(?!\*/).)*)\*/\s*)?"
_FUNCTION = _DOC + r"^THALWEG_API\s+(?P<result>[\w\s*]+?)\s*(?P<name>\w+)\((?P<arguments>[^()]*)\);"
_CALLBACK = _DOC + r"^typedef\s+(?P<result>[\w\s*]+?)\s*\(\*(?P<name>\w+)\)\((?P<arguments>[^()]*)\);"
_NOTE = r"@param\[(in|out|in,out)\] (\w+) ?(.*?)(?= @|$)"
_CONSTANT = r"(THALWEG_\w+)\s*=\s*(-?\d+),?\s*(?:/\*\*<(.*?)\*/)?"


@dataclass(frozen=True)
class Argument:
    """One argument. Its direction is "in", "out" or "in,out"."""

    name: str
    type: str
    direction: str
    doc: str


@dataclass(frozen=True)
class Function:
    """A function, or the type of a callback."""

    name: str
    result: str
    arguments: tuple[Argument, ...]
    doc: str


@dataclass(frozen=True)
class Constant:
    """A member of an enum."""

    name: str
    value: int
    doc: str


@dataclass(frozen=True)
class Header:
    """The declarations, each kind in the header's order."""

    functions: tuple[Function, ...]
    constants: tuple[Constant, ...]
    callbacks: tuple[Function, ...]


def _prose(comment: str | None) -> str:
    return " ".join(re.sub(r"\n\s*\*", " ", comment or "").split())


def _type(spelling: str) -> str:
    return " ".join(spelling.split()).replace(" *", "*")


def _function(match: re.Match[str], *, needs_notes: bool) -> Function:
    doc = _prose(match["doc"])
    notes = {name: (direction, text) for direction, name, text in re.findall(_NOTE, doc)}
    arguments = []
    for declaration in [] if match["arguments"] == "void" else match["arguments"].split(","):
        parts = re.fullmatch(r"(.+[\s*])(\w+)", declaration.strip(), re.DOTALL)
        if not parts or (needs_notes and parts[2] not in notes):
            raise ValueError(f"{match['name']}: '{declaration.strip()}' needs a name and a @param note")
        arguments.append(Argument(parts[2], _type(parts[1]), *notes.get(parts[2], ("in", ""))))
    return Function(match["name"], _type(match["result"]), tuple(arguments), doc.split("@")[0].strip())


def parse(path: Path = HEADER) -> Header:
    """Reads the functions, constants and callback types of a header."""
    text = path.read_text(encoding="utf-8")
    flags = re.DOTALL | re.MULTILINE
    functions = tuple(_function(match, needs_notes=True) for match in re.finditer(_FUNCTION, text, flags))
    if len(functions) != len(re.findall(r"^THALWEG_API\b", text, flags)):
        raise ValueError(f"{path}: a THALWEG_API declaration is not understood")
    return Header(
        functions,
        tuple(
            Constant(name, int(value), _prose(doc)) for name, value, doc in re.findall(_CONSTANT, text, flags)
        ),
        tuple(_function(match, needs_notes=False) for match in re.finditer(_CALLBACK, text, flags)),
    )
