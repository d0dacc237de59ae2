"""Figures with controls: ipywidgets in a notebook, and pre-drawn frames in the built book.

Examples
--------
>>> from mrmc_teach import plots
>>> @explorer(slope=Slider("Slope", 0, 2, step=0.1, value=1, book=5))
... def line(slope):
...     figure, ax = plots.panels()
...     ax.plot([0, 1], [0, slope])
...     return figure, f"The line rises by {slope:g}."
>>> line.readout(slope=1.5)
'The line rises by 1.5.'
"""

from ._controls import Choice, Slider, Toggle
from ._explorer import Explorer, explorer

__all__ = ["Choice", "Explorer", "Slider", "Toggle", "explorer"]
