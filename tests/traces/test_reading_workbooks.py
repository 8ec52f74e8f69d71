import datetime
import io
import random
import zipfile
from collections import Counter

import numpy as np
import openpyxl
import pytest

from tests.fixtures.logfiles import cycle_records
from tests.fixtures.workbooks import (
    damaged_anywhere,
    damaged_inside,
    parts_of,
    with_entity,
    with_many_parts,
    zipped,
)
from traces import limits
from traces.errors import LogDoubt, LogError, LogTooLarge

RECORDS = cycle_records()
OVEN = [["Time (s)", "Oven (°C)"], *([n, 20 + n] for n in range(20))]
ARBIN = ["Date_Time", "Test_Time(s)", "Step_Index", "Cycle_Index", "Voltage(V)", "Current(A)"]


def workbook(stray_cell=None, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if stray_cell:
        sheet[stray_cell] = 1
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def arbin(records):
    return [ARBIN, *([r.clock, r.time_s, r.step, 1, r.voltage_v, r.current_a * 1.2345e-8] for r in records)]


def test_a_cyclers_records_are_joined_from_their_sheets_with_every_digit(read_text):
    cover = [["Channel", "Start"], [1, RECORDS[0].clock]]
    parts = {"Channel_1_1": arbin(RECORDS[:50]), "Channel_1_2": arbin(RECORDS[50:])}
    log = read_text(workbook(Info=cover, **parts, Statistics_1=arbin(RECORDS[::30])))
    assert (log.format, log.rows, log.warnings) == ("arbin", len(RECORDS), ())
    assert log.totals.discharged_ah * 1e8 == pytest.approx(2 * 1.2345)


def test_the_sheets_of_two_cells_are_asked_about(read_text):
    content = workbook(Channel_1=arbin(RECORDS), Channel_2=arbin(RECORDS[:50]))
    with pytest.raises(LogDoubt) as caught:
        read_text(content)
    assert caught.value.questions[0].choices == ("Channel_1", "Channel_2")
    assert read_text(content, sheet="Channel_2").rows == 50
    with pytest.raises(LogDoubt, match="Channel_3"):
        read_text(content, sheet="Channel_3")


@pytest.mark.parametrize(
    "time",
    [
        lambda r: r.clock,
        lambda r: r.clock.time(),
        lambda r: datetime.timedelta(seconds=r.time_s + 82800),
        lambda r: str(r.clock),
    ],
    ids=["date", "time of day", "duration past a day", "text"],
)
def test_a_spreadsheets_own_kinds_of_time_are_read(read_text, time):
    rows = [[None, time(r), "20,5" if r.number % 2 else 20.5] for r in RECORDS]
    log = read_text(workbook(Data=[[], [None, "Run 7"], [], [None, "Time", "Oven (°C)"], *rows]))
    assert log.time_s.tolist() == pytest.approx([r.time_s for r in RECORDS], abs=0.002)
    assert (set(log.one("temperature").values), log.warnings) == ({20.5}, ())


@pytest.mark.parametrize("limit", ["WORKBOOK_BYTES", "WORKBOOK_UNPACKED_BYTES", "WORKBOOK_SHEETS"])
def test_a_workbook_beyond_a_limit_is_refused(read_text, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(LogTooLarge, match="limit"):
        read_text(workbook(Data=OVEN))


def test_a_stray_cell_that_would_fill_the_memory_is_refused(read_text):
    with pytest.raises(LogTooLarge, match="row 1,048,576 and column 16,384"):
        read_text(workbook("XFD1048576", Data=OVEN))


@pytest.mark.parametrize("prefix", ["", "x:"])
def test_a_sheet_with_no_cell_references_is_measured_by_its_tags(read_text, prefix):
    wide_row = f"<{prefix}row>{f'<{prefix}c/>' * 10_000}</{prefix}row>"
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        archive.writestr("xl/worksheets/sheet1.xml", wide_row + f"<{prefix}row/>" * 4_000)
    with pytest.raises(LogTooLarge, match="row 4,001 and column 10,000"):
        read_text(content.getvalue())


def test_a_damaged_workbook_is_refused_by_name(read_text):
    content = workbook(Data=OVEN)
    with pytest.raises(LogError, match="damaged"):
        read_text(content[:1500] + bytes(300) + content[1800:])


def test_random_damage_ends_in_a_sound_log_or_a_named_cause(read_text):
    whole, chance, ends = workbook(Channel_1=arbin(RECORDS[:30])), random.Random(1), Counter()
    for damage in [damaged_inside] * 30 + [damaged_anywhere] * 10:
        try:
            log = read_text(damage(whole, chance))
        except LogError:
            ends["refused"] += 1
            continue
        ends["read"] += 1
        for channel in log.channels:
            assert (np.diff(channel.time_s) >= 0).all()
            assert np.isfinite(channel.present().values).all()
    assert ends.keys() == {"read", "refused"}


def test_a_workbook_cannot_quote_a_file_of_the_server(read_text, tmp_path):
    (tmp_path / "private").write_text("Oven")
    with pytest.raises(LogError, match="damaged"):
        read_text(with_entity(workbook(Log=OVEN), b"Oven", tmp_path / "private"))


def test_a_text_whose_point_may_group_thousands_is_asked_about_as_in_a_csv_file(read_text):
    rows = [["Zeit (s)", "Kraft (N)"], *([n, f"{n * 10:_}".replace("_", ".")] for n in range(200))]
    with pytest.raises(LogDoubt, match="000 may be a decimal mark or may group"):
        read_text(workbook(Log=rows))
    assert read_text(workbook(Log=rows), decimal_mark="comma").one("force").values[-1] == 1.99
    assert read_text(workbook(Log=rows), decimal_mark="point").one("force").values[-1] == 0.00199


def test_a_true_number_is_never_taken_to_be_grouped(read_text):
    rows = [["Time (s)", "Oven (°C)"], [0, 21.125], [1, "21,5"], [2, "1.000"], [3, 0]]
    oven = read_text(workbook(Log=rows), decimal_mark="comma").one("temperature")
    assert list(oven.values) == [21.125, 21.5, 1000, 0]


def test_a_cell_beyond_the_formats_last_column_is_refused_before_the_sheet_is_loaded(read_text):
    parts = parts_of(workbook(Log=OVEN))
    moved = {name: part.replace(b'r="B2"', b'r="XFE2"') for name, part in parts.items()}
    with pytest.raises(LogError, match="damaged: it has a cell in column 16,385"):
        read_text(zipped(moved))


def test_a_workbook_of_too_many_parts_is_refused(read_text):
    with pytest.raises(LogTooLarge, match="2,000 parts"):
        read_text(with_many_parts(workbook(Log=OVEN)))
