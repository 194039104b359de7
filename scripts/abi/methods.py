"""How a C function looks in a typed host. The generators share it."""

import os
import re
import textwrap
from dataclasses import dataclass

from header import Constant, Function, Parameter, Role, read

HEADER = read()
NOTICE = "Generated from volcube.h by `make header`. Do not edit."
HANDLES = [name for name in HEADER.handles if name != "vc_error"]
STATUSES = [c for c in HEADER.constants if re.match("VC_(OK|PARTIAL|ERROR_)", c.name)]
VERSION = next(c.value for c in HEADER.constants if c.name == "VC_VERSION_NUMBER")
CHOICES: dict[str, list[Constant]] = {}
for each in HEADER.constants:
    if each.choice:
        CHOICES.setdefault(each.choice, []).append(each)

# A date is an int32_t in C, so only a name can tell it from a count.
DATE = re.compile(r"(\w+_)?dates?|start|end")
GIVES_DATE = re.compile(
    r"\w+_dates?|vc_date_(from_ymd|parse|add_tenor)"
    r"|vc_conventions_(adjust|advance|add_business_days)"
)
# Words in a comment which say that a handle knows a length, and the method that gives it.
KNOWN_LENGTHS = {
    "vc_book": (r"book's size|size of the book|number of trades", "size"),
    "vc_table": (r"number of rows", "row_count"),
}


def pascal(name: str) -> str:
    return "".join(part.capitalize() for part in name.removeprefix("vc_").split("_"))


def constant_name(constant: Constant) -> str:
    """For a language that ignores case, in which it could clash with a function or a type."""
    taken = {*(f.name for f in HEADER.functions), *HEADER.handles, *HEADER.structs}
    return constant.name + ("_CONSTANT" if constant.name.lower() in taken else "")


def members(constants: list[Constant]) -> list[tuple[str, int, str]]:
    """Each constant's name less the common prefix, its value and its comment."""
    prefix = os.path.commonprefix([c.name for c in constants]).rpartition("_")[0] + "_"
    return [
        (c.name.removeprefix(prefix), c.value, re.sub(r"^`\w+`: ", "", c.doc))
        for c in constants
    ]


def fill(text: str, start: str) -> str:
    """Prose in lines of 120 columns, each of which begins with `start`."""
    lines = textwrap.wrap(
        " ".join(text.split()),
        120 - len(start),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "".join(f"{start}{line}\n" for line in lines)


def statement(code: str, indent: int, continued: str = "") -> str:
    """Code in lines of about 120 columns, broken only between the outermost arguments."""
    parts, depth = [""], 0
    for letter in code:
        depth += (letter in "([") - (letter in ")]")
        if letter == " " and depth <= 1 and parts[-1].endswith(","):
            parts.append("")
        else:
            parts[-1] += letter
    lines = [" " * indent + parts[0]]
    for part in parts[1:]:
        if len(lines[-1]) + len(part) + len(continued) < 120:
            lines[-1] += " " + part
        else:
            lines.append(" " * (indent + 8) + part)
    return f"{continued}\n".join(lines) + "\n"


@dataclass(frozen=True)
class Method:
    function: Function

    @property
    def parameters(self) -> list[Parameter]:
        return [p for p in self.function.parameters if p.role is not Role.ERROR]

    def having(self, *roles: Role) -> list[Parameter]:
        return [p for p in self.parameters if p.role in roles]

    @property
    def owner(self) -> str | None:
        owners = (h for h in HANDLES if self.function.name.startswith(h + "_"))
        return max(owners, key=len, default=None)

    @property
    def name(self) -> str:
        return self.function.name.removeprefix(f"{self.owner or 'vc'}_")

    @property
    def this(self) -> Parameter | None:
        handles = self.having(Role.HANDLE, Role.BUILDER)
        return next(
            (p for p in self.parameters[:1] if p in handles and p.base == self.owner),
            None,
        )

    @property
    def is_constructor(self) -> bool:
        return self.name == "new" and [p.base for p in self.outputs] == [self.owner]

    @property
    def chains(self) -> bool:
        """Whether it changes its builder and gives nothing, so that it can return the builder."""
        changes = self.this is not None and self.this.role is Role.BUILDER
        return changes and self.function.is_fallible and not self.outputs

    def label(self, p: Parameter) -> str:
        """The parameter's name, with a word in place of the letter that C gives a handle or struct."""
        noun = p.base.rpartition("_")[2]
        others = (q for q in self.parameters if q is not p and not q.is_output)
        is_taken = any(q.base == p.base or q.name == noun for q in others)
        is_letter = len(p.name) == 1 and p.base.startswith("vc_")
        return noun if is_letter and not is_taken else p.name

    def choice(self, p: Parameter) -> str | None:
        name = self.function.name if p.name == "out" else p.name
        found = (c for c in CHOICES if f"_{name}".endswith(f"_{c}"))
        return max(found, key=len, default=None) if p.base == "int32_t" else None

    def is_date(self, p: Parameter) -> bool:
        gives = p.name == "out" and GIVES_DATE.fullmatch(self.function.name)
        return p.base == "int32_t" and bool(gives or DATE.fullmatch(p.name))

    def is_flag(self, p: Parameter) -> bool:
        is_question = self.name.startswith(("is_", "has_"))
        return is_question and p.c_type == "int32_t *" and p.role is Role.OUT_VALUE

    def arrays(self, length: Parameter) -> list[Parameter]:
        """The input arrays whose size is this length."""
        return [p for p in self.having(Role.ARRAY) if p.length == length.name]

    def known(self, length: Parameter) -> tuple[Parameter, str] | None:
        """The handle that knows a length which no input array gives, and the method to ask."""
        for p in [] if self.arrays(length) else self.having(Role.HANDLE):
            stated = rf"`{length.name}` is what `{p.base}_(\w+)` gives"
            if found := re.search(stated, self.prose):
                return p, found[1]
            words, method = KNOWN_LENGTHS.get(p.base, ("", ""))
            if method and re.search(rf"`{length.name}`[^.;]*({words})", self.prose):
                return p, method
        return None

    @property
    def fields(self) -> list[Parameter]:
        """The length, keys and values of what a host passes as one mapping, if anything."""
        for length in self.having(Role.LENGTH):
            arrays = self.arrays(length)
            if [(p.base, p.name) for p in arrays] == [
                ("char", "key"),
                ("char", "value"),
            ]:
                return [length, *arrays]
        return []

    @property
    def inputs(self) -> list[Parameter]:
        """What the host passes, with the optional ones last, apart from `this` and `fields`."""
        hidden = [self.this, *self.fields, *self.having(Role.CONTEXT)]
        hidden += (n for n in self.having(Role.LENGTH) if self.is_implied(n))
        listed = (p for p in self.parameters if not p.is_output and p not in hidden)
        return sorted(listed, key=lambda p: p.optional)

    def is_implied(self, length: Parameter) -> bool:
        return bool(self.arrays(length) or self.known(length))

    @property
    def outputs(self) -> list[Parameter]:
        return [p for p in self.parameters if p.is_output]

    @property
    def prose(self) -> str:
        return " ".join(self.function.doc.split())

    def without_known_lengths(self, text: str) -> str:
        for length in filter(self.known, self.having(Role.LENGTH)):
            text = re.sub(rf"; `{length.name}`[^.;]*", "", text)
        return text

    def doc(self, absent: str, frees: bool = True) -> str:
        """The C comment, less what the wrapper takes care of."""
        text = re.sub(r" The (text|bytes) (lives?|is static)[^.]*\.", "", self.prose)
        if frees:
            text = re.sub(r" Free [^.]*`vc_\w+_free`\.", "", text)
        text = self.without_known_lengths(text)
        for p in self.parameters:
            if p.is_output or p is self.this or p.role is Role.CONTEXT:
                text = re.sub(rf"; `{p.name}` may be null(?=\.)", "", text)
                text = re.sub(rf" `{p.name}` may be null[^.]*\.", "", text)
            text = text.replace(f"`{p.name}`", f"`{self.label(p)}`")
        return text.replace("may be null", f"may be {absent}")


METHODS = [
    Method(function)
    for function in HEADER.functions
    if not re.fullmatch(r"vc_error_\w+|\w+_free", function.name)
]


def methods_of(handle: str | None) -> dict[str, Method]:
    return {m.name: m for m in METHODS if m.owner == handle}
