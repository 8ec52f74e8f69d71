import csv
import io
from datetime import UTC, datetime

import django_tables2 as tables
import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from pytest_django.asserts import assertContains

from accounts.models import Organisation
from web import exports
from web.columns import MomentColumn, StatusColumn
from web.text import fold

PAGE, API = "/kit/list/", "/api/v1/kit/laboratories/"
FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "＝1", "{=1}", "<r>&</r>"]


def add(*names, **fields):
    Organisation.objects.bulk_create(Organisation(name=name, address=fold(name), **fields) for name in names)


def csv_rows(response):
    return list(csv.reader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("", ["Alpha 100%", "Beta Zürich", "Gamma 電池"]),
        ("q=ZURICH+beta", ["Beta Zürich"]),
        ("q=電池", ["Gamma 電池"]),
        ("q=%25", ["Alpha 100%"]),
        ("is_authority=true&sort=-name", ["Gamma 電池", "Beta Zürich"]),
        ("sort=party_number", ["Gamma 電池", "Beta Zürich", "Alpha 100%"]),
        ("sort=-party_number", ["Beta Zürich", "Gamma 電池", "Alpha 100%"]),
    ],
)
def test_page_api_and_export_give_the_same_rows(signed_in, query, names):
    add("Gamma 電池", is_authority=True, party_number=1)
    add("Alpha 100%")
    add("Beta Zürich", is_authority=True, party_number=2)
    assert [row.name for row in signed_in.get(f"{PAGE}?{query}").context["shown"].rows] == names
    assert [row["name"] for row in signed_in.get(f"{API}?{query}").json()["results"]] == names
    for path in (PAGE, API):
        assert [row[0] for row in csv_rows(signed_in.get(f"{path}?{query}&export=csv"))] == ["Name", *names]


def test_paging_through_equal_values_gives_each_row_once(signed_in):
    add(*["Same"] * 7)
    url, seen = f"{API}?page_size=3", []
    while url:
        body = signed_in.get(url).json()
        seen += [row["id"] for row in body["results"]]
        url = body["next"]
    assert len(seen) == len(set(seen)) == 7


@pytest.mark.parametrize(
    "query", ["sort=address", "page=0", f"page={10**30}", "export=pdf", "is_authority=maybe"]
)
def test_a_wrong_parameter_is_named_not_ignored(signed_in, query):
    assert signed_in.get(f"{API}?{query}").json()["error"]["fields"][0]["path"] == query.partition("=")[0]
    assertContains(signed_in.get(f"{PAGE}?{query}"), "error-summary")


def test_a_long_list_is_never_counted_to_its_end(signed_in):
    add(*map(str, range(1_200)))
    with CaptureQueriesContext(connection) as queries:
        assertContains(signed_in.get(PAGE), "1–50 of more than 1,000")
    counts = [query["sql"] for query in queries if "COUNT" in query["sql"] and "organisation" in query["sql"]]
    assert [("LIMIT 1001" in sql) for sql in counts] == [True]
    assertContains(signed_in.get(f"{PAGE}?page=21"), "1,001–1,050 of 1,200")


def test_exported_text_never_becomes_a_formula(signed_in):
    add(*FORMULAS)
    cells = {row[0] for row in csv_rows(signed_in.get(f"{PAGE}?export=csv"))[1:]}
    assert cells == {text if text[0] in "{<" else f"'{text}" for text in FORMULAS}
    sheet = openpyxl.load_workbook(io.BytesIO(signed_in.get(f"{PAGE}?export=xlsx").getvalue())).active
    assert {(cell.value.strip(), cell.data_type) for cell in sheet["A"][1:]} == {
        (text.strip(), "s") for text in FORMULAS
    }


def test_an_export_is_refused_rather_than_cut_short(signed_in, monkeypatch):
    monkeypatch.setattr(exports, "MAX_ROWS", 2)
    add("A", "B")
    assert len(csv_rows(signed_in.get(f"{PAGE}?export=csv"))) == 3
    add("C")
    assertContains(signed_in.get(f"{PAGE}?export=csv"), "at most 2 rows", status_code=409)


def test_an_export_holds_plain_values_in_the_users_zone(user, django_user_model):
    class Table(tables.Table):
        last_login = MomentColumn()
        name = StatusColumn()
        email = tables.TemplateColumn("<b>{{ value }}</b>")

    users = django_user_model.objects.all()
    users.update(last_login=datetime(2026, 3, 2, 23, tzinfo=UTC), name="fail", email="a&b@example.org")
    with timezone.override("Asia/Tokyo"):
        rows = csv_rows(exports.export(Table, users, "people", "csv"))
    assert rows[1] == ["2026-03-03 08:00:00+09:00", "Fail", "a&b@example.org"]
