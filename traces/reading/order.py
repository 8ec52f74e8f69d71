"""Leaves out rows that have no time, and mends time that runs backwards."""

from typing import Literal

import numpy as np

from traces.errors import LogError
from traces.gaps import find_gaps
from traces.log import Flags, Floats, Indices, LogWarning

# Time that recovers within this many rows has slipped. Otherwise it has started again.
_SLIP_ROWS = 20
# A footer may have rows of figures, such as maxima, but not many.
_FOOTER_ROWS = 10


def counted(number: int, noun: Literal["row", "gap", "time"]) -> str:
    one, several = {
        "row": ("1 row", f"{number:,} rows"),
        "gap": ("1 gap", f"{number:,} gaps"),
        "time": ("1 time", f"{number:,} times"),
    }[noun]
    return one if number == 1 else several


def in_order(
    time_s: Floats, filled: Flags, warnings: list[LogWarning], restarts_s: list[float]
) -> tuple[Floats, Indices | None]:
    """Time that never falls, and the rows it belongs to (None for all). `filled` rows have a reading.

    The last moment before each restart of time is added to `restarts_s`.
    """
    timed = np.isfinite(time_s)
    rows = None
    if not timed.all():
        rows = np.flatnonzero(timed)
        _report_untimed(np.flatnonzero(filled & ~timed), rows, warnings)
        time_s = time_s[rows]
    if len(time_s) > _FOOTER_ROWS and time_s[0] >= 0 and np.isclose(time_s[-1], time_s[:-1].sum(), atol=0):
        warnings.append(LogWarning("rows_skipped", "The last row sums the rows above it, and is left out."))
        time_s, rows = time_s[:-1], (np.arange(len(time_s)) if rows is None else rows)[:-1]
    if len(time_s) < 2:
        raise LogError("Fewer than two rows have a time and a reading.")
    falls = np.flatnonzero(time_s[1:] < time_s[:-1])
    if len(falls):
        rows = np.arange(len(time_s)) if rows is None else rows
        if not (time_s[1:] > time_s[:-1]).any():
            warnings.append(
                LogWarning("time_backwards", "The newest row comes first; the rows are reversed.")
            )
            time_s, rows = time_s[::-1].copy(), rows[::-1]
        else:
            time_s, kept = _mended(time_s, falls, warnings, restarts_s)
            rows = rows[kept]
    if time_s[-1] == time_s[0]:
        raise LogError("Time stands still: every row has the same.")
    if gaps := find_gaps(time_s):
        start_s, end_s = max(gaps, key=lambda gap: gap[1] - gap[0])
        many, longest_s = counted(len(gaps), "gap"), end_s - start_s
        message = f"The log has {many}, the longest of {longest_s:,.6g} s from {start_s:,.9g} s."
        warnings.append(LogWarning("gap", message))
    return time_s, rows


def _report_untimed(lost: Indices, rows: Indices, warnings: list[LogWarning]) -> None:
    if not len(rows):
        raise LogError("No row has a time that can be read.")
    if len(lost) > max(_FOOTER_ROWS, len(rows) / 4):
        raise LogError(f"{counted(len(lost), 'row')} with readings have no time that can be read.")
    if len(lost):
        message = f"Left out for want of a time that can be read: {counted(len(lost), 'row')} with figures."
        warnings.append(LogWarning("rows_skipped", message))


def _mended(
    time_s: Floats, falls: Indices, warnings: list[LogWarning], restarts_s: list[float]
) -> tuple[Floats, Flags]:
    if len(falls) > min(max(10, len(time_s) / 5), 200_000):
        raise LogError(f"Time runs backwards {len(falls):,} times, so the rows are not in the order of time.")
    kept = np.ones(len(time_s), dtype=bool)
    shift_s = np.zeros(len(time_s))
    restarts = []
    for row in falls.tolist():
        if not kept[row]:
            continue
        ahead = time_s[row + 1 : row + 1 + _SLIP_ROWS] >= time_s[row]
        usual_s = float(np.median(np.abs(np.diff(time_s[max(row - 5, 0) : row + 7]))))
        if row and time_s[row - 1] <= time_s[row + 1] and not ahead[:2].any():
            kept[row] = False
        elif len(ahead) < 3 and not ahead.any():
            kept[row + 1 :] = False
        elif ahead.any() and (ahead.argmax() < 3 or time_s[row + 1] > 2 * usual_s):
            kept[row + 1 : row + 1 + ahead.argmax()] = False
        else:
            shift_s[row + 1] = time_s[row] - time_s[row + 1] + min(max(time_s[row + 1], 0), usual_s)
            restarts.append(row)
    mended_s = time_s + np.cumsum(shift_s)
    kept[kept] = mended_s[kept] >= np.maximum.accumulate(mended_s[kept])
    if restarts:
        restarts_s += mended_s[restarts].tolist()
        message = (
            f"Time starts again {counted(len(restarts), 'time')}, first after {mended_s[restarts[0]]:,.9g} s."
            " The runs are joined end to end, and how long lay between them is not known."
        )
        warnings.append(LogWarning("time_backwards", message))
    if not kept.all():
        near_s, lost = mended_s[max(int(kept.argmin()) - 1, 0)], counted(int((~kept).sum()), "row")
        message = f"Time runs backwards, first after {near_s:,.9g} s: {lost} left out."
        warnings.append(LogWarning("time_backwards", message))
    return mended_s[kept], kept
