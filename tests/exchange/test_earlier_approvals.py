import collections
import csv
import datetime
import io
import random
import threading

import openpyxl
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from approval.exchange.earlier.rows import Table, template_response
from approval.exchange.earlier.services import earlier_approval_end, earlier_approvals_enter
from approval.exchange.faults import Faulty
from approval.models import Approval
from dossiers.models import Counter
from tests.fixtures.workbooks import damaged_anywhere, damaged_inside, with_entity, with_many_parts
from web.errors import NotAllowed
from web.text import unstorable

HEADER = "Number,Subject,Holder,Type,Granted,Status,Last decision,Rulebook\n"
TABLE = (
    HEADER + 'E4*100R02/00*2492*01,REESS,"Müller, Söhne",Pack 1,2019-03-04,granted,2021-01-05,\n'
    "e4 100R-010007,vehicle,Example Motors,Car,14.02.2012,Withdrawn,2015-06-01,\n"
)


@pytest.fixture
def enter(cast):
    def enter(content, *, by=cast.officer, authority=cast.authority, preview=False, **reading):
        table = Table(content.encode() if isinstance(content, str) else content, **reading)
        return earlier_approvals_enter(by=by, authority=authority, table=table, preview=preview)

    return enter


def faults_of(enter, content, **options):
    with pytest.raises(Faulty) as raised:
        enter(content, **options)
    return dict(raised.value.faults)


def test_they_appear_in_the_register_and_numbering_carries_on_after_them(enter, journey, client):
    assert enter(TABLE, preview=True).next_sequences == {"E4*100R": 2493}
    assert not Approval.objects.exists()
    assert not Counter.objects.exists()
    enter(TABLE)
    assert "Müller, Söhne" in client.get("/register/?q=muller").text
    assert "UN R100.01" in client.get(Approval.objects.get(sequence=7).get_absolute_url()).text
    assert journey("grant").decision.number == "E4*100R02/00*2493*00"
    assert enter(HEADER + "E4 100R-020009,REESS,A,B,2019-03-04,granted\n").next_sequences == {"E4*100R": 2494}


def test_every_fault_is_named_by_row_and_column_and_nothing_is_entered(enter, journey):
    journey("grant")
    faults = faults_of(
        enter,
        TABLE + "E1*100R02/00*0001*00,REESS,A,B,2019-03-04,granted\n"
        "E4*100R02/00*2492*02,bus,,B,01/02/2019,granted\n"
        "E4*100R02/00*0001*00,REESS,A,B,2999-01-01,withdrawn\n"
        "E4*100R02/00*0005*00,REESS,A,B,2019-03-04,granted,,,slipped\n",
    )
    expected = {
        "row 4, column A": "another party",
        "row 5, column A": "also in row 2",
        "row 5, column B": "REESS, vehicle",
        "row 5, column C": "not given",
        "row 5, column E": "cannot be told apart",
        "row 6, column A": "already holds",
        "row 6, column E": "future",
        "row 6, column F": "Last decision",
        "row 7, column I": "no heading",
    }
    assert faults.keys() == expected.keys()
    assert all(cause in faults[place] for place, cause in expected.items())
    assert Approval.objects.count() == 1


def test_a_table_is_read_as_people_save_it(enter, open_workbook):
    saved = "Our approvals\r\n\r\nSTATUS; number ;Remark;Subject;Holder;Type;Granted\r\n"
    saved += "granted;E4 100R-020009;x;reess;Müller;B;01/02/2019\r\n;;;\r\n"
    assert "encoding cannot be told" in faults_of(enter, saved.encode("cp1252"))[""]
    template = open_workbook(template_response().getvalue())
    template.book.active.append(
        ["E4 100R-020009", "REESS", "Müller", "B", datetime.date(2019, 2, 1), "granted"]
    )
    for content in (saved.encode("cp1252"), saved.replace(";", "\t").encode("utf-16"), template.saved()):
        [approval] = enter(content, preview=True, encoding="cp1252", dates="day_first").approvals
        assert (approval.holder, approval.granted_on) == ("Müller", datetime.date(2019, 2, 1))


def test_only_an_authoritys_signatory_enters_them_and_an_agency_its_own(enter, cast):
    for by, authority in ((cast.engineer, cast.authority), (cast.signer, cast.service)):
        with pytest.raises(NotAllowed):
            enter(TABLE, by=by, authority=authority)
    agency = {"by": cast.agency_officer, "authority": cast.agency}
    assert len(faults_of(enter, TABLE + "XYZ-TAC-0001-00,REESS,A,B,2019-03-04,granted\n", **agency)) == 3
    entered = enter(HEADER + "eta tac 41,REESS,A,B,2021-03-04,granted,,ais-038-r2\n", **agency)
    assert (entered.approvals[0].number, entered.next_sequences) == ("ETA-TAC-0041-00", {"ETA": 42})


def test_a_vehicle_can_cite_one_and_is_told_when_it_is_withdrawn(enter, journey, cast, run_jobs):
    enter(TABLE)
    citing = {"tests.reess.approval.number": "E4 100RES-022492"}
    vehicle = journey("apply", "vehicle", changes=citing).dossier
    earlier_approval_end(
        by=cast.officer,
        authority=cast.authority,
        number="E4 100R-022492",
        ending="withdrawn",
        reason="Unsafe",
    )
    run_jobs()
    assert vehicle.events.filter(verb="citation_lapsed").exists()
    with pytest.raises(ValidationError, match="no longer stands"):
        journey("describe", "vehicle", changes=citing)


def test_the_api_previews_and_enters_once(cast, api):
    def post(**fields):
        fields |= {"file": SimpleUploadedFile("a.csv", TABLE.encode()), "authority": cast.authority.pk}
        return api(cast.officer).post("/api/v1/earlier-approvals/", fields, "multipart")

    assert (len(post(preview=True).json()["approvals"]), Approval.objects.count()) == (2, 0)
    assert (post().status_code, Approval.objects.count()) == (200, 2)
    assert len(post().json()["error"]["fields"]) == 2


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_a_grant_during_an_entry_waits_and_carries_on_after_it(enter, journey, monkeypatch):
    waiting = journey("check_production")

    def grant():
        waiting.grant()
        connection.close()

    thread, index = threading.Thread(target=grant), Approval.index

    def index_after_a_grant_has_begun(approval):
        if thread.ident is None:
            thread.start()
            thread.join(1)
        index(approval)

    monkeypatch.setattr(Approval, "index", index_after_a_grant_has_begun)
    enter(HEADER + "E4 100R-020001,REESS,A,B,2019-03-04,granted\n")
    thread.join(30)
    assert waiting.decision.number == "E4*100R02/00*0002*00"


def as_workbook(table):
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(table)):
        book.active.append(row)
    book.active["E2"] = datetime.date(2019, 3, 4)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("saved_as", "damage"), [(str.encode, damaged_anywhere), (as_workbook, damaged_inside)]
)
def test_random_damage_ends_in_approvals_that_can_be_kept_or_in_named_faults(enter, saved_as, damage):
    whole, chance, ends = saved_as(TABLE), random.Random(1), collections.Counter()
    for _ in range(40):
        try:
            approvals = enter(damage(whole, chance), preview=True).approvals
        except Faulty:
            ends["refused"] += 1
            continue
        ends["read"] += 1
        for each in approvals:
            each.clean_fields(exclude=["dossier", "revision", "search_text"])
            assert not unstorable(each.holder + each.type_name)
    assert ends.keys() == {"read", "refused"}


def test_a_table_cannot_quote_a_file_of_the_server(enter, tmp_path):
    (tmp_path / "private").write_text("Pack 1")
    with pytest.raises(Faulty, match="damaged"):
        enter(with_entity(as_workbook(TABLE), b"Pack 1", tmp_path / "private"))


def test_a_table_of_too_many_parts_is_refused(enter):
    with pytest.raises(Faulty, match="2,000 parts"):
        enter(with_many_parts(as_workbook(TABLE)))
