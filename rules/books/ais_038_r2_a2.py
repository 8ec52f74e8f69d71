"""AIS-038 (Revision 2) with Amendment 2, which adds Annexure IX-K on the pack and its charger."""

from rules.books.ais_038_r2_a1 import RULEBOOK as BEFORE
from rules.clauses import Clause, Confirmed, Reading, at_least
from rules.kinds.features import OneOf
from rules.kinds.reess.pack_design import Immersion, PackDesign
from rules.kinds.vehicle.charger_safety import ChargedFromOutside, ChargerSafety
from rules.kinds.vehicle.reess_installation import unless_approved
from rules.rulebook import Elsewhere

NOTHING_IN_PARALLEL = Reading(
    "The guard against circulating currents is for cells or strings in parallel.",
    "A pack with nothing in parallel needs none.",
)
BMS_MUST_ACT = Reading(
    "The protections of the BMS are verified during the tests of Annexure IX.",
    "A short circuit, overcharge, over-discharge or overcurrent that the BMS does not end may pass as a test,"
    " but fails this item.",
)
AT_C_3 = Reading(
    "The cells are cycled “at C/3”, which Amendment 4 turns into a minimum.",
    "Before that amendment, neither a slower nor a faster rate will do.",
)
STRICTLY_AVOIDED = Reading(
    "Joints in coolant lines inside the battery are “to be strictly avoided”.", "That is read as a ban."
)

PACK_DESIGN = PackDesign(
    title="Design and manufacture of the pack",
    clause="Annexure IX-K",
    features={
        "cell_date": OneOf("Annexure IX-K 1", ("plain",)),
        "cell_date_visible": Confirmed("Annexure IX-K 1"),
        "cells_certified": Confirmed("Annexure IX-K 2"),
        "cells_certified_by": OneOf("Annexure IX-K 2", ("nabl",)),
        "cell_cycles": at_least(5, "", "Annexure IX-K 3"),
        "cell_cycle_rate": OneOf("Annexure IX-K 3", ("c_3",)).read(AT_C_3),
        "cycle_data_kept": Confirmed("Annexure IX-K 3"),
        "pressure_relief": OneOf("Annexure IX-K 4", ("vent",)),
        "pressure_relieved": Confirmed("Annexure IX-K 4"),
        "coolant_joints": OneOf("Annexure IX-K 4", ("none",)).read(STRICTLY_AVOIDED),
        "cell_separation": OneOf("Annexure IX-K 6", ("spacing",)),
        "separation_sufficient": Confirmed("Annexure IX-K 6"),
        "fuse": Confirmed("Annexure IX-K 7"),
        "bms_processor": Confirmed("Annexure IX-K 9"),
        "bms_emc": Confirmed("Annexure IX-K 10"),
        "bms_over_voltage": Confirmed("Annexure IX-K 11"),
        "bms_overcharge": Confirmed("Annexure IX-K 11"),
        "bms_over_discharge": Confirmed("Annexure IX-K 11"),
        "bms_over_temperature": Confirmed("Annexure IX-K 11"),
        "bms_overcurrent": Confirmed("Annexure IX-K 11"),
        "bms_short_circuit": Confirmed("Annexure IX-K 11"),
        "traceability": Confirmed("Annexure IX-K 13"),
        "charger_traced": Confirmed("Annexure IX-K 13"),
        "regenerative_braking": Confirmed("Annexure IX-K 14"),
        "logging_standard": Confirmed("Annexure IX-K 15"),
        "rfid": Clause("Annexure IX-K 16"),
        "rfid_written": Confirmed("Annexure IX-K 16"),
    },
    by_cell_date={},
    paralleling=OneOf("Annexure IX-K 5", ("active", "fuses", "not_parallel")).read(NOTHING_IN_PARALLEL),
    paralleling_shown=Confirmed("Annexure IX-K 5"),
    immersion=Immersion(
        method=OneOf("Annexure IX-K 8", ("ipx7",)),
        procedure=Confirmed("Annexure IX-K 8"),
        soc=at_least(100, "%", "Annexure IX-K 8"),
        no_event=Clause("Annexure IX-K 8"),
    ),
    bms_acts=Clause("Annexure IX-K 11").read(BMS_MUST_ACT),
    must_end=("short_circuit", "overcharge", "over_discharge", "overcurrent"),
)

CHARGER_SAFETY = ChargerSafety(
    title="Safety functions of the charger",
    clause="Annexure IX-K 12",
    only_if=(ChargedFromOutside(Clause("Annexure IX-K 12")),),
    chargers=Clause("Annexure IX-K 12"),
    functions={
        "voltage_cut_off": Confirmed("Annexure IX-K 12 (a)"),
        "time_cut_off": Confirmed("Annexure IX-K 12 (b)"),
        "soft_start": Confirmed("Annexure IX-K 12 (c)"),
        "pre_charge": Confirmed("Annexure IX-K 12 (d)"),
        "supply_protection": Confirmed("Annexure IX-K 12 (e)"),
        "output_regulated": Confirmed("Annexure IX-K 12 (e)"),
        "earth_leakage": Confirmed("Annexure IX-K 12 (f)"),
        "communication": Confirmed("Annexure IX-K 12 (g)"),
    },
)

RULEBOOK = BEFORE.amended(
    id="ais-038-r2-a2",
    name="AIS-038 (Rev. 2), Amendment 2",
    title="AIS-038 (Revision 2) up to Amendment 2 of August 2022: categories M and N, India",
    notices=("Later amendments exist: 3 and 4. Each replaces Annexure IX-K, and is a rulebook of its own.",),
    change={"reess": {"deemed_approved_under": ()}},
    add={
        "reess": (PACK_DESIGN, CHARGER_SAFETY),
        # A REESS can be approved with no charger, or with another than this vehicle's.
        "vehicle": (*unless_approved((PACK_DESIGN,), Clause("5.2.1.1")), CHARGER_SAFETY),
    },
    elsewhere=(
        *BEFORE.elsewhere,
        Elsewhere("Annexure IX-K 0", "The test agency verifies the annexure item by item.", covered=True),
    ),
)
