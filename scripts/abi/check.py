"""Guards the C ABI.

check.py symbols LIBRARY   the library exports what the header declares, and no more
check.py baseline          all that was ever released is still there, unchanged
check.py release           adds what is new to the baseline
check.py binding PATH...   the sources under each path name every function
check.py def               prints the module definition file of the DLL
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from header import ROOT, Header, read

BASELINE = ROOT / "tests/c/released-abi.txt"


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def promises(header: Header) -> set[str]:
    """A line for each thing that a compiled host, or its source, relies on."""
    lines = {
        f"{c.name} = {c.value}" for c in header.constants if "VERSION" not in c.name
    }
    for name, fields in header.structs.items():
        lines.add(f"{name} {{{', '.join(' '.join(field) for field in fields)}}}")
    for function in (*header.callbacks.values(), *header.functions):
        listed = ", ".join(f"{p.c_type} {p.name}" for p in function.parameters)
        lines.add(f"{function.name}({listed}) -> {function.result}".replace("* ", "*"))
    return lines


def symbols(header: Header, library: str) -> Iterator[str]:
    if library.endswith(".dll"):
        listing = output("x86_64-w64-mingw32-objdump", "-p", library)
        table = listing.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
    else:
        table = output("nm", "--dynamic", "--defined-only", library)
    exported = {line.split()[-1] for line in table.strip().splitlines()}
    declared = {function.name for function in header.functions}
    yield from (f"{name} is exported but not declared" for name in exported - declared)
    yield from (f"{name} is declared but not exported" for name in declared - exported)


def baseline(header: Header) -> Iterator[str]:
    released = set(BASELINE.read_text().splitlines())
    if (ROOT / ".git").exists():
        # Deleting a line does not take back the promise.
        history = output(
            "git", "-C", str(ROOT), "log", "-p", "--format=", "--", str(BASELINE)
        )
        released |= set(re.findall(r"^\+(\w.*)$", history, re.MULTILINE))
    yield from (f"changed or gone: {line}" for line in released - promises(header))


def binding(header: Header, path: Path) -> Iterator[str]:
    listed = output("git", "ls-files", "-co", "--exclude-standard", "--", str(path))
    text = b" ".join(Path(file).read_bytes() for file in listed.splitlines())
    named = {name.decode() for name in re.findall(rb"vc_\w+", text)}
    yield from (
        f"{path} lacks {f.name}" for f in header.functions if f.name not in named
    )


def main() -> int:
    header, problems = read(), list[str]()
    match sys.argv[1:]:
        case ["symbols", library]:
            problems += symbols(header, library)
        case ["baseline"]:
            problems += baseline(header)
        case ["release"]:
            problems += baseline(header) if BASELINE.exists() else []
            if not problems:
                BASELINE.write_text("\n".join(sorted(promises(header))) + "\n")
        case ["binding", *paths]:
            problems += (line for path in paths for line in binding(header, Path(path)))
        case ["def"]:
            names = sorted(function.name for function in header.functions)
            print("LIBRARY volcube.dll\nEXPORTS", *names, sep="\n    ")
        case _:
            problems.append(str(__doc__))
    for problem in sorted(problems):
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
