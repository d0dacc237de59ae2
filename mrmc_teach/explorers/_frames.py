"""Drawing an explorer at every setting that the built book offers, once for each source."""

import itertools
import json
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeAlias

from IPython.core.getipython import get_ipython
from matplotlib.figure import Figure

from .._content import digest, package_sources
from .._pictures import save_frame
from ._controls import Control

Draw: TypeAlias = Callable[..., tuple[Figure, str]]


def book_frames(
    name: str, draw: Draw, controls: dict[str, Control], folder: Path
) -> dict[str, Any]:
    settings = [
        dict(zip(controls, values, strict=True))
        for values in itertools.product(*(control._grid for control in controls.values()))
    ]
    # A frame can depend on any cell that ran before it, but never on prose.
    record = folder / f"{digest(repr((name, settings, _cells_run(), _toolchain())).encode())}.json"
    frames = _saved(record)
    if frames is None:
        frames = [save_frame(*draw(**setting), folder) for setting in settings]
        record.write_text(json.dumps(frames))
    return {
        "frames": frames,
        "start": settings.index({name: control.value for name, control in controls.items()}),
        "controls": [
            {
                "kind": control._kind,
                "label": control.label,
                "texts": [control._text(value) for value in control._grid],
                "start": control._grid.index(control.value),
            }
            for control in controls.values()
        ],
    }


def _saved(record: Path) -> list[dict[str, Any]] | None:
    try:
        frames = list(json.loads(record.read_text()))
    except (OSError, ValueError):
        return None
    return frames if all(record.with_name(frame["file"]).exists() for frame in frames) else None


def _cells_run() -> list[str]:
    shell = get_ipython()
    return list(shell.user_ns["In"]) if shell else []


@cache
def _toolchain() -> list[str]:
    libraries = [version(name) for name in ("numpy", "scipy", "pandas", "matplotlib")]
    return libraries + [digest(path.read_bytes()) for path in package_sources()]
