"""Dates that people enter."""

import datetime

from django.utils import timezone

# Some part of the world is always a day ahead, or behind.
_A_DAY = datetime.timedelta(days=1)


def is_future(day: datetime.date) -> bool:
    return day > timezone.localdate() + _A_DAY


def is_between_then_and_today(day: datetime.date, then: datetime.date) -> bool:
    return day >= then - _A_DAY and not is_future(day)
