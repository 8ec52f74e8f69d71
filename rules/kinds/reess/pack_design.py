"""How the pack, its cells and its management system are designed and made, item by item."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from rules.clauses import Clause, Confirmed, Limit
from rules.fields import Confirmation, Count, NonNegative, Percent, Record, entry
from rules.judge import Judge
from rules.kinds.features import Features, OneOf, check_features, featured
from rules.kinds.reess.gas_management import rest_on
from rules.requirement import Requirement, confirmations
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier

_SEEN_TO_ACT = "Seen to act while the REESS was tested."


class ImmersionInputs(Record):
    method: Literal["ipx7", "iso_6469"] | None = entry(
        "Method", choices={"ipx7": "IPX7 of IEC 60529", "iso_6469": "ISO 6469-1:2019"}
    )
    procedure: Confirmation | None = entry("The method's procedure was followed")
    soc_percent: Percent | None = entry("SOC at the start", "%")
    fire: bool | None = entry("Fire")
    explosion: bool | None = entry("Explosion")


class PackDesignInputs(Record):
    cell_date: Literal["plain", "coded"] | None = entry(
        "Date of manufacture on the cells", choices={"plain": "month and year", "coded": "a code"}
    )
    cell_date_visible: Confirmation | None = entry("That date is clearly visible")
    cell_date_format: Confirmation | None = entry("It is written as mmyyyy")
    cell_date_records: Confirmation | None = entry("The cells' dates are kept on record for each pack")
    pack_date_printed: bool | None = entry("The date of manufacture is printed on the pack")
    cells_certified: Confirmation | None = entry("The cells are certified to IS 16893, Parts 2 and 3")
    cells_certified_by: Literal["nabl", "test_agency", "other"] | None = entry(
        "Who certified them",
        choices={
            "nabl": "a laboratory accredited by NABL",
            "test_agency": "a test agency notified under CMV Rule 126",
            "other": "another body",
        },
    )
    cell_cycles: Count | None = entry("Cycles that each cell goes through before assembly")
    cell_cycle_rate: Literal["slower", "c_3", "faster"] | None = entry(
        "Rate of those cycles", choices={"slower": "below C/3", "c_3": "C/3", "faster": "above C/3"}
    )
    cycle_data_kept: Confirmation | None = entry("The pack's manufacturer keeps the data of those cycles")
    cycle_data_analysed: Confirmation | None = entry("It analyses them as a check on incoming cells")
    pressure_relief: Literal["vent", "equivalent", "none"] | None = entry(
        "Pressure relief", choices={"vent": "a vent", "equivalent": "an equivalent method"}
    )
    pressure_relieved: Confirmation | None = entry("It keeps pressure down when one cell shorts inside")
    coolant_joints: Literal["none", "leak_proof", "other"] | None = entry(
        "Joints in coolant lines inside the pack",
        choices={"leak_proof": "leak proof", "other": "not leak proof"},
    )
    paralleling: Literal["active", "fuses", "other", "not_parallel", "none"] | None = entry(
        "Guard against circulating currents",
        choices={
            "active": "active paralleling circuits",
            "fuses": "fuses or bond wires",
            "other": "another technique",
            "not_parallel": "nothing is connected in parallel",
        },
    )
    paralleling_shown: Confirmation | None = entry(
        "The design bears that out", hint="Where there is a guard, it isolates a faulty cell or string."
    )
    cell_separation: Literal["spacing", "other", "none"] | None = entry(
        "Separation of the cells", choices={"other": "another technology"}
    )
    separation_sufficient: Confirmation | None = entry(
        "It suits the cells' shape and capacity, carries heat off, and contains a runaway"
    )
    fuse: Confirmation | None = entry("A fuse or circuit breaker backs up the BMS")
    immersion: ImmersionInputs | None = entry("Immersion in water")
    bms_processor: Confirmation | None = entry("The BMS is built on a microprocessor or microcontroller")
    bms_emc: Confirmation | None = entry("The BMS meets the EMC requirements of AIS-004, Part 3")
    bms_emc_level: Literal["esa", "vehicle"] | None = entry(
        "Where its EMC was tested", choices={"esa": "as a sub-assembly (ESA)", "vehicle": "in the vehicle"}
    )
    bms_over_voltage: Confirmation | None = entry("The BMS guards against over-voltage", hint=_SEEN_TO_ACT)
    bms_overcharge: Confirmation | None = entry("The BMS guards against overcharge", hint=_SEEN_TO_ACT)
    bms_over_discharge: Confirmation | None = entry(
        "The BMS guards against over-discharge", hint=_SEEN_TO_ACT
    )
    bms_over_temperature: Confirmation | None = entry(
        "The BMS guards against over-temperature", hint=_SEEN_TO_ACT
    )
    bms_overcurrent: Confirmation | None = entry("The BMS guards against overcurrent", hint=_SEEN_TO_ACT)
    bms_short_circuit: Confirmation | None = entry("The BMS guards against short circuit", hint=_SEEN_TO_ACT)
    traceability: Confirmation | None = entry(
        "Each pack has a traceability document",
        hint="Its cells and BMS, with serial or batch numbers, and its charge and discharge data.",
    )
    charger_traced: Confirmation | None = entry("That document covers the charger too")
    regenerative_braking: Confirmation | None = entry("The cells are protected in regenerative braking")
    logging_standard: Confirmation | None = entry("The BMS logs data as IS 17387 asks")
    logging: Confirmation | None = entry("The BMS logs the pack's critical parameters")
    logged_days: NonNegative | None = entry(
        "How long the latest data are kept", "days", hint="In the BMS or on a remote server."
    )
    rfid: bool | None = entry("The pack has an RFID tag")
    rfid_written: Confirmation | None = entry(
        "The BMS reads the tag, and keeps history, transactions and state of health written on it"
    )


@dataclass(frozen=True, kw_only=True)
class Immersion:
    method: OneOf
    procedure: Confirmed
    soc: Limit
    no_event: Clause

    def check(self, judge: Judge) -> None:
        judge.expect("method", self.method.allowed, self.method, Status.INVALID)
        judge.confirmed("procedure", self.procedure, Status.INVALID)
        judge.condition("soc_percent", self.soc)
        for event in ("fire", "explosion"):
            judge.expect(event, False, self.no_event, Status.FAIL)


@dataclass(frozen=True, kw_only=True)
class PackDesign(Requirement):
    """`by_cell_date` holds what each way of dating the cells asks for besides.

    With `unguarded`, a pack with no guard against circulating currents may rest on the other requirements.
    `must_end` names the tests that show, if they ran to their end point, that the BMS did not act.
    """

    key = "pack_design"
    inputs = PackDesignInputs

    features: Features
    by_cell_date: Mapping[str, Features]
    paralleling: OneOf
    paralleling_shown: Confirmed
    unguarded: Clause | None = None
    immersion: Immersion
    bms_acts: Clause
    must_end: tuple[str, ...]

    def check(self, judge: Judge) -> None:
        check_features(judge, {**self.features, **self.by_cell_date.get(judge.get("cell_date"), {})})
        if self.unguarded and judge.get("paralleling", self.paralleling) == "none":
            others = judge.evaluation.rulebook.parts["reess"].requirements
            rest_on(judge, (each.key for each in others if each.key != self.key), self.unguarded)
        else:
            check_features(
                judge, {"paralleling": self.paralleling, "paralleling_shown": self.paralleling_shown}
            )
        self.immersion.check(judge.at("immersion", named=True))
        self._bms_acted(judge)

    def _bms_acted(self, judge: Judge) -> None:
        evaluation = judge.evaluation
        for key in self.must_end:
            ended_by = getattr(evaluation.dossier.test(key), "ended_by", None)
            if ended_by in ("limit", "temperature_stable") and evaluation.outcome(key).applies:
                title = evaluation.requirements[key].title
                judge.failed(
                    self.bms_acts, f"{title}: the test ran to its end point, so the BMS did not act."
                )
        if getattr(evaluation.dossier.test("over_temperature"), "has_protection", None) is False:
            judge.failed(self.bms_acts, "The REESS was tested as one with no protection against overheating.")

    def example(self, dossier: Dossier) -> dict[str, Any]:
        tested = {"method": "ipx7", "soc_percent": 100, "fire": False, "explosion": False}
        inputs = {
            **featured(self.features, *self.by_cell_date.values()),
            **confirmations("paralleling_shown"),
            "paralleling": "not_parallel",
            "immersion": tested | confirmations("procedure"),
        }
        return {name: inputs[name] for name in self.inputs.model_fields if name in inputs}
