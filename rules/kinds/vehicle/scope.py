"""Whether a text covers the vehicle at all, and whether its declared voltages agree with each other."""

from dataclasses import dataclass
from decimal import Decimal

from rules.characteristics.categories import Category
from rules.clauses import Clause, Limit, at_least, at_most
from rules.judge import Judge
from rules.kinds.contradictions import Contradiction
from rules.kinds.vehicle.buses import HighVoltage, declared_buses
from rules.numbers import show
from rules.requirement import Requirement
from rules.verdict import Status


@dataclass(frozen=True, kw_only=True)
class VehicleScope(Requirement):
    """`chassis_connected` is a Limit where the text itself caps the working voltage of such a bus."""

    key = "scope"

    covers: Clause
    categories: tuple[Category, ...]
    speed: Limit | None = None
    high_voltage: HighVoltage
    highest_dc: Limit
    highest_ac: Limit
    working_voltage: Clause
    chassis_connected: Clause
    contradictions: tuple[Contradiction, ...] = ()

    def check(self, judge: Judge) -> None:
        judge.vehicle.expect("category", self.categories, self.covers, Status.FAIL)
        if self.speed:
            judge.vehicle.criterion("max_speed_km_h", self.speed)
        voltages = [self._bus(bus) for bus in declared_buses(judge, self.covers)]
        self._reess(judge.reess, voltages)
        self._circuits(judge.vehicle, voltages)
        for contradiction in self.contradictions:
            contradiction.check(judge.reess)

    def _bus(self, bus: Judge) -> Decimal | None:
        kind = bus.need("kind", self.covers)
        bus.criterion("working_voltage_v", self.highest_ac if kind == "ac" else self.highest_dc)
        working_v: Decimal | None = bus.get("working_voltage_v")
        if working_v is None:
            return None
        if nominal_v := bus.get("nominal_voltage_v"):
            limit = at_most(working_v, "V", self.working_voltage.number)
            label = "Nominal voltage, against the working voltage"
            bus.compare(label, nominal_v, limit, Status.INVALID, name="nominal_voltage_v")
        if kind and bus.get("chassis_connected_low_voltage"):
            self._chassis_connected(bus, kind, working_v)
        return working_v

    def _chassis_connected(self, bus: Judge, kind: str, working_v: Decimal) -> None:
        """Two parts that are each at low voltage against the chassis are at most twice that apart."""
        if isinstance(self.chassis_connected, Limit):
            label, name = "Working voltage of a bus declared as exempt", "chassis_connected_low_voltage"
            bus.compare(label, working_v, self.chassis_connected, Status.INVALID, name=name)
            return
        threshold_v = (self.high_voltage.ac if kind == "ac" else self.high_voltage.dc).low
        assert threshold_v is not None
        if working_v > 2 * threshold_v:
            message = (
                f"A bus of {show(working_v, 'V')} cannot stay within {show(threshold_v, 'V')} of the chassis "
                "at every live part, as is declared."
            )
            bus.invalid(self.chassis_connected, message, "chassis_connected_low_voltage")

    def _circuits(self, vehicle: Judge, bus_voltages: list[Decimal | None]) -> None:
        """The information document states these, while the tests follow from the buses."""
        if not bus_voltages or None in bus_voltages:
            return
        highest = at_most(max(filter(None, bus_voltages)), "V", self.working_voltage.number)
        for name in ("ac_working_voltage_v", "dc_working_voltage_v"):
            if stated_v := getattr(vehicle.record, name):
                label = "Working voltage of a circuit, against the highest of a bus"
                vehicle.compare(label, stated_v, highest, Status.INVALID, name=name)

    def _reess(self, reess: Judge, bus_voltages: list[Decimal | None]) -> None:
        """A high voltage REESS feeds a bus of at least its own voltage, so none may be left undeclared."""
        reess_v = reess.need("working_voltage_v", self.highest_dc)
        if reess_v is None:
            return
        name = "working_voltage_v"
        reess.compare("Working voltage of the REESS", reess_v, self.highest_dc, Status.FAIL, name=name)
        reess_v = max(reess_v, reess.get("nominal_voltage_v") or reess_v)
        if bus_voltages and None not in bus_voltages and self.high_voltage.dc.allows(reess_v):
            reess.vehicle.compare(
                "Highest working voltage of a bus, against that of the REESS",
                max(filter(None, bus_voltages)),
                at_least(reess_v, "V", self.working_voltage.number),
                Status.INVALID,
                name="buses",
            )
