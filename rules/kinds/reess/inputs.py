"""The fields that the safety tests share: how a test starts, and what it showed.

A test's own record derives from `Start`, and its inputs from `Results` and that record, in this order,
so that its own fields stand between the two.
"""

from typing import Literal, TypeAlias

from rules.fields import Celsius, Confirmation, NonNegative, Percent, Positive, Record, entry
from rules.kinds.isolation_reading import IsolationReading

Device: TypeAlias = Literal["complete", "subsystem", "vehicle"]


class Start(Record):
    tested_device: Device | None = entry(
        "Tested device",
        choices={
            "complete": "the complete REESS",
            "subsystem": "a subsystem",
            "vehicle": "a complete vehicle",
        },
    )
    subsystem_representative: Confirmation | None = entry(
        "The subsystem stands for the complete REESS", hint="The manufacturer has shown that it is as safe."
    )
    device_nominal_voltage_v: Positive | None = entry("Nominal voltage of the subsystem", "V")
    modified: bool | None = entry("The device was modified for the test")
    modification_harmless: Confirmation | None = entry(
        "The modification is accepted, and cannot sway the result"
    )
    at_manufacturer_request: bool | None = entry(
        "The manufacturer asked to depart from the usual conditions",
        hint="Needed to go past a stated range, where the text allows that.",
    )
    ambient_c: Celsius | None = entry("Ambient temperature", "degC")
    soc_adjustment_c: Celsius | None = entry("Temperature while the SOC was adjusted", "degC")
    charged_to_highest_soc: bool | None = entry("Charged by the normal procedure that gives the highest SOC")
    soc_percent: Percent | None = entry("SOC at the start", "%", hint="On the scale that the text uses.")
    protection_operational: bool | None = entry("Protection devices were operational")


class Observed(Record):
    leakage: bool | None = entry("Electrolyte leakage", hint="By eye, with nothing taken apart.")
    rupture: bool | None = entry("Rupture")
    venting: bool | None = entry("Venting")
    fire: bool | None = entry("Fire")
    explosion: bool | None = entry("Explosion")


class Results(Record):
    standard_cycle: Literal["done", "inhibited", "omitted"] | None = entry(
        "Standard cycle afterwards",
        hint="At the manufacturer's rates, or else the text's. After over-discharge, charge first.",
        choices={"inhibited": "inhibited by the device"},
    )
    two_standard_cycles: bool | None = entry("The capacity was evaluated over two such cycles")
    cycle_c: Celsius | None = entry("Ambient temperature of that cycle", "degC")
    cycle_rest_min: NonNegative | None = entry("Rest after its discharge", "min")
    observation_h: NonNegative | None = entry("Observation period", "h")
    observed: Observed | None = entry("Seen during the test")
    isolation: IsolationReading | None = entry("Isolation afterwards")
    ipxxb: bool | None = entry("IPXXB shown afterwards, in place of isolation")
    conclusion: Confirmation | None = entry(
        "The technical service's own conclusion is that the test was passed",
        hint="Homologa holds no criteria for this test.",
    )
