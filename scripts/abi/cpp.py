"""Writes volcube.hpp from volcube.h and bindings/cpp/volcube.hpp.in.

Usage: python3 scripts/abi/cpp.py > include/volcube.hpp
"""

import re
from dataclasses import dataclass, field

from header import ROOT, Constant, Function, Parameter, Role
from methods import (
    CHOICES,
    HANDLES,
    HEADER,
    METHODS,
    NOTICE,
    Method,
    fill,
    members,
    pascal,
)


def comment(doc: str, indent: str = "") -> str:
    """The C comment, less what the wrapper takes care of."""
    managed = r"\s*(Free [^.]*`vc_\w+_free`|The (text|bytes) lives? [^.]*)\."
    doc = re.sub(r"`\s+may\s+be\s+null", "` may be `{}`", re.sub(managed, "", doc))
    return fill(doc, indent + "/// ")


def wrapped(line: str, indent: str = "") -> str:
    """One line of code, broken after commas to fit."""
    lines = [indent]
    for part in re.split(r"(?<=,) ", line):
        if lines[-1].strip() and len(lines[-1]) + len(part) > 120:
            lines.append(indent + " " * 8)
        lines[-1] += part + " "
    return "".join(line.rstrip() + "\n" for line in lines)


def value_type(p: Parameter, function: Function) -> str:
    """The C++ type of a parameter, or of each of its elements."""
    if choice := Method(function).choice(p):
        return pascal(choice)
    if p.base == "char":
        return "std::string"
    return pascal(p.base) if p.base.startswith("vc_") else p.base


@dataclass
class Wrapper:
    """The C++ form of one C function. With `fills`, output arrays are the caller's."""

    function: Function
    fills: bool
    parameters: list[tuple[str, bool]] = field(default_factory=list)
    """Each declaration, and whether it may be left out."""
    lengths: list[str] = field(default_factory=list)
    setup: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    results: list[tuple[str, str, str]] = field(default_factory=list)
    """The type, name and value of each."""
    caller: str = "detail::call"

    def __post_init__(self) -> None:
        self.method = m = Method(self.function)
        self.owner, self.name, self.this = m.owner, m.name, m.this
        for p in m.parameters:
            if p is self.this:
                self.arguments.append("raw()")
            elif p.role is Role.ARRAY or (self.fills and p.role is Role.OUT_ARRAY):
                self.take_array(p)
            elif p.is_output:
                self.give(p)
            else:
                self.take(p)

    def take(self, p: Parameter) -> None:
        kind, declaration, argument = value_type(p, self.function), "", p.name
        if p.role is Role.LENGTH and (array := self.measure(p)):
            self.lengths.append(f"const size_t {p.name} = {array.name}.size();")
        elif p.role is Role.LENGTH and (known := self.method.known(p)):
            holder = "" if known[0] is self.this else f"{known[0].name}."
            self.lengths.append(f"const size_t {p.name} = {holder}{known[1]}();")
        elif p.role in (Role.NUMBER, Role.LENGTH):
            declaration = f"{kind} "
            argument = p.name if kind == p.base else f"int32_t({p.name})"
        elif p.role is Role.STRUCT:
            declaration = f"const {kind} {'*' if p.optional else '&'}"
            argument = p.name if p.optional else f"&{p.name}"
        elif p.role is Role.CALLBACK:
            declaration, argument = self.take_callback(p)
        elif p.role is Role.CONTEXT:
            argument = "static_cast<void *>(&relay)"
        else:
            reference = f"{'' if p.role is Role.BUILDER else 'const '}{kind} &"
            declaration = f"Optional<{kind}> " if p.optional else reference
            declaration = "Text " if p.role is Role.TEXT else declaration
            argument = f"{p.name}.raw()"
        if declaration:
            self.parameters.append((declaration + p.name, p.optional))
        self.arguments.append(argument)

    def measure(self, length: Parameter) -> Parameter | None:
        """The array whose size gives a length, so that the caller need not."""
        roles = (Role.ARRAY, Role.OUT_ARRAY) if self.fills else (Role.ARRAY,)
        arrays = (p for p in self.function.parameters if p.role in roles)
        return next(
            (p for p in arrays if p.length == length.name and not p.optional), None
        )

    def take_callback(self, p: Parameter) -> tuple[str, str]:
        listed = HEADER.callbacks[p.base].parameters
        passed = [q for q in listed if q.role is not Role.CONTEXT]
        context = next(q.name for q in listed if q.role is Role.CONTEXT)
        signature = f"int32_t({', '.join(f'{q.c_type} {q.name}' for q in passed)})"
        head = ", ".join(f"{q.c_type} {q.name}" for q in listed).replace("* ", "*")
        names = ", ".join(q.name for q in passed)
        self.setup += [
            f"detail::Callback<{signature}> relay{{{p.name}, nullptr}};",
            f"const {p.base} enter = []({head}) {{",
            f"    return (*static_cast<decltype(relay) *>({context}))({names});",
            "};",
        ]
        self.caller = "relay.call"
        return f"const std::function<{signature}> &", f"{p.name} ? enter : nullptr"

    def take_array(self, p: Parameter) -> None:
        kind, argument = value_type(p, self.function), f"{p.name}.data()"
        const = "" if p.is_output else "const "
        self.parameters.append((f"Span<{const}{kind}> {p.name}", p.optional))
        if not any(f"= {p.name}.size()" in line for line in self.lengths):
            check = (
                f'"{p.name}", {p.name}.size(), {p.length}, {str(p.optional).lower()}'
            )
            self.setup.append(f"detail::check_size({check});")
        if p.base == "char":
            argument = f"detail::pointers({p.name}).data()"
        elif kind != p.base:
            argument = f"reinterpret_cast<{p.c_type}>({argument})"
        self.arguments.append(argument)

    def give(self, p: Parameter) -> None:
        kind, argument, value = value_type(p, self.function), f"&{p.name}", p.name
        if p.role is Role.OUT_ARRAY:
            kind, argument = f"std::vector<{p.base}>", f"{p.name}.data()"
            self.setup.append(f"{kind} {p.name}({p.length});")
        else:
            self.setup.append(f"{p.c_type.removesuffix('*')}{p.name}{{}};")
            if kind != p.base and p.base not in HEADER.structs:
                value = f"{kind}({p.name})"
        self.results.append((kind, p.name, value))
        self.arguments.append(argument)

    @property
    def is_constructor(self) -> bool:
        return self.name == "new"

    @property
    def result(self) -> str:
        if len(self.results) > 1:
            return pascal(self.function.name) + ("Rest" if self.fills else "Result")
        if self.function.is_fallible:
            return self.results[0][0] if self.results else "void"
        return self.function.result

    def result_struct(self) -> str:
        if len(self.results) < 2:
            return ""
        lines = "".join(f"    {kind} {name};\n" for kind, name, _ in self.results)
        about = f"/// The outputs of `{self.function.name}`.\n"
        return f"{about}struct {self.result} {{\n{lines}}};\n\n"

    def signature(self, scope: str, defaults: bool) -> str:
        listed: list[str] = []
        for declaration, optional in reversed(self.parameters):
            defaults = defaults and optional
            listed.insert(0, declaration + (" = {}" if defaults else ""))
        const = " const" if self.this and self.this.role is Role.HANDLE else ""
        if self.is_constructor:
            return f"{scope}{self.result}({', '.join(listed)})"
        return f"{self.result} {scope}{self.name}({', '.join(listed)}){const}"

    def about(self, indent: str) -> str:
        if self.fills:
            return comment("As above, into the caller's arrays.", indent)
        return comment(self.method.without_known_lengths(self.method.prose), indent)

    def declaration(self) -> str:
        prefix = "explicit " if self.is_constructor else "" if self.this else "static "
        return self.about("    ") + wrapped(
            f"{prefix}{self.signature('', True)};", "    "
        )

    def definition(self) -> str:
        name, values = self.function.name, [value for _, _, value in self.results]
        if not self.function.is_fallible:
            body = [f"return {name}({', '.join(self.arguments)});"]
        else:
            call = f"{self.caller}({', '.join([name, *self.arguments])});"
            body = [*self.lengths, *self.setup, call]
        if self.is_constructor:
            body.append(f"*this = {values[0]};")
        elif len(values) > 1:
            moved = (
                f"std::move({v})" if "vector" in k and v == n else v
                for k, n, v in self.results
            )
            body.append(f"return {{{', '.join(moved)}}};")
        elif values:
            body.append(f"return {values[0]};")
        scope = f"{pascal(self.owner)}::" if self.owner else ""
        head = wrapped(f"inline {self.signature(scope, not scope)} {{")
        lines = "".join(wrapped(line, "    ") for line in body)
        return ("" if scope else self.about("")) + head + lines + "}\n"


def enum(choice: str, constants: list[Constant]) -> str:
    lines = (
        f"{comment(doc, '    ')}    {name.lower()} = {c.name},\n"
        for c, (name, _, doc) in zip(constants, members(constants), strict=True)
    )
    return f"enum class {pascal(choice)} : int32_t {{\n{''.join(lines)}}};\n"


def handle_class(handle: str, wrappers: list[Wrapper]) -> str:
    name = pascal(handle)
    changed = (
        p for w in wrappers for p in w.function.parameters if p.role is Role.BUILDER
    )
    is_builder = any(p.base == handle for p in changed)
    unique = f"std::unique_ptr<{handle}, void (*)(void *)> handle_{{nullptr, release}}"
    declarations = "\n".join(w.declaration() for w in wrappers if w.owner == handle)
    return f"""{comment(HEADER.handles[handle])}class {name} {{
public:
    /// Takes ownership of a C handle.
    explicit {name}({handle} *handle) : handle_(handle, release) {{}}
    /// The C handle, which this object still owns.
    {"" if is_builder else "const "}{handle} *raw() const noexcept {{ return handle_.get(); }}

{declarations}
private:
    static void release(void *handle) {{ {handle}_free(static_cast<{handle} *>(handle)); }}
    {unique if is_builder else f"std::shared_ptr<{handle}> handle_"};
}};
"""


def main() -> None:
    wrappers = []
    for m in METHODS:
        wrappers.append(Wrapper(m.function, fills=False))
        # If every array could be left out, the two forms could not be told apart.
        if any(not p.optional for p in m.having(Role.OUT_ARRAY)):
            wrappers.append(Wrapper(m.function, fills=True))
    structs = {w.result: w.result_struct() for w in wrappers if w.result_struct()}
    names = [f"using {pascal(name)} = {name};\n" for name in HEADER.structs]
    names += (f"class {pascal(handle)};\n" for handle in HANDLES)
    names += (f"struct {name};\n" for name in structs)
    parts = [enum(choice, constants) for choice, constants in CHOICES.items()]
    parts.append("".join(names))
    parts += (handle_class(handle, wrappers) for handle in HANDLES)
    parts += (struct.rstrip() + "\n" for struct in structs.values())
    parts += (w.definition() for w in sorted(wrappers, key=lambda w: bool(w.owner)))
    text = (ROOT / "bindings/cpp/volcube.hpp.in").read_text(encoding="utf-8")
    text = text.replace("@NOTICE@", NOTICE)
    print(text.replace("@DECLARATIONS@\n", "\n".join(parts)), end="")


if __name__ == "__main__":
    main()
