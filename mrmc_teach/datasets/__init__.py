"""Real reader studies.

Their ratings belong to the people who ran them, so the package ships only summaries. `summary`
works offline; `load` gives the ratings themselves, downloading them once.
"""

from ._catalogue import NAMES
from ._raw import load
from ._summary import Summary, summary

__all__ = ["NAMES", "Summary", "load", "summary"]
