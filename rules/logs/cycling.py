"""A cycler's logs: capacity and energy, the loss of charge at rest, and cycle life."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile
from statistics import median_low

from rules.clauses import Clause, Limit
from rules.exhibits import Axis, Cell, Column, Graph, Series, Table
from rules.judge import Judge
from rules.kinds.performance.capacity import Capacity
from rules.kinds.performance.capacity_by_temperature import CapacityByTemperature
from rules.kinds.performance.cycle_life import CycleLife
from rules.kinds.performance.discharges import Discharges
from rules.kinds.performance.losses import NoLoadLoss, StorageLoss
from rules.kinds.performance.rating import rated_capacity_ah
from rules.logs.supply import Place, Supply, between, bound, exact
from traces.queries import Query, Shown

_WITH_COURSES, _TOTALS = Query("cycling", {"courses": True}), Query("cycling", {"courses": False})
_OF_A_DISCHARGE = ("current_a", "ah", "wh", "duration_h", "charge_ah", "charge_wh", "charge_h")
# Currents this near are meant as the same rate. Whether one is near enough is for the check to say.
_ALIKE_SHARE = 0.15
# A discharge that ends with the log, this far above the voltage at which the others end, was cut short.
_CUT_SHARE = 0.02
_MOST_ROWS = 60


def capacity(test: Capacity, supply: Supply) -> None:
    judge, clause = supply.judge, Clause(test.discharges.data.number)
    due_a = _currents_due(judge, test.discharges)
    items = judge.each("discharges")
    place = supply.read(judge, clause, _WITH_COURSES if due_a else None, ("discharges", "ambient_c"))
    if place:
        found = _by_rate(place.shown["phases"], due_a)
        if not found:
            place.fault("It holds no discharge at any of the rates that are due.")
        typed = [each.get("rate") for each in items]
        marks = []
        for index, rate in enumerate([*typed, *(rate for rate in found if rate not in typed)]):
            if rate in found and (index >= len(items) or getattr(items[index].record, "log", None) is None):
                place.give_in(f"discharges.{index}", rate=rate)
                _give_discharge(place, f"discharges.{index}", found[rate], rate)
                marks.append((rate, place.shown["phases"][found[rate]]["span"]))
        ambient = [
            each for n in found.values() if (each := place.shown["phases"][n]["ambient_c"]) is not None
        ]
        place.give(ambient_c=max(ambient, key=lambda each: abs(each - median_low(ambient)), default=None))
        _show(place, marks)
    _each_discharge(supply, items, clause, due_a)


def capacity_by_temperature(test: CapacityByTemperature, supply: Supply) -> None:
    judge = supply.judge
    clause = Clause(test.discharges.data.number)
    _each_discharge(supply, judge.each("discharges"), clause, _currents_due(judge, test.discharges))


def _each_discharge(supply: Supply, items: list[Judge], clause: Clause, due_a: Mapping[str, float]) -> None:
    for item in items:
        place = supply.read(item, clause, _WITH_COURSES, _OF_A_DISCHARGE)
        if place is None:
            continue
        phases, rate = place.shown["phases"], item.get("rate")
        discharges = [n for n, phase in enumerate(phases) if phase["kind"] == "discharge"]
        index = discharges[0] if len(discharges) == 1 else _by_rate(phases, due_a).get(rate)
        if index is None:
            place.fault(f"Of its {len(discharges)} discharges, none is at the rate that is entered.")
            continue
        _give_discharge(place, "", index, rate or "Discharge")
        if "temperature_c" in item.specs:
            place.give(temperature_c=phases[index]["ambient_c"])
        _show(place, [("Discharge", phases[index]["span"])])


def _currents_due(judge: Judge, discharges: Discharges) -> dict[str, float]:
    capacity_ah = judge.reess.get("capacity_ah")
    limits = {rate: discharges.current(judge, rate, capacity_ah) for rate in (*discharges.rates, "max")}
    return {
        rate: (float(limit.low) + float(limit.high)) / 2
        for rate, limit in limits.items()
        if limit and limit.low and limit.high
    }


def _by_rate(phases: Sequence[Shown], due_a: Mapping[str, float]) -> dict[str, int]:
    """Each rate's discharge: the last of its first run, since a standard cycle at that rate may lead it."""
    found: dict[str, int] = {}
    last = None
    for index, phase in enumerate(phases):
        if phase["kind"] != "discharge" or not due_a:
            continue
        off = {rate: abs(phase["current_a"] / amps - 1) for rate, amps in due_a.items()}
        nearest = min(off.values())
        # The maximum current may be one of the C rates too.
        rates = [rate for rate in off if off[rate] == nearest <= _ALIKE_SHARE]
        rate = next((each for each in rates if each not in found), rates[0] if rates else None)
        if rate and (rate not in found or rate == last):
            found[rate], last = index, rate
        elif rate != last:
            last = None
    return found


def _give_discharge(place: Place, path: str, index: int, rate: str) -> None:
    phases = place.shown["phases"]
    discharge = phases[index]
    charges = list(takewhile(lambda phase: phase["kind"] == "charge", phases[index + 1 :]))
    _require_whole(place, [discharge, *charges[:1]])
    place.give_in(
        path,
        current_a=discharge["current_a"],
        ah=discharge["ah"],
        wh=discharge["wh"],
        duration_h=discharge["duration_s"] / 3600,
        cell_eodv_v=discharge["cells_v"] or None,
    )
    # A later charge, after a long rest, tops up for the next discharge.
    for charge in charges[:1]:
        place.give_in(
            path, charge_ah=charge["ah"], charge_wh=charge["wh"], charge_h=charge["duration_s"] / 3600
        )
    if "course" in discharge:
        rows = [row for phase in (discharge, *charges[:1]) for row in phase["course"]]
        place.give_in(path, trace=[[row[0] - discharge["span"][0], *row[1:]] for row in rows])
    elif "energy" in discharge and (rated_ah := _rating(place.judge)):
        points = [(exact(100 - 100 * ah / rated_ah), exact(wh)) for ah, wh in discharge["energy"]]
        axes = Axis("SOC, of the rated capacity", "%"), Axis("Energy discharged", "Wh")
        title = f"{place.judge.prefix}Energy by state of charge, as logged at {rate}"
        place.judge.exhibit(Graph(title, place.clause.number, *axes, [Series(rate, points)]))


def _rating(judge: Judge) -> float:
    """The capacity test cannot rest on the rating that it yields."""
    own = judge.outcome.key == Capacity.key
    return float((judge.reess.get("capacity_ah") if own else rated_capacity_ah(judge)) or 0)


def _require_whole(place: Place, phases: Iterable[Shown]) -> None:
    for phase in [each for each in phases if each["blind"]][:1]:
        place.fault(f"Readings are missing in the {phase['kind']} {between(phase['span'])}.")


def _show(place: Place, marks: Sequence[tuple[str, Sequence[float]]]) -> None:
    shown = place.shown
    place.graph("Current, as logged", Axis("Current", "A"), [shown["current"]], marks=marks)
    place.graph("Voltage, as logged", Axis("Voltage", "V"), [shown["voltage"]], marks=marks)
    if len(shown["phases"]) <= _MOST_ROWS:
        labels = {
            "Start": "h",
            "Length": "h",
            "Current": "A",
            "Charge": "Ah",
            "Energy": "Wh",
            "Mean power": "W",
        }
        columns = [Column("Step"), *(Column(*each) for each in labels.items())]
        title = f"{place.judge.prefix}Steps, as logged"
        place.judge.exhibit(
            Table(title, place.clause.number, columns, [_row(each) for each in shown["phases"]])
        )


def _row(phase: Shown) -> list[Cell]:
    hours, sign = phase["duration_s"] / 3600, 1 if phase["kind"] == "discharge" else -1
    power_w = sign * phase["wh"] / hours if hours else 0
    figures = phase["span"][0] / 3600, hours, sign * phase["current_a"], phase["ah"], phase["wh"], power_w
    return [phase["kind"].capitalize(), *(exact(each, 5) for each in figures)]


def cycle_life(test: CycleLife, supply: Supply) -> None:
    fields = ("capacities", "discharge_current_a", "charge_current_a", "initial_ah")
    place = supply.read(supply.judge, test.results, _TOTALS, fields)
    if place is None:
        return
    phases = place.shown["phases"]
    discharges = [each for each in phases if each["kind"] == "discharge"]
    if not discharges:
        place.fault("It holds no discharge.")
        return
    current_a = median_low(each["current_a"] for each in reversed(discharges[len(discharges) // 3 :]))
    cycles = [each for each in discharges if abs(each["current_a"] - current_a) <= _ALIKE_SHARE * current_a]
    empty_v = median_low(each["end_v"] for each in cycles)
    if cycles[-1]["at_end"] and cycles[-1]["end_v"] > (1 + _CUT_SHARE) * empty_v:
        cycles.pop()
    start_s = cycles[0]["span"][0]
    before = [each for each in discharges if each["span"][0] < start_s]
    charges = [each for each in phases if each["kind"] == "charge" and each["span"][0] > start_s]
    _require_whole(place, [cycles[0], cycles[-1]])
    place.give(
        capacities=[[number, each["ah"]] for number, each in enumerate(cycles, start=1)],
        discharge_current_a=current_a,
        charge_current_a=median_low(each["current_a"] for each in charges) if charges else None,
        initial_ah=before[-1]["ah"] if before else None,
        ambient_c=cycles[len(cycles) // 2]["ambient_c"],
    )
    _show(place, [("First cycle", cycles[0]["span"]), ("Last cycle", cycles[-1]["span"])])


def no_load_loss(test: NoLoadLoss, supply: Supply) -> None:
    judge = supply.judge
    for name in ("room", "hot"):
        fields = (
            "full",
            "adjustment",
            *(f"{rest}.{each}" for rest in test.rests for each in ("rest_h", "remaining")),
        )
        if place := supply.read(judge.at(name, named=True), test.results, _TOTALS, fields):
            _give_rests(place, test.rests)


def storage_loss(test: StorageLoss, supply: Supply) -> None:
    length = dict(test.conditions.items)["rest_h"]
    assert isinstance(length, Limit)
    fields = ("full", "adjustment", "remaining", "rest_h", "current_a")
    if place := supply.read(supply.judge, test.results, _TOTALS, fields):
        _give_rests(place, {"": length})


def _give_rests(place: Place, lengths: Mapping[str, Limit]) -> None:
    """`lengths` holds the rests that are due, shortest first, by the path of the record that takes each."""
    phases, least_s = place.shown["phases"], 3600 * bound(next(iter(lengths.values()))) / 2
    rests = [
        n
        for n, each in enumerate(phases[:-1])
        if each["rest_s"] >= least_s and phases[n + 1]["kind"] == "discharge"
    ]
    if not rests or len(rests) > len(lengths):
        place.fault(
            f"It holds {len(rests)} long rests that end in a discharge, where {len(lengths)} are due."
        )
        _show(place, [])
        return
    first = phases[rests[0]]
    if first["kind"] == "discharge":
        place.give_in("adjustment", ah=first["ah"], wh=first["wh"])
    # A full discharge starts from a charge, and a charge follows it.
    kinds = [each["kind"] for each in phases]
    fulls = [
        phases[n] for n in range(1, rests[0]) if kinds[n - 1 : n + 2] == ["charge", "discharge", "charge"]
    ]
    for full in fulls[-1:]:
        place.give_in("full", ah=full["ah"], wh=full["wh"])
    rests.sort(key=lambda n: phases[n]["rest_s"])
    names = list(lengths)
    if len(rests) < len(names) and 3600 * bound(lengths[names[-1]]) / 2 <= phases[rests[-1]]["rest_s"]:
        names = names[-len(rests) :]
    for name, index in zip(names, rests, strict=False):
        remaining = phases[index + 1]
        place.give_in(name, rest_h=phases[index]["rest_s"] / 3600)
        place.give_in(f"{name}.remaining", ah=remaining["ah"], wh=remaining["wh"])
        if "current_a" in place.judge.specs:
            place.give(current_a=remaining["current_a"])
    place.give(ambient_c=phases[rests[-1]]["rest_c"])
    _require_whole(place, [first, *fulls[-1:], *(phases[n + 1] for n in rests)])
    _show(place, [("Rest", phases[n]["rest"]) for n in rests])
