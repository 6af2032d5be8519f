"""Heat maps and scatter plots as self-contained SVG."""

import math
from collections.abc import Callable, Sequence
from html import escape

# Light to dark, so that the order survives grey-scale printing and colour blindness.
RAMP = ((255, 251, 217), (161, 218, 180), (65, 182, 196), (44, 110, 178), (28, 37, 110))
SERIES_COLOURS = ("#2c6eb2", "#d9720f")


def heat_map(title: str, rows: Sequence[str], columns: Sequence[str], column_caption: str,
             values: Sequence[Sequence[float]], show: Callable[[float], str],
             logarithmic: bool) -> str:
    left, top, cell_width, cell_height = 56, 36, 38, 22
    levels = [[math.log(value) if logarithmic else value for value in line] for line in values]
    low, high = min(min(line) for line in levels), max(max(line) for line in levels)
    bottom = top + cell_height * len(rows)
    parts = []
    for row, label in enumerate(rows):
        y = top + row * cell_height
        parts.append(_text(left / 2, y + 15, label))
        for column, value in enumerate(values[row]):
            x = left + column * cell_width
            shade = (levels[row][column] - low) / (high - low) if high > low else 0
            outline = f"M{x} {y}h{cell_width}v{cell_height}H{x}"
            parts.append(f'<path d="{outline}" fill="{_colour(shade)}"/>')
            parts.append(_text(x + cell_width / 2, y + 15, show(value),
                               ' fill="#fff"' if shade > 0.6 else ""))
    parts += [_text(left + (column + 0.5) * cell_width, bottom + 15, label)
              for column, label in enumerate(columns)]
    parts.append(_text(left + cell_width * len(columns) / 2, bottom + 34, column_caption))
    return _document(title, left + cell_width * len(columns) + 12, bottom + 46, parts)


def scatter_plot(title: str, x_caption: str, y_caption: str,
                 series: dict[str, list[tuple[float, float]]]) -> str:
    """Both axes are logarithmic, so all values must be positive."""
    left, right, top, bottom = 70, 580, 40, 340
    xs, ys = zip(*(point for points in series.values() for point in points))
    x_ticks, place_x = _log_axis(xs, left, right)
    y_ticks, place_y = _log_axis(ys, bottom, top)
    parts = []
    for tick in x_ticks:
        parts.append(f'<path d="M{place_x(tick)} {top}V{bottom}" stroke="#ddd"/>')
        parts.append(_text(place_x(tick), bottom + 16, f"{tick:,g}"))
    for tick in y_ticks:
        parts.append(f'<path d="M{left} {place_y(tick)}H{right}" stroke="#ddd"/>')
        parts.append(_text(left - 6, place_y(tick) + 4, f"{tick:,g}", ' text-anchor="end"'))
    for index, (name, points) in enumerate(series.items()):
        colour = SERIES_COLOURS[index]
        dots = "".join(f"M{x} {y}h.1"
                       for x, y in sorted({(place_x(x), place_y(y)) for x, y in points}))
        parts.append(f'<path d="{dots}" stroke="{colour}" stroke-width="3" stroke-linecap="round"'
                     ' opacity=".6"/>')
        parts.append(_text(left + 10, top + 18 + 16 * index, f"● {name}",
                           f' fill="{colour}" text-anchor="start"'))
    parts.append(_text((left + right) / 2, bottom + 36, x_caption))
    parts.append(_text(-(top + bottom) / 2, 18, y_caption, ' transform="rotate(-90)"'))
    return _document(title, right + 30, bottom + 48, parts)


def _log_axis(values: Sequence[float], start: int,
              end: int) -> tuple[list[float], Callable[[float], int]]:
    low, high = math.floor(math.log10(min(values))), math.floor(math.log10(max(values))) + 1
    return ([10.0**power for power in range(low, high + 1)],
            lambda value: round(start + (end - start) * (math.log10(value) - low) / (high - low)))


def _colour(shade: float) -> str:
    position = shade * (len(RAMP) - 1)
    index = min(int(position), len(RAMP) - 2)
    return "#" + "".join(f"{round(light + (dark - light) * (position - index)):02x}"
                         for light, dark in zip(RAMP[index], RAMP[index + 1]))


def _text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}"{attributes}>{escape(content)}</text>'


def _document(title: str, width: int, height: int, parts: list[str]) -> str:
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11"'
        ' text-anchor="middle">',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        _text(width / 2, 22, title, ' font-size="14" font-weight="bold"'),
        *parts,
        "</svg>\n"])
