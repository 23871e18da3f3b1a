"""Installs the peers' libraries, and builds the programs of drivers/ against them."""

import shutil
import sys
import sysconfig
from pathlib import Path

from .cases import ROOT, digest
from .process import Command, complaint, run

HOME = ROOT / "build-bench"
DRIVERS = ROOT / "bench" / "drivers"

# drivers/scip.cpp and drivers/uno.cpp declare these versions' functions and status codes: check them at an upgrade.
WHEELS = {"casadi": "3.8.2", "pyscipopt": "6.3.0", "unopy": "0.4.16"}

ASL = ["-isystem", "/usr/include/ampl-netlib-solvers", "-lamplsolver", "-ldl"]
BONMIN_LIBRARIES = ["bonmin", "Cbc", "Cgl", "OsiClp", "Clp", "Osi", "CoinUtils", "ipopt"]

CALL_MAIN = """
import ctypes, sys
words = [word.encode() for word in sys.argv[1:]]
sys.exit(ctypes.CDLL(sys.argv[1]).main(len(words), (ctypes.c_char_p * len(words))(*words)))
"""


class Unavailable(Exception):
    """A program cannot run here; the message says why."""


def attempt(what: str, command: Command) -> str:
    try:
        done = run(command)
    except OSError as error:
        raise Unavailable(f"{what} failed: {error}") from None
    if done.returncode != 0:
        raise Unavailable(f"{what} failed: {complaint(done)}")
    return done.stdout.strip()


def wheel(package: str) -> Path:
    """The folder that holds the package's files. Only its libraries are used, so its dependencies are left out."""
    requirement = f"{package}=={WHEELS[package]}"
    folder = HOME / f"{package}-{WHEELS[package]}-python{sysconfig.get_python_version()}"
    if not folder.exists():
        print(f"Installing {requirement}", file=sys.stderr)
        partial = HOME / "partial"
        shutil.rmtree(partial, ignore_errors=True)
        flags = ["--quiet", "--no-deps", "--no-compile", "--only-binary=:all:", f"--target={partial}"]
        attempt(f"installing {requirement}", [sys.executable, "-m", "pip", "install", *flags, requirement])
        partial.rename(folder)
    return folder


def linked_with(folder: Path, pattern: str) -> list[str]:
    library = next(folder.glob(pattern), None)
    if not library:
        raise Unavailable(f"{folder} has no {pattern}")
    return [str(library), f"-Wl,-rpath,{library.parent}"]


def build(source_name: str, flags: list[str], home: Path = HOME) -> Path:
    """Compile a driver, unless that was done from the same sources and flags."""
    source = DRIVERS / source_name
    texts = [path.read_bytes() for path in (source, *sorted(DRIVERS.glob("*.hpp")))]
    program = home / f"{source.stem}-{digest(b''.join(texts) + ' '.join(flags).encode())}"
    if not program.exists():
        print(f"Building {source_name}", file=sys.stderr)
        home.mkdir(exist_ok=True)
        compiler = ["cc"] if source.suffix == ".c" else ["c++", "-std=c++17"]
        partial = program.with_suffix(".partial")
        attempt(f"building {source_name}", [*compiler, "-O2", source, "-o", partial, *flags])
        partial.rename(program)
    return program


def launcher(home: Path = HOME) -> Path:
    return build("measure.c", [], home)


def checker(home: Path = HOME) -> Path:
    return build("check.cpp", ASL, home)


def bonmin() -> Command:
    libraries = [f"-l{name}" for name in BONMIN_LIBRARIES]
    return [build("bonmin.cpp", ["-DHAVE_CSTDDEF", "-isystem", "/usr/include/coin", *libraries, *ASL])]


def scip() -> Command:
    return [build("scip.cpp", linked_with(wheel("pyscipopt"), "*.libs/libscip*"))]


def ipopt() -> Command:
    folder = wheel("casadi") / "casadi"
    headers = ["-isystem", str(folder / "include" / "coin-or")]
    return [build("ipopt.cpp", [*headers, *linked_with(folder, "libipopt.so"), *ASL])]


def uno() -> Command:
    library = build("uno.cpp", ["-shared", "-fPIC", *linked_with(wheel("unopy"), "unopy/unopy*.so"), *ASL])
    return [sys.executable, "-I", "-c", CALL_MAIN, library]


PEERS = {"bonmin": bonmin, "scip": scip, "ipopt": ipopt, "uno": uno}
