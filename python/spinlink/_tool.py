"""Starts the tool, and turns its exit code into a result or an exception."""

import os
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from ._result import Result, load
from ._toml import flatten, literal

Settings: TypeAlias = Mapping[str, Any]
Scenario: TypeAlias = "str | os.PathLike[str] | Settings"

_WRONG_INPUT = 2
_NO_ANSWER = 3


class SpinLinkError(Exception):
    """The tool is missing, or it failed."""


class InputError(SpinLinkError, ValueError):
    """The scenario or an option is wrong."""


class UnsolvableError(SpinLinkError):
    """The input is valid, but has no trustworthy answer. `partial` holds whatever was computed."""

    def __init__(self, message: str, partial: Result | None = None) -> None:
        super().__init__(message)
        self.partial = partial


class SpinLinkWarning(UserWarning):
    """A reason to doubt a result."""


def run(command: str, scenario: Scenario, overrides: Settings | None, options: Sequence[str]) -> Result:
    """Runs one command with its result going to a temporary HDF5 file, and reads that."""
    with tempfile.TemporaryDirectory(prefix="spinlink-") as folder:
        output = Path(folder, "result.h5")
        arguments = [_executable(), command, _scenario_file(scenario, folder), "--out", str(output), *options]
        for key, value in flatten(overrides or {}):
            arguments += ["--set", f"{key}={'' if value is None else literal(value)}"]
        process = subprocess.run(
            arguments, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8",
            errors="replace", check=False)
        result = load(output) if output.exists() else None

    for warning in result.warnings if result is not None else []:
        warnings.warn(warning, SpinLinkWarning, stacklevel=3)
    if process.returncode == 0 and result is not None:
        return result

    message = ("\n" + process.stderr).partition("\nerror: ")[2].strip()
    if process.returncode == _WRONG_INPUT:
        raise InputError(message)
    if process.returncode == _NO_ANSWER:
        raise UnsolvableError(message, result)
    raise SpinLinkError(f"spinlink ended with code {process.returncode} and no result: {process.stderr.strip()}")


def _executable() -> str:
    name = os.environ.get("SPINLINK") or "spinlink"
    found = shutil.which(name)
    if found is None:
        raise SpinLinkError(f"{name} was not found; put the spinlink tool on PATH, or set SPINLINK to its path")
    return found


def _scenario_file(scenario: Scenario, folder: str) -> str:
    if not isinstance(scenario, Mapping):
        return os.path.abspath(scenario)
    path = Path(folder, "scenario.toml")
    path.write_text("".join(f"{key} = {literal(value)}\n" for key, value in flatten(scenario) if value is not None), "utf-8")
    return str(path)
