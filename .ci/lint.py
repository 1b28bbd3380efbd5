"""Runs the formatters, linters and type checkers: lint.py [PATH...]. Any finding is a failure."""

import json
import os
import re
import shlex
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
WEB_TOOLS = "sim/front/page/node_modules/.bin"
# clang-tidy spends most of its time in the libraries' headers, so it reads as one all the units
# of the build whose paths hold one of these.
LAYERS = ["sim/model/", "sim/task/", "sim/inspect/", "sim/io/", "sim/commands/", "sim/front/",
          "_test-unity"]
Command = list[str]


def project_files(paths: list[str]) -> list[str]:
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", *paths]
    names = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
    return [name for name in names if (ROOT / name).exists()]


def tidy_commands(sources: list[str]) -> list[Command]:
    """Covers each unit of the build that holds any of the sources."""
    wanted = {ROOT / source for source in sources}
    unbuilt = set(wanted)
    groups: dict[str, list[dict[str, str]]] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        unit = (BUILD / entry["file"]).resolve()
        members = {unit}
        if "-unity" in unit.name:
            included = re.findall(r"#include *<(.*)>", unit.read_text())
            members = {(BUILD / name).resolve() for name in included}
        if members & wanted:
            name = str(unit.relative_to(BUILD if BUILD in unit.parents else ROOT))
            layers = [layer for layer in LAYERS if layer in name and "-unity" in name]
            groups.setdefault(layers[0] if layers else name, []).append(entry)
        unbuilt -= members
    commands = [tidy_together(name, groups[name])
                for name in sorted(groups, key=lambda name: -len(groups[name]))]
    programs = {source for source in unbuilt if "\nint main(" in source.read_text()}
    commands += [tidy_apart([source]) for source in sorted(programs)]
    unbuilt -= programs
    for folder in sorted({source.parent for source in unbuilt}):
        commands.append(tidy_apart(sorted(path for path in unbuilt if path.parent == folder)))
    return commands


def tidy(name: str, sources: list[Path], flags: list[str]) -> Command:
    unit = BUILD / f"lint-{name.replace('/', '-')}.cpp"
    unit.write_text("".join(f'#include "{source}"\n' for source in sources))
    return ["clang-tidy-19", "--quiet", str(unit), "--", "-std=c++20", "-Wall", "-Wextra", "-I.",
            "-Isim/front/library", *flags]


def tidy_together(name: str, entries: list[dict[str, str]]) -> Command:
    """For units of the build, as compile_commands.json gives them."""
    flags = {word for entry in entries for word in shlex.split(entry["command"])
             if word.startswith(("-D", "-isystem", "-I/"))}
    return tidy(name, [BUILD / entry["file"] for entry in entries], sorted(flags))


def tidy_apart(sources: list[Path]) -> Command:
    """For sources that the native build leaves out, such as the page's."""
    flags = ['-DRINGSIM_VERSION=""', "-isystem", sysconfig.get_path("include")]
    return tidy(f"{sources[0].parent.name}/{sources[0].stem}", sources, flags)


def arm_commands(sources: list[str]) -> list[Command]:
    """Compiles for ARM what uses Highway, whose rules differ from one processor to the next."""
    compiler = ["aarch64-linux-gnu-g++", "-std=c++20", "-fsyntax-only", "-I."]
    return [[*compiler, name] for name in sources if "#include <hwy/" in (ROOT / name).read_text()]


def commands_for(files: list[str]) -> list[Command]:
    def ending(*suffixes: str) -> list[str]:
        return [name for name in files if name.endswith(suffixes)]

    python = ending(".py")
    scripts = ending(".sh", ".bash", "/run_autograder")
    scripts += [name for name in files if name in ("dev", ".ci/run")]
    web = [name for name in files if name.startswith(("sim/front/page/", "tests/"))]
    web_code = [name for name in web if name.endswith((".ts", ".js")) and "eslint" not in name]
    tools = [
        (["clang-format-19", "--dry-run", "--Werror"], ending(".cpp", ".hpp")),
        (["flake8", "--max-line-length", "100"], python),
        (["mypy", "--strict", "--cache-dir", str(BUILD / "mypy")],
         [name for name in python if not name.startswith("tests/")]),
        (["shellcheck", "--external-sources"], scripts),
        ([f"{WEB_TOOLS}/prettier", "--check", "--config", "sim/front/page/.prettierrc.json"],
         [name for name in web if name.endswith((".ts", ".js", ".css"))]),
        ([f"{WEB_TOOLS}/eslint", "--config", "sim/front/page/eslint.config.js"], web_code),
        ([f"{WEB_TOOLS}/tsc", "--project"], ["sim/front/page"] if web_code else []),
    ]
    commands = [tool + names for tool, names in tools if names]
    return tidy_commands(ending(".cpp")) + commands + arm_commands(ending(".cpp"))


def type_names_are_unique() -> bool:
    """Two types of one name in a namespace link without a word, and then run each other's code."""
    homes: dict[str, str] = {}
    unique = True
    for name in project_files(["isa", "sim"]):
        if not name.endswith((".hpp", ".cpp")):
            continue
        text = re.sub(r"(?ms)^namespace \{$.*?^\}  // namespace$", "", (ROOT / name).read_text())
        spaces = re.findall(r"(?m)^(?:inline )?namespace (\S+) \{", text)
        for kind in re.findall(r"(?m)^(?:struct|class|enum class) (\w+)(?: : .*)? \{", text):
            full = "::".join([*spaces, kind])
            if homes.setdefault(full, name) != name:
                print(f"{name}: {full} is also defined in {homes[full]}")
                unique = False
    return unique


def passes(command: Command) -> bool:
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if done.returncode != 0:
        print(f"{command[0]} failed:\n{done.stdout}{done.stderr}", flush=True)
    return done.returncode == 0


def main(paths: list[str]) -> int:
    subprocess.run(["ninja", "-C", str(BUILD), "sim/task/builtin/embedded.cpp"], check=True,
                   stdout=subprocess.DEVNULL)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, commands_for(project_files(paths))))
    results.append(type_names_are_unique())
    print(f"lint: {results.count(False)} of {len(results)} checks have findings")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
