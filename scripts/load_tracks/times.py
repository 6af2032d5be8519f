"""Times in their usual spellings, as seconds since 1970.

A column is read as a whole, since one date such as 25/04/2024 tells how to read all the others.
"""

import calendar
import functools
import math
import re
from datetime import date, datetime, timedelta, timezone
from typing import Any, Iterable, Optional, Sequence

from .numerals import is_blank, number, plain_number
from .source import BadFile, Hints, Source, quoted

EPOCH = datetime(1970, 1, 1)
DAY = 86400
DATE_ORDERS = ("dmy", "mdy", "ymd")
PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
TIME_UNITS = (*PER_SECOND, "days")
# Spreadsheets keep a date as the number of days since this one.
SPREADSHEET_EPOCH = datetime(1899, 12, 30)
MONTHS = {name.upper(): month for names in (calendar.month_abbr, calendar.month_name)
          for month, name in enumerate(names) if name} | {"SEPT": 9}
SPELLED = re.compile(r"""
    (?P<date>.{5,40}?)
    (?: (?:T|_|,?\ (?:AT\ )?)
        (?P<hour>\d\d?) :? (?P<minute>\d\d) (?: :? (?P<second>\d\d(?:[.,]\d+)?) )?
        (?: \ ? (?P<half>[AP]) \.?M\.? )?
        \ ? (?: (?P<utc>Z|UTC|GMT) | (?P<local>[A-Z]{2,4}T) )?
        \ ? (?: (?P<sign>[-+]) (?P<hours>\d\d?) :? (?P<minutes>\d\d)? (?:\ [A-Z]{3,5})? )?
    )?""", re.VERBOSE)
# C and Java write the year last, after the clock and the zone.
YEAR_LAST = re.compile(r"([A-Z]{3} [A-Z]{3} \d\d?) (\d\d:.{5,20}) (\d{4})")


class AmbiguousTimes(BadFile):
    """The times can be read in several ways, and the message names the option that decides."""


def read_times(values: Sequence[Any], source: Source) -> list[float]:
    """NaN stands for a time that is missing or unreadable."""
    moments: list[Any] = list(map(iso_moment, values))
    others = {place: normalized(values[place]) for place, moment in enumerate(moments)
              if moment is None and not is_blank(values[place])}
    counts = {place: count for place, text in others.items()
              if math.isfinite(count := number(text))}
    for place, moment in zip(counts, counted_moments(list(counts.values()), source)):
        moments[place] = moment
    spelled = {place: found for place, text in others.items()
               if place not in counts and (found := SPELLED.fullmatch(text))}
    order = date_order_of((others[place] for place in spelled), source.hints)
    for place, found in spelled.items():
        moments[place] = spelled_moment(date_of(found["date"], order), found, source.hints)
    return seconds_of(moments, source)


def normalized(value: Any) -> str:
    text = " ".join(str(value).upper().split())
    found = YEAR_LAST.fullmatch(text)
    return f"{found[1]} {found[3]} {found[2]}" if found else text


def iso_moment(value: Any) -> Optional[datetime]:
    try:
        # Python would take a count such as 1701010100000 for a date, and some hour of it.
        if value[4] == "-" or (value[8] in "T " and value[:2] in ("19", "20")):
            return datetime.fromisoformat(value)
    except (LookupError, TypeError, ValueError):
        pass
    return None


def seconds_of(moments: list[Any], source: Source) -> list[float]:
    """Each moment is None, a number of seconds, or a datetime with or without a zone."""
    zone = source.hints.time_zone
    times: list[float] = []
    for moment in moments:
        if not isinstance(moment, datetime):
            times.append(math.nan if moment is None else moment)
        elif moment.tzinfo:
            times.append(moment.timestamp())
        elif zone is None:
            source.note("has times without a zone, which were read as UTC; if that is wrong, "
                        "give --replace and --time-zone")
            times.append((moment - EPOCH).total_seconds())
        else:
            # When the clocks go back, an hour comes twice. The time before tells which is meant.
            first, second = (moment.replace(tzinfo=zone, fold=fold).timestamp() for fold in (0, 1))
            again = times and abs(second - times[-1]) < abs(first - times[-1])
            times.append(second if again else first)
    return times


def counted_moments(counts: list[float], source: Source) -> list[Any]:
    """Numbers, whose unit is the one that puts their median between 1973 and 2103."""
    if not counts:
        return []
    median = sorted(counts)[len(counts) // 2]
    unit = source.hints.time_unit or next(
        (unit for unit, scale in PER_SECOND.items() if 1e8 <= median / scale < 4.2e9), None)
    if unit in PER_SECOND:
        return [count / PER_SECOND[unit] for count in counts]
    if unit == "days":
        return [SPREADSHEET_EPOCH + timedelta(seconds=round(count * DAY, 3))
                if 0 < count < 1e6 else None for count in counts]
    if 1.97e13 < median < 2.1e13:
        return [iso_moment(f"{count // 10**6:.0f}T{count % 10**6:06.0f}") for count in counts]
    raise AmbiguousTimes(f"the time {median:.15g} is no count from 1970; give --time-unit s or ms "
                         "for elapsed time, or --time-unit days for a spreadsheet's dates")


def date_order_of(values: Iterable[Any], hints: Hints) -> str:
    """The order of day, month and year that makes sense of the most dates among these times."""
    if hints.date_order:
        return hints.date_order
    texts = (normalized(value) for value in values if not iso_moment(value))
    dates = dict.fromkeys(found["date"] for text in texts
                          if math.isnan(plain_number(text.replace(",", ".")))
                          and (found := SPELLED.fullmatch(text)))
    readings = {order: {text: date_of(text, order) for text in dates} for order in DATE_ORDERS}
    scores = {order: sum(map(bool, reading.values())) for order, reading in readings.items()}
    orders = [order for order in DATE_ORDERS if scores[order] == max(scores.values())]
    # Where dates are written with points, the day comes first, as it does among the orders.
    for text in dates:
        days = {readings[order][text] for order in orders}
        if len(days) > 1 and "." not in text:
            choices = " or ".join(sorted(str(day) for day in days if day))
            raise AmbiguousTimes(f"the date {quoted(text)} could be {choices}; "
                                 "give --date-order dmy, mdy or ymd")
    return orders[0]


@functools.lru_cache(maxsize=1024)
def date_of(text: str, order: str) -> Optional[date]:
    """The order counts only as far as a month's name or a leading year leaves it open."""
    words = re.findall(r"\d+|[A-Z]+", re.sub(
        r"\A(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*|(?<=\d)(ST|ND|RD|TH)\b", "", text))
    if re.fullmatch(r"\d{5}", text):
        return (SPREADSHEET_EPOCH + timedelta(days=int(text))).date()
    if re.fullmatch(r"\d{6}|(19|20)\d{6}", text):
        words = [text[:-4], text[-4:-2], text[-2:]]
    if len(words) != 3:
        return None
    if words[0] in MONTHS:
        order = "mdy"
    elif len(words[0]) == 4:
        order = "ymd"
    elif words[1] in MONTHS:
        order = "dmy"
    year, month, day = (words[order.index(part)] for part in "ymd")
    try:
        century = {4: 0, 2: 2000 if int(year) < 70 else 1900}[len(year)]
        return date(century + int(year), MONTHS.get(month) or int(month), int(day))
    except (KeyError, OverflowError, ValueError):
        return None


def spelled_moment(day: Optional[date], found: re.Match[str], hints: Hints) -> Optional[datetime]:
    """The clock is added to the date, so 24:00:00 and a leap second run over into the next."""
    # An abbreviation such as CST stands for several zones.
    if found["local"] and not (found["sign"] or hints.time_zone):
        return None
    hour, minute = int(found["hour"] or 0), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    if day is None or hour > (12 if found["half"] else 24) or minute > 59 or second >= 61:
        return None
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "P")
    offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
    try:
        zone = timezone(-offset if found["sign"] == "-" else offset)
        return datetime(day.year, day.month, day.day,
                        tzinfo=zone if found["utc"] or found["sign"] else None) + timedelta(
                            hours=hour, minutes=minute, seconds=second)
    except (OverflowError, ValueError):
        return None
