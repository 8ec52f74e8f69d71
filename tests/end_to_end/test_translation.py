"""Every page in a made-up language, whose catalogue the real `makemessages` made."""

import json
import re
import shutil
import subprocess
from contextlib import chdir
from pathlib import Path

import lxml.html
import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import translation

from approval.comparison import Comparison
from documents.models import IssuedDocument
from dossiers.models import Side
from dossiers.questions.services import question_ask
from homologa.demo.afterlife import Afterlife
from homologa.demo.logs import chamber_log
from homologa.demo.production import production_show
from homologa.settings.languages import languages_in
from reports.assembly import document_of
from reports.logs.services import log_upload
from reports.selectors import run_that_counts
from tests.end_to_end.test_accessibility import pages  # noqa: F401
from tests.fixtures.documents import pdf_text
from tests.fixtures.languages import narrowed, texts_in, widened
from tests.reports.entry.filling import posted
from web.phrases import WORD

pytestmark = [
    pytest.mark.system,
    pytest.mark.skipif(not shutil.which("xgettext"), reason="needs GNU gettext"),
]

ROOT = Path(__file__).parents[2]
# Django's own words for it, such as the months, have no Latin letters either.
LANGUAGE = "ja"
# The columns that hold Homologa's English, which must not pass for what somebody typed.
OWN_COLUMNS = {
    "wording",
    "title",
    "verb",
    "status",
    "stage",
    "kind",
    "state",
    "topic",
    "requirement",
    "search_text",
}
FILE_NAME = re.compile(r"\S+\.(json|pdf|xlsx)\b")
NOT_OURS = ("Homologa", "Recipient")  # A name, and a gap in the catalogue of django-allauth.
OWN_TEXTS = {"Notification", "Change"}


@pytest.fixture(scope="module")
def locale(tmp_path_factory):
    project = tmp_path_factory.mktemp("project")
    for folder in (
        each for each in ROOT.iterdir() if (each / "__init__.py").exists() or each.name == "templates"
    ):
        shutil.copytree(folder, project / folder.name, ignore=shutil.ignore_patterns("__pycache__", "locale"))
    (project / "locale").mkdir()
    with chdir(project):
        call_command("makemessages", locale=[LANGUAGE], no_wrap=True, verbosity=0)
    source = project / "locale" / LANGUAGE / "LC_MESSAGES" / "django.po"
    english = subprocess.run(["msgen", source], check=True, capture_output=True, text=True).stdout
    header, _, entries = english.partition("\n\n")
    entries = re.sub(r"(?m)^(msgstr\S* )(.*(?:\n\".*)*)", lambda each: each[1] + widened(each[2]), entries)
    source.write_text(f"{header}\n\n{entries}")
    subprocess.run(["msgfmt", "--check-format", "-o", source.with_suffix(".mo"), source], check=True)
    return project / "locale"


@pytest.fixture
def reader(locale, settings):
    settings.LOCALE_PATHS, settings.LANGUAGES = [locale], languages_in(locale)

    def browser_of(person):
        client = Client(headers={"Accept-Language": LANGUAGE})
        if person:
            client.force_login(person)
        return client

    yield browser_of
    translation.activate(settings.LANGUAGE_CODE)  # A request leaves its language active.


def rows():
    return ((model, row) for model in apps.get_models() for row in model._base_manager.values())


def typed_texts():
    """All that people entered, longest first."""
    texts = {
        value
        for model, row in rows()
        for column, value in row.items()
        if isinstance(value, str) and column not in OWN_COLUMNS and model.__name__ not in OWN_TEXTS
        if model._meta.app_label not in ("auth", "contenttypes", "jobs")
        and not model._meta.get_field(column).choices
    }
    for revision in apps.get_model("dossiers", "Revision").objects.all():
        texts.update(text for _path, text in texts_in(document_of(revision)))
    return sorted({line for text in texts for line in text.splitlines() if line}, key=len, reverse=True)


def english_in(response, typed):
    """Each text of a page that has an English word outside what people entered."""
    assert response.status_code == 200
    page = lxml.html.fromstring(response.text)
    for names in page.xpath("//select[@name='time_zone'] | //kbd | //code | //pre"):
        names.drop_tree()
    texts = page.xpath("//text()[not(parent::script)] | //@title | //@aria-label | //@placeholder | //@alt")
    texts += [
        each
        for plot in page.xpath("//@data-plot")
        for each in re.findall(r'"(?:label|name|heading)":(".*?")', plot)
    ]
    found = set()
    for text in {" ".join(each.split()) for each in texts if WORD.search(each)}:
        rest = FILE_NAME.sub("", json.loads(text) if re.fullmatch('".*"', text) else text)
        for each in (each for each in (*typed, *NOT_OURS) if each in rest):
            rest = re.sub(rf"(?<![A-Za-z]){re.escape(each)}(?![a-z])", " ", rest)
        if WORD.search(rest):
            found.add(text)
    return found


def test_no_page_has_an_english_word_of_its_own(pages, reader):  # noqa: F811
    typed, left = typed_texts(), {}
    for person, urls in pages.by_person.items():
        client = reader(person)
        for url in urls:
            left |= dict.fromkeys(english_in(client.get(url), typed), url)
    assert not left, "\n".join(f"{url}: {text}" for text, url in left.items())


@pytest.mark.parametrize(
    ("rulebook", "subject"),
    [("un-r100-02", "vehicle"), ("ais-038-r2-a4", "reess"), ("iso-18243-2017", "reess")],
)
def test_no_test_has_an_english_word_on_its_page(journey, reader, rulebook, subject):
    trip = journey("test", subject, rulebook)
    dossier, typed, client = trip.dossier, typed_texts(), reader(trip.team.signer)
    urls = [reverse(name, args=[dossier.pk]) for name in ("dossier", "dossier-tests", "report-sign")]
    urls += [reverse("dossier-test", args=[dossier.pk, each.key]) for each in dossier.part.requirements]
    left = {text for url in urls for text in english_in(client.get(url), typed)}
    assert not left, "\n".join(left)


def test_what_goes_wrong_is_said_in_the_readers_language(journey, cast, reader, run_jobs, open_workbook):
    draft = journey("open").dossier
    dossier = journey("test", changes={"tests.vibration.isolation.resistance_ohm": 33985}).dossier
    question_ask(dossier=dossier, by=cast.engineer, addressee=Side.APPLICANT, about="vibration", text="Why?")
    logs = {
        "thermal_shock": chamber_log(4),
        "over_temperature": ContentFile(b"Zeit,Fuehler\n0,20\n1,21\n2,22\n", name="doubtful.csv"),
    }
    for key, file in logs.items():
        version = run_that_counts(dossier.current_revision(), key).version
        log_upload(
            dossier=dossier, by=cast.engineer, requirement=key, version=version, place="log", file=file
        )
    run_jobs()
    applicant, engineer = reader(cast.applicant), reader(cast.engineer)

    def url(name, *args):
        return reverse(name, args=[dossier.pk, *args])

    entry = url("dossier-test", "vibration")
    mistyped = {"ambient_c": "5 kg", "sweeps": "", "soc_percent": "120"}
    workbook = open_workbook(engineer.get(url("dossier-workbook")).getvalue())
    workbook.put("tests.vibration.observed.fire", "yes")
    changing = ContentFile(workbook.saved(), name="1.xlsx")
    workbook.put("tests.vibration.ambient_c", "1,500")
    workbook.put("tests.vibration.soc_percent", 120)
    faulty = ContentFile(workbook.saved(), name="2.xlsx")
    seen = [
        (applicant.get(reverse("dossier-apply", args=[draft.pk])), "is not filled in"),
        (applicant.get(reverse("dossier-reess", args=[draft.pk])), "Before you can apply"),
        (applicant.get(reverse("notifications")), "asked about “6.2 Vibration”"),
        (applicant.get(url("dossier")), "does not meet ≥ 100 Ω/V."),
        (applicant.get(url("dossier-history")), "entered “Vibration”"),
        (engineer.post(entry, posted(engineer.get(entry), mistyped)), "kg is a unit of mass."),
        (engineer.get(url("dossier-test", "thermal_shock")), "Shortest hot dwell"),
        (engineer.get(url("dossier-test", "over_temperature")), "Reading on would take a guess"),
        (engineer.post(url("dossier-exchange"), {"file": changing}), "Fire"),
        (engineer.post(url("dossier-exchange"), {"file": faulty}), "Does 1,500 mean 1500 or 1.5?"),
    ]
    typed = [*typed_texts(), "Zeit", "Fuehler", "Chamber (°C)", "Time (s)", "Vibration!"]
    assert [said for page, said in seen if said not in narrowed(page.text)] == []
    left = {text for page, _said in seen for text in english_in(page, typed)}
    assert not left, "\n".join(left)


def test_a_notification_is_mailed_in_the_language_of_the_last_sign_in(
    reader, journey, cast, run_jobs, mailoutbox
):
    dossier = journey("apply").dossier
    with translation.override(LANGUAGE):
        reader(cast.signer)
    run_jobs()
    mailoutbox.clear()
    question_ask(
        dossier=dossier, by=cast.applicant, addressee=Side.TECHNICAL_SERVICE, about="vibration", text="Fire"
    )
    run_jobs()
    bodies = {each.to[0]: each.body for each in mailoutbox}
    said = "asked about “6.2 Vibration”"
    assert f"{cast.applicant.name} {widened(said)}\nFire\n" in bodies[cast.signer.email]
    assert f"{cast.applicant.name} {said}\nFire\n" in bodies[cast.engineer.email]


def test_nothing_that_is_stored_hashed_or_sealed_is_in_the_readers_language(reader, journey, cast, run_jobs):
    with translation.override(LANGUAGE):
        afterlife = Afterlife.of(journey("grant"))
        dossier = afterlife.dossier
        for addressee in (Side.AUTHORITY, None):
            question_ask(
                dossier=dossier, by=cast.applicant, addressee=addressee, about="vibration", text="Why?"
            )
        afterlife.change("Name", reess={"type_name": "New", "removable": True}).apply()
        comparison = Comparison.of(dossier.current_revision())
        digest, labels = comparison.digest, [each.label for each in comparison.differences_to_read]
        afterlife.extend()
        production_show(afterlife, settled=False)
        run_jobs()
        verdict = (
            reader(cast.applicant).get(reverse("dossier-as-file", args=[dossier.pk])).getvalue().decode()
        )

    assert labels == [widened(each.label) for each in comparison.differences] != []
    assert digest == comparison.digest
    sealed = [pdf_text(each.read()) for each in IssuedDocument.objects.all() if each.name.endswith(".pdf")]
    assert len(sealed) > 2
    assert [each for each in map(str, [*rows(), *sealed, verdict]) if narrowed(each) != each] == []
