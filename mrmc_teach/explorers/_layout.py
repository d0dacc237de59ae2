"""Laying out an explorer's figure once, which halves the cost of a frame and stops it jittering."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox


class Layouts:
    def __init__(self) -> None:
        self._positions: dict[object, list[Bbox]] = {}

    def apply(self, figure: Figure) -> None:
        engine = figure.get_layout_engine()
        if engine is None:
            return
        shape = (*figure.get_size_inches(), *map(_room_needed, figure.axes))
        if shape not in self._positions:
            engine.execute(figure)
            self._positions[shape] = [ax.get_position(original=True) for ax in figure.axes]
        figure.set_layout_engine("none")
        for ax, position in zip(figure.axes, self._positions[shape], strict=True):
            ax.set_position(position)


def _room_needed(ax: Axes) -> tuple[int, ...]:
    """What can change the margins from one frame to the next."""
    ticks = ax.yaxis.get_major_formatter().format_ticks(list(ax.get_yticks()))
    longest = max((len(str(tick)) for tick in ticks), default=0)
    return longest, len(ax.get_title().splitlines()), len(ax.get_xlabel().splitlines())
