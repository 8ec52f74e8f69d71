"""Dates as written, and the changes of a wall clock."""

import datetime
import re
from contextlib import suppress

import numpy as np

from traces.answers import DateOrder, Question
from traces.errors import LogDoubt
from traces.log import Floats, LogWarning

DAY_S = 86400
HOUR_S = 3600
_EPOCH = datetime.date(1970, 1, 1)
_MONTHS = ("jan", "feb", "mar|mär", "apr", "may|mai", "jun", "jul", "aug", "sep", "o[ck]t", "nov", "de[cz]")
_ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def _day_number(written: str, order: DateOrder) -> float:
    parts = re.findall(r"[0-9]+|[^\W\d]{3,}", re.sub(r"^(\d{4})(\d\d)(\d\d)", r"\1-\2-\3", written))
    with suppress(ValueError, StopIteration, IndexError):
        if name := next((part for part in parts if not part.isdigit()), None):
            month = next(n for n, start in enumerate(_MONTHS, start=1) if re.match(start, name.casefold()))
            day, year = (int(part) for part in parts if part != name)
        else:
            fields = dict(zip("ymd" if len(parts[0]) == 4 else order, map(int, parts), strict=True))
            year, month, day = fields["y"], fields["m"], fields["d"]
        return (datetime.date(year + 2000 * (year < 100), month, day) - _EPOCH).days
    return np.nan


def date_readings(days: Floats, written: list[str], seconds: Floats) -> dict[DateOrder, Floats]:
    """Seconds since 1970 under each order of day, month and year that reads the most dates, and differs."""
    tables = {order: np.array([*(_day_number(date, order) for date in written), np.nan]) for order in _ORDERS}
    fewest = min(np.isnan(table).sum() for table in tables.values())
    positions = np.nan_to_num(days, nan=len(written)).astype(np.intp)
    distinct: dict[bytes, DateOrder] = {}
    for order, table in tables.items():
        if np.isnan(table).sum() == fewest:
            distinct.setdefault((table - np.fmin.reduce(table)).tobytes(), order)
    return {order: tables[order][positions] * DAY_S + seconds for order in distinct.values()}


def read_dates(
    days: Floats, written: list[str], seconds: Floats, order: DateOrder | None, warnings: list[LogWarning]
) -> Floats:
    """Seconds since 1970. Where 05/06 may be May or June, only an unbroken run of the log decides."""
    readings = date_readings(days, written, seconds)
    if len(readings) == 1:
        return next(iter(readings.values()))
    if order in readings:
        return readings[order]
    unbroken = [o for o, clock_s in readings.items() if not (np.abs(np.diff(clock_s)) > DAY_S / 2).any()]
    dates = " and ".join(date.strip() for date in written[:2])
    if len(unbroken) == 1:
        message = (
            f"The dates {dates} are read {_ORDERS[unbroken[0]]}; in any other order the log has a break."
        )
        warnings.append(LogWarning("date_order_inferred", message))
        return readings[unbroken[0]]
    question = Question(
        field="date_order", text="In which order are day, month and year?", choices=(*readings,)
    )
    raise LogDoubt(f"The dates {dates} can be read {' or '.join(_ORDERS[o] for o in readings)}.", [question])


def without_clock_changes(clock_s: Floats, warnings: list[LogWarning]) -> Floats:
    """Takes out the hour that summer time adds or repeats, in the small hours of a Sunday in its season."""
    interval_s = np.diff(clock_s)
    for row in np.flatnonzero(np.abs(interval_s) > HOUR_S / 2)[:1000]:
        usual_s = np.median(np.abs(interval_s[max(row - 5, 0) : row + 6]))
        shift_s = np.copysign(HOUR_S, interval_s[row])
        if not (usual_s < HOUR_S / 2 and 0 <= interval_s[row] - shift_s <= 2 * usual_s + 1):
            continue
        day, second = divmod(clock_s[row] + 1, DAY_S)
        if not 0 < day < 100_000:
            continue
        date = _EPOCH + datetime.timedelta(days=day)
        if date.weekday() == 6 and date.month in (3, 4, 9, 10, 11) and second <= 5 * HOUR_S:
            clock_s = np.append(clock_s[: row + 1], clock_s[row + 1 :] - shift_s)
            way = "forward" if shift_s > 0 else "back"
            message = f"The clock goes {way} an hour on {date}. That is taken as summer time, and undone."
            warnings.append(LogWarning("clock_change", message))
    return clock_s
