"""Writes the Fortran modules: `volcube_c`, the bare interfaces, and `volcube`, which wraps them.

Usage: python3 scripts/abi/fortran.py
"""

import re
from dataclasses import dataclass, field
from itertools import groupby

from header import Function, Parameter, Role
from methods import (
    HANDLES,
    HEADER,
    METHODS,
    NOTICE,
    Method,
    constant_name,
    fill,
    statement,
)

KINDS = {
    "int32_t": "integer(c_int32_t)",
    "vc_status": "integer(c_int32_t)",
    "size_t": "integer(c_size_t)",
    "uint8_t": "integer(c_int8_t)",
    "double": "real(c_double)",
} | {name: f"type({name})" for name in HEADER.structs}
POINTER = "type(c_ptr)"
# Names that a dummy argument would hide, or clash with.
RESERVED = re.compile("size|int|present|stat|errmsg|this_call")


def lines(code: list[str], indent: int) -> str:
    return "".join(statement(line, indent, " &") for line in code)


def declarations(listed: list[tuple[str, str]]) -> list[str]:
    """A line for each type, from pairs of a type and a name."""
    ordered = sorted(listed, key=lambda pair: [t for t, _ in listed].index(pair[0]))
    groups = groupby(ordered, key=lambda pair: pair[0])
    return [f"{kind} :: {', '.join(n for _, n in group)}" for kind, group in groups]


def raw_declaration(p: Parameter) -> tuple[str, str]:
    kind = KINDS.get(p.base, POINTER)
    intent = "intent(out)" if p.is_output or p.role is Role.ERROR else "intent(in)"
    # Any array may be null if its length is 0.
    intent += ", optional" if p.optional or p.role is Role.ARRAY else ""
    if p.role is Role.CALLBACK:
        return "type(c_funptr), value", p.name
    if p.role in (Role.NUMBER, Role.LENGTH, Role.HANDLE, Role.BUILDER, Role.CONTEXT):
        return f"{kind}, value", p.name
    if p.base == "char" and (p.role is Role.ARRAY or p.optional) and not p.is_output:
        return f"{POINTER}, value", p.name
    if p.role is Role.TEXT:
        return f"character(kind=c_char), {intent}", f"{p.name}(*)"
    if p.role in (Role.ARRAY, Role.OUT_ARRAY):
        return f"{kind}, {intent}", f"{p.name}(*)"
    return f"{kind}, {intent}", p.name


def interface(f: Function, name: str, binding: str) -> str:
    unit = "subroutine" if f.result == "void" else "function"
    kind = "" if f.result == "void" else KINDS.get(f.result, POINTER) + " "
    head = f"{kind}{unit} {name}({', '.join(p.name for p in f.parameters)})"
    body = ["import", *declarations([raw_declaration(p) for p in f.parameters])]
    opening = f"{statement(head, 4, ' &').rstrip()} &\n{' ' * 12}{binding}\n"
    return f"{opening}{lines(body, 6)}    end {unit}\n"


def raw_module() -> str:
    text = "!> The C ABI as it is, with `c_` before the name of each function.\n"
    text += "module volcube_c\n  use, intrinsic :: iso_c_binding\n  implicit none\n\n"
    for c in HEADER.constants:
        text += f"  integer(c_int32_t), parameter :: {constant_name(c)} = {c.value}\n"
    for name, fields in HEADER.structs.items():
        listed = [f"{KINDS[kind]} :: {called}" for kind, called in fields]
        text += f"\n  type, bind(c) :: {name}\n{lines(listed, 4)}  end type\n"
    for f in HEADER.callbacks.values():
        text += f"\n  abstract interface\n{interface(f, f.name, 'bind(c)')}  end interface\n"
    text += "\n  interface\n"
    for f in HEADER.functions:
        text += interface(f, f"c_{f.name}", f'bind(c, name="{f.name}")')
    return text + "  end interface\nend module\n"


@dataclass
class Wrapper:
    """A subroutine with typed handles, Fortran's strings, and arrays that know their size."""

    m: Method
    dummies: dict[Parameter, tuple[str, str]] = field(default_factory=dict)
    locals: list[tuple[str, str]] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)

    def name(self, p: Parameter) -> str:
        label = self.m.label(p)
        return f"the_{label}" if RESERVED.fullmatch(label) else label

    def is_optional(self, p: Parameter) -> bool:
        is_extra = p in self.m.fields and self.m.fields[0].name != "n"
        return p.optional or is_extra or p.role is Role.CONTEXT

    def declare(self, p: Parameter, kind: str, shape: str = "") -> None:
        intent = "" if p.role is Role.CALLBACK else ", intent(in)"
        intent = ", intent(out)" if p.is_output else intent
        optional = ", optional" if self.is_optional(p) and not p.is_output else ""
        self.dummies[p] = (kind + intent + optional, self.name(p) + shape)

    def local(self, p: Parameter, kind: str) -> str:
        self.locals.append((kind, f"{self.name(p)}_"))
        return f"{self.name(p)}_"

    def if_given(self, p: Parameter, code: str) -> str:
        return f"if (present({self.name(p)})) {code}" if self.is_optional(p) else code

    def length(self, p: Parameter) -> str:
        arrays, known = self.m.arrays(p), self.m.known(p)
        if arrays or known:
            self.locals.append(("integer", p.name))
        else:
            self.declare(p, "integer")
        if known:
            asked = f"{known[0].base}_{known[1]}({self.name(known[0])}, {p.name}, stat, errmsg)"
            self.checks += [f"call {asked}", "if (has_failed(stat)) return"]
        elif required := [q for q in arrays if not self.is_optional(q)]:
            self.checks.append(f"{p.name} = size({self.name(required[0])})")
        elif arrays:
            self.checks.append(f"{p.name} = 0")
            self.checks += (
                self.if_given(q, f"{p.name} = size({self.name(q)})") for q in arrays
            )
        return f"int({p.name}, c_size_t)"

    def array(self, p: Parameter) -> str:
        name = self.name(p)
        if f"{p.length} = size({name})" not in self.checks:
            differs = f'wrong_size("{name}", size({name}), {p.length}, stat, errmsg)'
            check = f"if ({differs}) return"
            guarded = [f"if (present({name})) then", f"  {check}", "end if"]
            self.checks += guarded if self.is_optional(p) else [check]
        if p.base == "char":
            self.declare(p, "character(*)", "(:)")
            texts = self.local(p, "type(c_texts), target")
            self.before.append(self.if_given(p, f"call to_c_texts({name}, {texts})"))
            return f"{texts}%all"
        self.declare(p, KINDS[p.base], "(:)")
        return name

    def output(self, p: Parameter) -> str:
        name = self.name(p)
        if p.role is Role.OUT_HANDLE:
            self.declare(p, f"type({p.base})")
            return f"{name}%pointer"
        if p.role is Role.OUT_TEXT:
            self.declare(p, "character(:), allocatable")
            self.after.append(f"call from_c({name}_, {name})")
            return self.local(p, POINTER)
        if p.role is Role.OUT_ARRAY:
            self.declare(p, f"{KINDS[p.base]}, allocatable", "(:)")
            self.before.append(f"allocate({name}({p.length}))")
        elif p.base == "size_t":
            self.declare(p, "integer")
            self.before.append(f"{name} = 0")
            self.after.append(f"{name} = int({name}_)")
            return self.local(p, KINDS[p.base])
        else:
            self.declare(p, KINDS[p.base])
        return name

    def argument(self, p: Parameter) -> str:
        name = self.name(p)
        if p.is_output:
            return self.output(p)
        if p.role in (Role.LENGTH, Role.ARRAY):
            return self.length(p) if p.role is Role.LENGTH else self.array(p)
        if p.role is Role.TEXT:
            self.declare(p, "character(*)")
            if not p.optional:
                return f"c_text({name})"
            self.before.append(self.if_given(p, f"call to_c_texts([{name}], {name}_)"))
            return self.local(p, "type(c_texts), target") + "%first"
        if p.role in (Role.NUMBER, Role.STRUCT):
            self.declare(p, "integer" if p.base == "size_t" else KINDS[p.base])
            return f"int({name}, c_size_t)" if p.base == "size_t" else name
        kind, value, raw = f"type({p.base})", f"{name}%pointer", "ptr"
        if p.role is Role.CALLBACK:
            kind, value, raw = f"procedure({p.base})", f"c_funloc({name})", "funptr"
        elif p.role is Role.CONTEXT:
            kind, value = POINTER, name
        self.declare(p, kind)
        if not self.is_optional(p):
            return value
        self.before += [
            f"{name}_ = c_null_{raw}",
            self.if_given(p, f"{name}_ = {value}"),
        ]
        return self.local(p, f"type(c_{raw})")

    def text(self) -> str:
        f = self.m.function
        arguments = [self.argument(p) for p in self.m.parameters]
        ordered = sorted(
            self.dummies, key=lambda p: self.is_optional(p) and not p.is_output
        )
        names = [self.name(p) for p in ordered]
        listed = [self.dummies[p] for p in ordered]
        called = (
            f"c_{f.name}({', '.join(arguments + ['this_call%error'] * f.is_fallible)})"
        )
        if f.is_fallible:
            names += ["stat", "errmsg"]
            listed += [("integer, intent(out), optional", "stat")]
            listed += [("character(*), intent(inout), optional", "errmsg")]
            self.locals.append(("type(outcome)", "this_call"))
            code = [
                f"this_call%status = {called}",
                "call this_call%report(stat, errmsg)",
            ]
            code += (f"if (this_call%status <= VC_PARTIAL) {x}" for x in self.after)
        elif f.result == "void":
            code = [f"call {called}"]
        else:
            names.append("out")
            kind = KINDS.get(f.result, "character(:), allocatable")
            listed.append((f"{kind}, intent(out)", "out"))
            code = [
                f"out = {called}"
                if f.result in KINDS
                else f"call from_c({called}, out)"
            ]
        body = [*declarations(listed + self.locals), *self.checks, *self.before, *code]
        head = lines([f"recursive subroutine {f.name}({', '.join(names)})"], 2)
        doc = fill(self.m.doc("left out", frees=False), "  !> ")
        return f"{doc}{head}{lines(body, 4)}  end subroutine\n"


def free(handle: str) -> str:
    return f"""  impure elemental subroutine {handle}_free(handle)
    type({handle}), intent(inout) :: handle
    call c_{handle}_free(handle%pointer)
    handle%pointer = c_null_ptr
  end subroutine
"""


def module() -> str:
    text = "module volcube\n  use volcube_c\n  use volcube_support\n  implicit none\n"
    helpers = "outcome, c_texts, c_text, to_c_texts, from_c, wrong_size, has_failed"
    text += f"  private :: {helpers}\n"
    for handle in HANDLES:
        text += f"\n{fill(HEADER.handles[handle], '  !> ')}  type :: {handle}\n"
        text += "    type(c_ptr) :: pointer = c_null_ptr\n  end type\n"
    parts = [*(Wrapper(m).text() for m in METHODS), *map(free, HANDLES)]
    return text + "\ncontains\n\n" + "\n".join(parts) + "end module\n"


if __name__ == "__main__":
    print(f"! {NOTICE}\n\n{raw_module()}\n{module()}", end="")
