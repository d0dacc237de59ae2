"""Make a homework notebook for each name on a class list, and the answer key."""

import argparse
from pathlib import Path

from .._validation import plural


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "names", metavar="LIST", type=Path, help="one name a line, or a CSV file with a name column"
    )
    add(
        "folder", metavar="DIR", nargs="?", type=Path, default=Path("mrmc-homework"),
        help="a new folder for the result (default: mrmc-homework)",
    )  # fmt: skip
    add("--seed", type=int, default=0, help="choose your own, and keep it secret (default: 0)")
    add("--encoding", help="of a list that is not Unicode")


def run(options: argparse.Namespace) -> int:
    from .._book.homework import make_homework  # nbformat is slow to import

    count = make_homework(options.names, options.folder, options.seed, options.encoding)
    print(
        f"Hand out the {plural(count, 'notebook')} in {options.folder / 'students'}. "
        f"Keep {options.folder / 'answer-key.csv'} to yourself."
    )
    return 0
