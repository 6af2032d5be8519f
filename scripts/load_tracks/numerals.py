"""Numbers as programs and people write them. NaN stands for one that is missing or unreadable."""

import math
import re
import unicodedata
from typing import Any, Sequence

HANDFUL = 5
BLANKS = {"", "-", "--", "?", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"}
DECIMAL = r"\d+(?:\.\d*)?"
# Degrees, perhaps with minutes and seconds, and perhaps with a hemisphere before or after them.
ANGLE = re.compile(rf"([-+NSEW]?) *({DECIMAL}) *(?:[°O] *(?:({DECIMAL}) *['′’] *"
                   rf"(?:({DECIMAL}) *(?:\"|”|''|′′) *)?)?)?([-NSEW]?)")


def is_blank(value: Any) -> bool:
    return str(value).strip().lower() in BLANKS


def numbers(values: Sequence[Any]) -> list[float]:
    try:
        return list(map(float, values))
    except (OverflowError, TypeError, ValueError):
        return list(map(number, values))


def plain_number(value: Any) -> float:
    try:
        return float(value)
    except (OverflowError, TypeError, ValueError):
        return math.nan


def number(value: Any) -> float:
    """Also takes a decimal comma, a typographic or an accountant's minus, and angles."""
    if not isinstance(value, str):
        return math.nan if value is None else plain_number(value)
    text = unicodedata.normalize("NFKC", value).strip().replace("−", "-").replace(",", ".")
    text = re.sub(r"\A\((.*)\)\Z", r"-\1", text)
    angle = ANGLE.fullmatch(text.upper())
    if not angle:
        return plain_number(text)
    before, degrees, minutes, seconds, after = angle.groups("0")
    if (before and after) or float(minutes) >= 60 or float(seconds) >= 60:
        return math.nan
    size = float(degrees) + float(minutes) / 60 + float(seconds) / 3600
    return -size if before + after in ("-", "S", "W") else size


def is_few(count: int, total: int) -> bool:
    """Whether so many bad values are mishaps, rather than a sign that a column is misread."""
    return 2 * count < total and count <= max(HANDFUL, total / 10)
