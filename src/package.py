"""Builds ifcwalk for users who have no Rust: an archive and a wheel, both in target/dist.

    python3 src/package.py

It runs on Linux, and needs Rust and Python 3.9 or later. It installs its other tools from PyPI.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target/packaging"
DIST = ROOT / "target/dist"

# Zig links against any version of glibc, whichever this system has.
TOOLS = ["cargo-zigbuild==0.24.1", "ziglang==0.17.1", "wheel==0.48.0"]
# The oldest that Rust supports: that of CentOS 7, and of the manylinux2014 standard.
GLIBC = "2.17"
TARGET = f"{platform.machine()}-unknown-linux-gnu"

# Where each shell looks, under a prefix such as /usr/local.
COMPLETIONS = {
    "bash": "share/bash-completion/completions/ifcwalk",
    "fish": "share/fish/vendor_completions.d/ifcwalk.fish",
    "zsh": "share/zsh/site-functions/_ifcwalk",
}
LICENCE_FILES = ("LICEN", "UNLICEN", "COPYING", "COPYRIGHT", "NOTICE")

Package = dict[str, Any]


def run(*command: object, **variables: str) -> str:
    words = [str(word) for word in command]
    environment = os.environ | variables
    done = subprocess.run(words, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"package.py: `{' '.join(words)}` failed")
    return done.stdout


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def install_tools() -> Path:
    run(sys.executable, "-m", "venv", WORK / "tools")
    tools = WORK / "tools/bin"
    run(tools / "pip", "install", "--quiet", "--disable-pip-version-check", *TOOLS)
    return tools


def build(tools: Path) -> Path:
    cargo_home = os.environ.get("CARGO_HOME", Path.home() / ".cargo")
    run(
        *(tools / "cargo-zigbuild", "zigbuild", "--profile=dist", "--locked"),
        *("--target", f"{TARGET}.{GLIBC}", "--target-dir", WORK),
        PATH=f"{tools}{os.pathsep}{os.environ['PATH']}",
        # Otherwise the builder's home folder stands in the messages of panics.
        CARGO_ENCODED_RUSTFLAGS=f"--remap-path-prefix={cargo_home}=cargo",
    )
    return WORK / TARGET / "dist/ifcwalk"


def linked_packages() -> list[Package]:
    """ifcwalk, and then each crate that it is built from."""
    metadata = run(
        "cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", TARGET
    )
    known = {f"{one['name']} v{one['version']}": one for one in json.loads(metadata)["packages"]}
    tree = run("cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none")
    own, *others = (" ".join(line.split()[:2]) for line in tree.splitlines())
    return [known[name] for name in [own, *sorted(set(others))]]


def notices(crates: list[Package]) -> str:
    """The licences of the crates, which ask to be passed on with the program."""
    parts = []
    for crate in crates:
        parts.append(f"======== {crate['name']} {crate['version']}: {crate['license']}\n")
        for file in sorted(Path(crate["manifest_path"]).parent.rglob("*")):
            if file.is_file() and file.name.upper().startswith(LICENCE_FILES):
                parts.append(file.read_text(encoding="utf-8", errors="replace"))
    return "\n".join(parts)


def lay_out(prefix: Path, program: Path, crates: list[Package]) -> None:
    """Writes the files as they stand when installed."""
    (prefix / "bin").mkdir(parents=True)
    shutil.copy(program, prefix / "bin")
    run(program, "man", "--into", prefix / "share/man/man1")
    for shell, path in COMPLETIONS.items():
        write(prefix / path, run(program, "completions", shell))
    write(prefix / "share/doc/ifcwalk/THIRD-PARTY-LICENSES", notices(crates))
    shutil.copy(ROOT / "LICENSE", prefix / "share/doc/ifcwalk")


def pack_archive(prefix: Path) -> None:
    def owned_by_root(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid = entry.gid = 0
        entry.uname = entry.gname = "root"
        entry.mode = 0o755 if entry.mode & 0o100 else 0o644
        return entry

    with tarfile.open(DIST / f"{prefix.name}.tar.gz", "w:gz") as archive:
        # No entries for folders: unpacking must not change those that the system has.
        for file in sorted(path for path in prefix.rglob("*") if path.is_file()):
            archive.add(file, file.relative_to(prefix.parent), filter=owned_by_root)


def pack_wheel(prefix: Path, own: Package, tools: Path) -> None:
    """The wheel holds no Python: its installer puts the program itself on the PATH."""
    name, folder = f"ifcwalk-{own['version']}", prefix.with_name("wheel")
    shutil.copytree(prefix / "bin", folder / f"{name}.data/scripts")
    shutil.copytree(prefix / "share", folder / f"{name}.data/data/share")
    shutil.copytree(prefix / "share/doc/ifcwalk", folder / f"{name}.dist-info/licenses")
    metadata = [
        "Metadata-Version: 2.4",
        "Name: ifcwalk",
        f"Version: {own['version']}",
        f"Summary: {own['description']}",
        f"Keywords: {','.join(own['keywords'])}",
        f"License-Expression: {own['license']}",
        "License-File: LICENSE",
        "License-File: THIRD-PARTY-LICENSES",
        "Description-Content-Type: text/markdown",
        "",
        (ROOT / "README.md").read_text(encoding="utf-8"),
    ]
    write(folder / f"{name}.dist-info/METADATA", "\n".join(metadata))
    # A pip from before 2021 knows only the second name.
    standards = [f"manylinux_{GLIBC.replace('.', '_')}", "manylinux2014"]
    tags = "".join(f"Tag: py3-none-{standard}_{platform.machine()}\n" for standard in standards)
    header = "Wheel-Version: 1.0\nGenerator: ifcwalk\nRoot-Is-Purelib: false\n"
    write(folder / f"{name}.dist-info/WHEEL", header + tags)
    run(tools / "wheel", "pack", folder, "--dest-dir", DIST)


def main() -> None:
    if len(sys.argv) > 1 or sys.platform != "linux":
        sys.exit(__doc__)
    tools = install_tools()
    program = build(tools)
    own, *crates = linked_packages()
    staging = WORK / "staging"
    for folder in [staging, DIST]:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
    prefix = staging / f"ifcwalk-{own['version']}-linux-{platform.machine()}"
    lay_out(prefix, program, crates)
    pack_archive(prefix)
    pack_wheel(prefix, own, tools)
    print(*sorted(DIST.iterdir()), sep="\n")


if __name__ == "__main__":
    main()
