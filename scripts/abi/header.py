"""Reads include/volcube.h into declarations, for everything that is generated from it.

The rules that give each parameter its role are in docs/abi.md, "Reading the header".
"""

import re
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NUMBERS = ("int32_t", "size_t", "double")


class Role(Enum):
    NUMBER = auto()
    LENGTH = auto()
    TEXT = auto()
    STRUCT = auto()
    HANDLE = auto()
    BUILDER = auto()
    """A handle that the call changes or frees."""
    ARRAY = auto()
    """Of numbers, bytes or strings (`char`)."""
    CALLBACK = auto()
    CONTEXT = auto()
    OUT_VALUE = auto()
    """One number or struct."""
    OUT_ARRAY = auto()
    OUT_TEXT = auto()
    OUT_HANDLE = auto()
    ERROR = auto()


@dataclass(frozen=True)
class Parameter:
    name: str
    c_type: str
    base: str
    """The type without `const` or `*`."""
    role: Role
    optional: bool
    length: str | None
    """For an array, a C expression in the other parameters."""

    @property
    def is_output(self) -> bool:
        return self.role.name.startswith("OUT_")


@dataclass(frozen=True)
class Function:
    name: str
    doc: str
    result: str
    parameters: tuple[Parameter, ...]

    @property
    def is_fallible(self) -> bool:
        return bool(self.parameters) and self.parameters[-1].role is Role.ERROR


@dataclass(frozen=True)
class Constant:
    name: str
    doc: str
    value: int

    @property
    def choice(self) -> str | None:
        """The name of the parameters that take it, if its comment starts with one."""
        found = re.match(r"`(\w+)`:", self.doc)
        return found[1] if found else None


@dataclass(frozen=True)
class Header:
    constants: list[Constant]
    handles: dict[str, str]
    """Each handle's comment."""
    structs: dict[str, list[tuple[str, str]]]
    """Each struct's fields, as type and name."""
    callbacks: dict[str, Function]
    functions: list[Function]


def declared(text: str) -> list[tuple[str, str]]:
    """The type and name of each parameter or field in a list of them."""
    parts = (" ".join(part.split()) for part in re.split("[,;]", text))
    found = (re.fullmatch(r"(.*[ *])(\w+)", part) for part in parts)
    return [(part[1].strip(), part[2]) for part in found if part]


def role_of(c_type: str, base: str, in_array: bool, header: Header) -> Role | None:
    shape = c_type.replace(base, "T").replace(" ", "")
    if base in header.callbacks:
        return Role.CALLBACK if shape == "T" else None
    if shape == "constT*const*":
        return Role.ARRAY if in_array and base == "char" else None
    roles = {}
    if base in header.handles:
        roles = {"constT*": Role.HANDLE, "T*": Role.BUILDER, "T**": Role.OUT_HANDLE}
    elif base == "char":
        roles = {"constT*": Role.TEXT, "constT**": Role.OUT_TEXT}
    elif base == "void":
        roles = {"T*": Role.CONTEXT}
    elif base in header.structs:
        roles = {"constT*": Role.STRUCT, "T*": Role.OUT_VALUE}
    elif base in NUMBERS:
        roles = {"T": Role.NUMBER, "T*": Role.OUT_VALUE}
    if in_array and base in (*NUMBERS, "uint8_t"):
        roles |= {"constT*": Role.ARRAY, "T*": Role.OUT_ARRAY}
    return roles.get(shape)


def function(name: str, doc: str, result: str, listed: str, header: Header) -> Function:
    prose = " ".join(doc.split())
    parameters: list[Parameter] = []
    last_length = None
    for c_type, called in declared(listed):
        base = re.sub(r"\bconst\b|[ *]", "", c_type)
        stated = re.search(rf"`{called}` holds `(.+?)`", prose)
        length = stated[1] if stated else last_length
        if f"`{called}` is one number" in prose:
            length = None
        role = role_of(c_type, base, length is not None, header)
        if role is None:
            raise ValueError(f"{name}: `{c_type} {called}` fits no rule in docs/abi.md")
        if c_type == "size_t" and re.fullmatch(r"n(_\w+)?", called):
            role, last_length = Role.LENGTH, called
        elif (role, base) == (Role.OUT_HANDLE, "vc_error"):
            role = Role.ERROR
        if role not in (Role.ARRAY, Role.OUT_ARRAY):
            length = None
        optional = f"`{called}` may be null" in prose
        parameters.append(Parameter(called, c_type, base, role, optional, length))
    return Function(name, doc, result.strip(), tuple(parameters))


def read() -> Header:
    text = (ROOT / "include/volcube.h").read_text(encoding="utf-8")
    header = Header([], {}, {}, {}, [])
    item = r"^(?:/\*\*\n(.*?)\n \*/\n)?(#define VC_[^\n]*|\w[^;{]*(?:\{.*?\} \w+)?;)"
    text = text.replace('extern "C" {', "")
    for comment, code in re.findall(item, text, re.MULTILINE | re.DOTALL):
        doc = re.sub(r"^ \* ?", "", comment, flags=re.MULTILINE)
        code = " ".join(re.sub(r"/\*.*?\*/", "", code, flags=re.DOTALL).split())
        if not doc:
            raise ValueError(f"`{code}` has no comment")
        if found := re.fullmatch(r"#define (\w+) (-?\d+)", code):
            header.constants.append(Constant(found[1], doc, int(found[2])))
        elif found := re.fullmatch(r"typedef struct (\w+) \1;", code):
            header.handles[found[1]] = doc
        elif found := re.fullmatch(r"typedef struct \{(.*)\} (\w+);", code):
            header.structs[found[2]] = declared(found[1])
        elif found := re.fullmatch(r"typedef (.*?)\(\*(\w+)\)\((.*)\);", code):
            result, name, listed = found.groups()
            header.callbacks[name] = function(name, doc, result, listed, header)
        elif found := re.fullmatch(r"([\w *]+?)(vc_\w+)\((.*)\);", code):
            result, name, listed = found.groups()
            header.functions.append(function(name, doc, result, listed, header))
        elif code != "typedef int32_t vc_status;":
            raise ValueError(f"`{code}` fits no rule in docs/abi.md")
    return header
