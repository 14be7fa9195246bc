"""Line charts, cactus plots and bar charts as SVG."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

Point = tuple[float, float]

WIDTH, HEIGHT = 720, 440
LEFT, RIGHT, TOP, BOTTOM = 70, 690, 44, 385
# They stay apart for colour-blind readers too.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]


@dataclass(frozen=True)
class Axis:
    label: str
    logarithmic: bool = False

    def ticks(self, values: Sequence[float]) -> list[float]:
        """Round numbers that span the values; at least two."""
        if self.logarithmic:
            low = math.floor(math.log10(min(values, default=1)))
            high = math.ceil(math.log10(max(values, default=1)))
            return [10.0**power for power in range(low, max(high, low + 1) + 1)]
        top = max(values, default=0) or 1
        unit = 10.0 ** math.floor(math.log10(top / 8))
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor * 8 >= top)
        return [step * count for count in range(math.ceil(top / step) + 1)]

    def fraction(self, value: float, ticks: Sequence[float]) -> float:
        if self.logarithmic:
            return math.log(value / ticks[0]) / math.log(ticks[-1] / ticks[0])
        return value / ticks[-1]


def _text(x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{escape(text)}</text>'


def _line(points: Sequence[Point], colour: str, width: int = 1) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _picture(title: str, parts: Sequence[str]) -> str:
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        'font-family="sans-serif" font-size="13" role="img">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        _text(WIDTH / 2, 25, title, more=' font-size="16"'),
        *parts, "</svg>", ""])


def line_chart(title: str, x_axis: Axis, y_axis: Axis,
               series: Mapping[str, Sequence[Point]]) -> str:
    """One named line for each series. Values are positive on a logarithmic axis, else not < 0."""
    x_ticks = x_axis.ticks([x for points in series.values() for x, _ in points])
    y_ticks = y_axis.ticks([y for points in series.values() for _, y in points])

    def across(x: float) -> float:
        return LEFT + (RIGHT - LEFT) * x_axis.fraction(x, x_ticks)

    def down(y: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * y_axis.fraction(y, y_ticks)

    middle = (TOP + BOTTOM) / 2
    parts = [
        _text((LEFT + RIGHT) / 2, HEIGHT - 14, x_axis.label),
        _text(18, middle, y_axis.label, more=f' transform="rotate(-90 18 {middle})"'),
    ]
    for x in x_ticks:
        parts.append(_line([(across(x), TOP), (across(x), BOTTOM)], "#ddd"))
        parts.append(_text(across(x), BOTTOM + 18, f"{x:g}"))
    for y in y_ticks:
        parts.append(_line([(LEFT, down(y)), (RIGHT, down(y))], "#ddd"))
        parts.append(_text(LEFT - 6, down(y) + 4, f"{y:g}", "end"))
    for index, (name, points) in enumerate(series.items()):
        colour = COLOURS[index % len(COLOURS)]
        row = TOP + 18 * (index + 1)
        parts.append(_line([(across(x), down(y)) for x, y in points], colour, 2))
        parts.append(_line([(LEFT + 12, row - 4), (LEFT + 36, row - 4)], colour, 2))
        parts.append(_text(LEFT + 42, row, name, "start"))
    return _picture(title, parts)


def bar_chart(title: str, axis: Axis, values: Mapping[str, float]) -> str:
    """One named bar for each value, from top to bottom."""
    left = LEFT + 80
    ticks = axis.ticks(list(values.values()))

    def across(value: float) -> float:
        return left + (RIGHT - left) * axis.fraction(value, ticks)

    parts = [_text((left + RIGHT) / 2, HEIGHT - 14, axis.label)]
    for x in ticks:
        parts.append(_line([(across(x), TOP), (across(x), BOTTOM)], "#ddd"))
        parts.append(_text(across(x), BOTTOM + 18, f"{x:g}"))
    pitch = (BOTTOM - TOP) / len(values)
    for index, (name, value) in enumerate(values.items()):
        y = TOP + pitch * (index + 0.5)
        parts.append(_line([(left, y), (across(value), y)], COLOURS[0], round(0.7 * pitch)))
        parts.append(_text(left - 6, y + 4, name, "end"))
        parts.append(_text(across(value) + 4, y + 4, f"{value:,.0f}", "start"))
    return _picture(title, parts)


def cactus_plot(title: str, seconds: Mapping[str, Sequence[float]]) -> str:
    """From each tool's times on the tasks that it solved: how many it solves within a limit."""
    shortest = 0.001
    series = {
        f"{name} ({len(times)})": [(n, max(t, shortest)) for n, t in enumerate(sorted(times), 1)]
        for name, times in seconds.items()
    }
    return line_chart(title, Axis("tasks solved"), Axis("seconds a task", True), series)
