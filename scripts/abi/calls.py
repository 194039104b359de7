"""Writes the table of every fallible export that tests/c/support/calls.h includes."""

import re

from header import ROOT, Function, Parameter, Role, read

SUPPORT = ROOT / "tests/c/support"
HEADER = read()
SAMPLES = (SUPPORT / "samples.h").read_text()
ARGUMENTS = (SUPPORT / "arguments.txt").read_text()
GIVEN: dict[str, str] = dict(re.findall(r"^([\w.]+) = (.*)$", ARGUMENTS, re.MULTILINE))
MEMBERS = {"double": "d", "int32_t": "i", "size_t": "n"}
ELEMENTS = 16


def sample(handle: str) -> str:
    return f"sample_{handle}()" if f"sample_{handle}(" in SAMPLES else "NULL"


def good_value(function: Function, p: Parameter) -> str | None:
    """A C expression, unless the test supplies the value itself."""
    given = GIVEN.get(f"{function.name}.{p.name}")
    is_text = p.base == "char"
    if p.role in (Role.HANDLE, Role.BUILDER):
        return given or sample(p.base)
    if given is None and GIVEN.get(p.name, "").startswith('"') == is_text:
        given = GIVEN.get(p.name)
    if given == "NULL":
        return None
    if p.role is Role.ARRAY:
        if given and given.startswith("("):
            return given
        elements = re.findall(
            r"""(?:"[^"]*"|'.'|[^,])+""", given or ('"1Y"' if is_text else "1")
        )
        listed = ",".join((elements * ELEMENTS)[: max(ELEMENTS, len(elements))])
        return f"KEPT({p.c_type.removesuffix('*').removesuffix('const ')}, {listed})"
    defaults = {
        Role.NUMBER: "0" if p.base == "size_t" else "1",
        Role.LENGTH: "3",
        Role.TEXT: '"1Y"',
    }
    if p.role is Role.STRUCT:
        return f"&{given}" if given else None
    if p.role is Role.CALLBACK:
        return '"any pointer"'
    # Of a list meant for arrays, a lone number takes the first.
    if given and p.role is Role.NUMBER:
        return given.split(",")[0]
    return (given or defaults[p.role]) if p.role in defaults else None


def call(function: Function) -> str:
    listed = function.parameters[:-1]
    rows, passed, prepared = [], [], []
    for i, p in enumerate(listed):
        slot = f"a[{i}].{MEMBERS.get(p.c_type, 'p')}"
        passed.append(
            f"{slot} ? go_on_{p.base} : NULL" if p.role is Role.CALLBACK else slot
        )
        if value := good_value(function, p):
            prepared.append(
                f"    {slot} = {'' if p.c_type in MEMBERS else '(void *)'}({value});\n"
            )
        rows.append(f'{{"{p.name}", "{p.base}", {p.role.name}, {int(p.optional)}}}, ')
    name = function.name
    return f"""
static const parameter of_{name}[] = {{{"".join(rows)}{{NULL, NULL, NUMBER, 0}}}};
static void prepare_{name}(argument *a) {{
    (void)a;
{"".join(prepared)}}}
static vc_status call_{name}(const argument *a, vc_error **e) {{
    (void)a;
    return {name}({", ".join([*passed, "e"])});
}}"""


def main() -> None:
    for name, callback in HEADER.callbacks.items():
        head = ", ".join(f"{p.c_type} {p.name}" for p in callback.parameters)
        unused = "".join(f"(void){p.name}; " for p in callback.parameters)
        print(f"static int32_t go_on_{name}({head}) {{ {unused}return 0; }}")
    for name in HEADER.handles:
        print(f"static void *make_{name}(void) {{ return {sample(name)}; }}")
        print(f"static void free_{name}(void *h) {{ {name}_free(h); }}")
    types = (f'{{"{name}", make_{name}, free_{name}}}' for name in HEADER.handles)
    print(f"static const handle_type HANDLE_TYPES[] = {{{', '.join(types)}}};")
    functions = [
        f for f in HEADER.functions if f.is_fallible and f.name != "vc_panic_test"
    ]
    print(*map(call, functions), "static const function EXPORTS[] = {", sep="\n")
    for name in (function.name for function in functions):
        print(f'    {{"{name}", of_{name}, prepare_{name}, call_{name}}},')
    print("};")


if __name__ == "__main__":
    main()
