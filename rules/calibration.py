"""A test is valid only if each instrument that it names was in calibration on the day of the test."""

import datetime
from dataclasses import replace
from typing import Self

from pydantic import model_validator

from rules.clauses import Clause
from rules.fields import Date, Record, Text, entry
from rules.verdict import Finding, Outcome, Status


class Calibration(Record):
    """Both days are included."""

    certificate: Text | None = entry("Certificate")
    valid_from: Date | None = entry("Valid from")
    valid_until: Date | None = entry("Valid until")

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValueError("ends before it starts")
        return self

    def covers(self, day: datetime.date) -> bool | None:
        """None where it depends on a date that is not given."""
        if (self.valid_from and day < self.valid_from) or (self.valid_until and self.valid_until < day):
            return False
        return True if self.valid_from and self.valid_until else None


class Instrument(Record):
    name: Text | None = entry("Instrument")
    serial_number: Text | None = entry("Serial number")
    calibrations: list[Calibration] | None = entry("Calibrations")


class Run(Record):
    """When, on what and with what a requirement's test was done."""

    tested_on: Date | None = entry("Date of the test")
    sample: Text | None = entry("Sample")
    instruments: list[Instrument] | None = entry("Instruments")


def judge_calibration(outcome: Outcome, run: Run | None) -> None:
    """Add a finding for each instrument, under the requirement's own clause."""
    if run is None or not run.instruments:
        return
    clause, path = Clause(outcome.clause), f"runs.{outcome.key}"
    if run.tested_on is None:
        message = "Date of the test: not given, so the instruments' calibration cannot be checked."
        outcome.findings.append(Finding(Status.INCOMPLETE, clause, message, f"{path}.tested_on"))
        return
    findings = []
    for index, instrument in enumerate(run.instruments):
        status, what = _standing(instrument, run.tested_on)
        name = instrument.name or f"Instrument no. {index + 1}"
        if instrument.serial_number:
            message = f"{name}, serial number {instrument.serial_number}: {what}"
        else:
            message = f"{name}: {what}"
        findings.append(Finding(status, clause, message, f"{path}.instruments.{index}"))
    if any(finding.status is Status.INVALID for finding in findings):
        outcome.findings = [_set_aside(finding) for finding in outcome.findings]
    outcome.findings += findings


def _standing(instrument: Instrument, day: datetime.date) -> tuple[Status, str]:
    periods = instrument.calibrations
    if covering := next((each for each in periods or () if each.covers(day)), None):
        first, last = covering.valid_from, covering.valid_until
        if covering.certificate:
            return Status.PASS, f"calibrated from {first} to {last}, certificate {covering.certificate}."
        return Status.PASS, f"calibrated from {first} to {last}."
    if periods is None or any(each.covers(day) is None for each in periods):
        return Status.INCOMPLETE, "the dates of its calibration are not given."
    ended = [each.valid_until for each in periods if each.valid_until and each.valid_until < day]
    why = f"its calibration ended on {max(ended)}" if ended else "it had not been calibrated by then"
    return Status.INVALID, f"out of calibration on {day}, the day of the test; {why}."


def _set_aside(finding: Finding) -> Finding:
    """Any figure may be that instrument's, so none is held against a criterion. What was seen stands."""
    if not finding.criterion or finding.measured is None:
        return finding
    message = f"Not judged, since an instrument was out of calibration. As read: {finding.message}"
    return replace(finding, status=Status.INVALID, message=message)
