"""Recompute the shipped summaries from the raw files: `make summaries`."""

import json

from . import NAMES, load
from ._summary import FOLDER, summarise

if __name__ == "__main__":
    for name in NAMES:
        content = json.dumps(summarise(name, load(name)), separators=(",", ":"))
        (FOLDER / f"{name}.json").write_text(content + "\n", encoding="utf-8")
        print(f"Wrote the summary of {name}")
