"""Writes the C++ table of built-in files: embed.py OUTPUT ROOT FILE..."""

import sys
from pathlib import Path


def entry(path: Path, root: Path) -> str:
    name = path.resolve().relative_to(root.resolve()).as_posix()
    text = path.read_text(encoding="utf-8")
    return f'      {{"{name}", R"ringsim({text})ringsim"}},\n'


def main(output: str, root: str, *files: str) -> None:
    entries = "".join(entry(Path(file), Path(root)) for file in files)
    Path(output).write_text(
        '#include "sim/task/builtin/builtin.hpp"\n\n'
        "std::vector<ringsim::BuiltinFile> ringsim::builtin_files() {\n"
        f"  return {{\n{entries}  }};\n}}\n",
        encoding="utf-8",
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
