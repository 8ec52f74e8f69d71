"""Every route of the product, and whom it lets through. A route that is not listed here fails the run.

Where several people have the same right, they take turns from one route to the next. The two longest
walks are marked `system`, and so left to CI.
"""

import itertools

import pytest
from django.db import transaction

from tests.access_world import NOTE, SECRET, World, routes
from tests.accounts import test_access as accounts
from tests.fixtures.documents import skip_layout

pytestmark = pytest.mark.django_db

# The applicant is a manager of the manufacturer, and the agent an editor of its representative.
APPLICANTS = {"applicant", "agent"}
TESTERS = {"engineer", "signer"}  # An editor and a signatory.
AUTHORITY = {"clerk", "officer"}  # An editor and a signatory.
EDITORS = APPLICANTS | TESTERS | AUTHORITY
PARTIES = EDITORS | {"viewer"}  # The viewer is one on all three sides.
OUTSIDERS = {"outsider", "administrator"}
NOBODY = set()

# A scene of the world, and what everyone who takes part can read there. `both:` is a page and an API route.
READS = {
    "draft": """
        both:dossier both:dossier-reess both:dossier-vehicle both:dossier-picture both:dossier-workbook
        both:dossier-as-file both:dossier-citation dossier-exchange api:dossier-characteristics
        api:dossier-pictures api:dossier-plan api:dossier-application""",
    "testing": """
        both:dossier-history both:dossier-files both:dossier-file both:dossier-jobs both:dossier-questions
        both:dossier-question both:dossier-tests both:dossier-test both:test-logs both:dossier-calibration
        api:dossier-file-content api:dossier-verdict api:dossier-document both:dossier-runs api:dossier-run
        api:report-draft api:dossier-instruments api:run-instruments""",
    "returned": "both:dossier-markets both:dossier-market",
    "approved": """
        both:dossier-reports both:report-pdf both:dossier-decisions both:decision-document both:dossier-mark
        both:dossier-production both:production-records both:production-record both:production-non-conformity
        both:dossier-package package-download api:report api:dossier-approval
        api:dossier-production-checks api:production-inspections api:production-non-conformities""",
    "changed": "both:dossier-change",
}

REASON, TEXT, PICTURE = {"reason": "Because."}, {"text": "So."}, {"file": "<picture>"}
RUN, LOG = {"version": "<version>"}, {"version": "<version>", "place": "log"}
TYPE, CITED = (
    {"version": 1, "type_name": "Other"},
    {"number": "E1*100R02/00*0777*00", "vehicle_categories": ["M1"]},
)
SIGNATURE = {"digest": "<digest>", "place": "Testham", "received_on": "<long_ago>", "condition": "New"}
CHECK = {"checked_on": "<today>", "satisfactory": "true", "notes": "Seen."}
ASSESSMENT = {"digest": "<digest>", "outcome": "extension"} | REASON
DISPATCH = {"sent_on": "<today>", "means": "post", "recipients": "All"}
PLAN = {"version": 1, "retention_years": 5} | dict.fromkeys(
    ["procedures", "equipment", "record_keeping", "analysis"], "So."
)
SAMPLE = {"sample": "P-2", "tested_on": "<today>"}
ACTION = {"cause": "A tool", "action": "Replaced", "affected": "None", "taken_on": "<today>"}
VISIT = {"inspected_on": "<today>", "production_unit": "Works", "findings": "None", "samples_taken": 0}
VISIT |= {"records_presented": "true", "satisfactory": "true"}
METER = {"name": "Meter", "serial_number": "8"}
CALIBRATION = {"certificate": "C-2", "calibrated_by": "Us", "valid_from": "<today>", "valid_until": "<today>"}

# Scene, method, routes, who changes something by them, and a body with which those people do.
WRITES = [
    ("empty", "POST", "both:dossier-copy", APPLICANTS, {"source": "<source>"}),
    ("unplanned", "POST", "dossier-plan", APPLICANTS, {"version": 0, "tests": ["vibration"]}),
    ("unplanned", "PUT", "api:dossier-plan", APPLICANTS, {"version": 0, "tests": ["vibration"]}),
    ("draft", "POST", "dossier-rename", APPLICANTS, {"name": "Other"}),
    ("draft", "PATCH", "api:dossier", APPLICANTS, {"name": "Other"}),
    ("draft", "POST", "dossier-reess dossier-vehicle", APPLICANTS, TYPE),
    ("draft", "PUT", "api:dossier-reess api:dossier-vehicle", APPLICANTS, TYPE),
    ("draft", "PATCH", "api:dossier-reess api:dossier-vehicle", APPLICANTS, TYPE),
    ("draft", "POST", "dossier-reess-preview dossier-vehicle-preview", NOBODY, TYPE),
    ("draft", "POST", "dossier-gallery", APPLICANTS, PICTURE),
    ("draft", "POST", "api:dossier-pictures", APPLICANTS, PICTURE | {"slot": "<slot>"}),
    ("draft", "PUT", "api:dossier-picture", APPLICANTS, {"caption": "Side"}),
    ("draft", "DELETE", "api:dossier-picture api:dossier-citation", APPLICANTS, {}),
    ("draft", "POST", "dossier-citation", APPLICANTS, CITED | {"restrictions": ["none"]}),
    ("draft", "PUT", "api:dossier-citation", APPLICANTS, CITED | {"restrictions": []}),
    ("draft", "POST", "dossier-citation-remove", APPLICANTS, {}),
    ("draft", "POST", "dossier-exchange api:dossier-import-preview", NOBODY, {"file": "<dossier_file>"}),
    ("draft", "POST", "dossier-import", APPLICANTS, {"previewed": "<previewed>"}),
    (
        "draft",
        "POST",
        "api:dossier-import",
        APPLICANTS,
        {"file": "<dossier_file>", "version": "<history_length>"},
    ),
    ("returned", "POST", "both:dossier-market", APPLICANTS, {}),
    ("returned", "POST", "dossier-apply", APPLICANTS, {"pair": "<pair>"}),
    (
        "returned",
        "POST",
        "api:dossier-application",
        APPLICANTS,
        {"technical_service": "<service>", "authority": "<authority>"},
    ),
    ("testing", "POST", "both:dossier-files", EDITORS, PICTURE),
    ("testing", "POST", "dossier-file-remove", TESTERS, {}),
    ("testing", "DELETE", "api:dossier-file", TESTERS, {}),
    ("testing", "POST", "both:dossier-job-retry", EDITORS, {}),
    ("testing", "POST", "dossier-ask", EDITORS, TEXT | {"to": "note"}),
    ("testing", "POST", "api:dossier-questions", EDITORS, TEXT | {"addressee": None}),
    ("testing", "POST", "dossier-question api:dossier-question-messages", EDITORS, TEXT),
    ("testing", "POST", "both:dossier-question-close", TESTERS, {}),
    ("testing", "POST", "both:dossier-send-back", TESTERS, REASON | {"to": "applicant"}),
    ("testing", "POST", "dossier-test", TESTERS, RUN),
    ("testing", "PUT", "api:dossier-test", TESTERS, RUN | {"inputs": {}}),
    ("testing", "POST", "dossier-test-live", NOBODY, RUN),
    ("testing", "POST", "api:dossier-test-trial", NOBODY, {"inputs": {}}),
    ("testing", "POST", "dossier-test-upload", TESTERS, {"upload": "<picture>"}),
    ("testing", "POST", "both:dossier-test-repeat", TESTERS, RUN | REASON),
    ("testing", "POST", "run-instruments", TESTERS, RUN),
    ("testing", "PUT", "api:run-instruments", TESTERS, RUN | {"instruments": []}),
    ("testing", "POST", "test-log-cite api:test-log-upload", TESTERS, LOG | {"file": "<log>"}),
    ("testing", "POST", "api:test-logs", TESTERS, LOG | {"attachment": "<attachment_id>"}),
    ("testing", "POST", "test-log-answer", TESTERS, LOG | {"answer_0": "T1 (°C)"}),
    ("testing", "PUT", "api:test-log-answers", TESTERS, LOG | {"answers": {}}),
    ("testing", "POST", "test-log-forget", TESTERS, LOG),
    ("testing", "POST", "both:test-log-remove", TESTERS, LOG),
    ("testing", "POST", "report-sign api:dossier-reports", {"signer"}, SIGNATURE),
    ("decision", "POST", "both:report-reopen", {"signer"}, REASON),
    ("decision", "POST", "both:dossier-send-back", AUTHORITY, REASON | {"to": "applicant"}),
    ("decision", "POST", "dossier-production-check", AUTHORITY, CHECK),
    ("decision", "POST", "api:dossier-production-checks", AUTHORITY, CHECK | {"satisfactory": True}),
    ("decision", "POST", "both:dossier-grant", {"officer"}, {"report": "<report>"}),
    ("decision", "POST", "both:dossier-refuse", {"officer"}, {"report": "<report>"} | REASON),
    ("approved", "POST", "decision-dispatch api:decision-dispatches", AUTHORITY, DISPATCH),
    ("approved", "POST", "dossier-change-open api:dossier-change", APPLICANTS, REASON),
    ("approved", "POST", "both:dossier-withdraw", {"officer"}, REASON),
    ("approved", "POST", "both:dossier-discontinuation-notice", {"applicant"}, {"ceased_on": "<today>"}),
    ("approved", "POST", "production-plan", APPLICANTS, PLAN | {"every_months.*": "<months>"}),
    ("approved", "PUT", "api:production-plan", APPLICANTS, PLAN | {"every_months": "<months>"}),
    ("approved", "POST", "production-sample", EDITORS, SAMPLE | {"record": ""}),
    (
        "approved",
        "POST",
        "api:production-records",
        EDITORS,
        SAMPLE | {"requirement": "vibration", "inputs": {}},
    ),
    ("approved", "POST", "production-non-conformity api:production-actions", APPLICANTS, ACTION),
    ("approved", "POST", "production-inspection", AUTHORITY, VISIT),
    (
        "approved",
        "POST",
        "api:production-inspections",
        AUTHORITY,
        VISIT | {"records_presented": True, "satisfactory": True},
    ),
    ("changed", "POST", "both:dossier-assess", {"officer"}, ASSESSMENT),
    ("changed", "POST", "dossier-change-abandon", APPLICANTS, {}),
    ("changed", "DELETE", "api:dossier-change", APPLICANTS, {}),
    ("ceased", "POST", "both:dossier-discontinue", {"officer"}, {}),
    # A technical service's instruments.
    (
        "testing",
        "POST",
        "instrument-new api:instrument-list",
        TESTERS,
        METER | {"technical_service": "<service>"},
    ),
    ("testing", "POST", "instrument-edit", TESTERS, METER | {"version": 1}),
    ("testing", "PATCH", "api:instrument-detail", TESTERS, METER | {"version": 1}),
    ("testing", "POST", "calibration-new api:instrument-calibrations", TESTERS, CALIBRATION | PICTURE),
    (
        "testing",
        "POST",
        "calibration-correct api:instrument-correct",
        TESTERS,
        CALIBRATION | PICTURE | REASON,
    ),
    ("testing", "POST", "calibration-withdraw api:instrument-withdraw", TESTERS, REASON),
]

# What belongs to one organisation or person, and who can read it. Others get 404.
PRIVATE = [
    (
        """instrument calibration-certificate api:instrument-detail api:instrument-certificate
        api:instrument-calibrations""",
        TESTERS | {"viewer"},
    ),
    ("seal seal-certificate seals", {"keeper"}),  # The authority's manager.
    ("notification", {"applicant"}),
]
# Open to all who are signed in, and each shows only what is theirs.
LISTS = """
    home both:search both:dossiers both:reports both:notifications both:notification-choices both:inspections
    api:queue api:rulebooks instruments api:instrument-list signed-in"""
PUBLIC = """
    both:register both:register-entry both:register-certificates register-check register-certificate
    home api:schema api:docs"""
# A visitor is turned away here. Who else gets through is tested in the file named.
ELSEWHERE = {
    "accounts/test_access.py": " ".join(
        [*(f"accounts:{row[0]}" for row in accounts.PAGES), *(f"api:{row[0]}" for row in accounts.API)]
    ),
    "accounts/test_pages.py": "accounts:organisations",
    "accounts/test_api.py": "accounts:token-new",
    "accounts/test_signing_in.py": """
        account_change_password account_set_password account_reauthenticate mfa_index mfa_reauthenticate
        account_request_reauthentication_code account_confirm_reauthentication_code mfa_activate_totp
        mfa_deactivate_totp mfa_view_recovery_codes mfa_generate_recovery_codes
        mfa_download_recovery_codes""",
    "dossiers/test_services.py": "dossier-new",
    "dossiers/test_notifications.py": "api:notifications-read api:notification-read",
    "exchange/test_importing.py": "both:dossier-from-file",
    "exchange/test_earlier_approvals.py": """
        both:earlier-approvals both:earlier-template both:earlier-end earlier-confirm""",
    "reports/test_seal_page.py": "seal-rotate",
}
# The ways in, which tests/accounts/ tries, and the public check of a document.
ENTRANCES = """
    account_login account_logout account_inactive account_reset_password account_reset_password_done
    account_reset_password_from_key account_reset_password_from_key_done mfa_authenticate
    openid_connect_login openid_connect_callback socialaccount_login_cancelled accounts:setup
    accounts:invitation api:register-check"""

METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"]
# Parameters that name a row by a key of the whole installation, rather than by its place in the dossier.
CHILDREN = {
    "attachment_id",
    "question_id",
    "job_id",
    "run_id",
    "report_id",
    "decision_id",
    "picture_id",
    "calibration_id",
}


def names(text):
    for word in text.split():
        name = word.removeprefix("both:")
        yield from [name] if name == word else [name, f"api:{name}"]


READING = [(scene, "GET", name, PARTIES, {}) for scene, text in READS.items() for name in names(text)]
WRITING = [(scene, method, name, *rest) for scene, method, text, *rest in WRITES for name in names(text)]
OF_A_DOSSIER = {name for name, parameters, _ in routes() if "dossier_id" in parameters}


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    around = transaction.atomic()
    around._from_testcase = True  # As around any test: documents refuse to be issued in a real one.
    with django_db_blocker.unblock(), pytest.MonkeyPatch.context() as patch, around:
        skip_layout(patch)
        yield World()
        transaction.set_rollback(True)


def test_no_route_is_left_out():
    others = [*(text for text, _ in PRIVATE), LISTS, PUBLIC, *ELSEWHERE.values(), ENTRANCES]
    walked = {name for _, _, name, *_ in READING + WRITING}
    assert walked | set(names(" ".join(others))) == {name for name, *_ in routes()}
    assert walked >= OF_A_DOSSIER


def test_no_method_of_a_dossiers_api_is_left_out():
    offered = {
        (method, name)
        for name, _, view in routes()
        if name in OF_A_DOSSIER and name.startswith("api:")
        for method in METHODS
        if method.lower() in getattr(view, "actions", dir(view.cls))
    }
    assert offered - {(method, name) for _, method, name, *_ in READING + WRITING} == set()


def test_whoever_takes_part_reads_every_route_and_changes_nothing_by_it(world):
    answers = {
        (name, person): world.ask(person, scene, "GET", name)
        for (scene, _, name, *_), person in zip(READING, itertools.cycle(sorted(PARTIES)))
    }
    assert {key: each.status_code for key, each in answers.items() if each.status_code != 200} == {}
    assert [key for key, each in answers.items() if each.changed] == []


def test_a_note_shows_nowhere_outside_its_organisation(world):
    def showing(person, names):
        return {name for name in names if NOTE.encode() in world.ask(person, "testing", "GET", name).body}

    threads = set(names("both:dossier-questions"))
    assert showing("signer", threads) == threads
    assert (
        showing("applicant", threads | set(names("both:dossier-history both:notifications dossier"))) == set()
    )


def test_a_viewer_changes_nothing(world):
    assert [row[1:3] for row in WRITING if world.ask("viewer", *row[:3], row[4]).changed] == []


@pytest.mark.system
def test_a_step_is_taken_by_those_it_is_for_and_by_nobody_else(world):
    """All who may not are tried on the API. A page calls the same service, and costs more to refuse."""
    wrong = {}
    for turn, (scene, method, name, allowed, body) in enumerate(WRITING):
        barred = EDITORS - allowed if name.startswith("api:") else NOBODY
        for person in [*barred, *(sorted(allowed) * len(WRITING))[turn : turn + 1]]:
            answer = world.ask(person, scene, method, name, body)
            if answer.changed != (person in allowed):
                wrong[method, name, person] = answer.status_code
    assert wrong == {}


@pytest.mark.parametrize(
    "listed", [True, pytest.param(False, marks=pytest.mark.system)], ids=["listed", "other"]
)
def test_an_outsider_gets_404_on_every_route_of_a_dossier_with_every_method(world, listed):
    places = {name: scene for scene, _, name, *_ in READING + WRITING if name in OF_A_DOSSIER}
    in_table = {(method, name) for _, method, name, *_ in READING + WRITING}
    people = itertools.cycle(sorted(OUTSIDERS))
    answers = {
        (method, name): world.ask(next(people), scene, method, name).status_code
        for name, scene in places.items()
        for method in METHODS
        if ((method, name) in in_table) is listed
    }
    assert {key: status for key, status in answers.items() if status != 404} == {}


def test_an_outsider_changes_no_instrument(world):
    rows = [row for row in WRITING if row[2] not in OF_A_DOSSIER]
    assert [row[2] for row in rows if world.ask("outsider", *row[:3], row[4]).changed] == []


def test_one_dossiers_address_leads_to_no_part_of_another(world):
    elsewhere = world.scenes["returned"]["dossier_id"]
    answers = {
        (method, name): world.ask(min(allowed), scene, method, name, body, dossier_id=elsewhere).status_code
        for scene, method, name, allowed, body in READING + WRITING
        if name in OF_A_DOSSIER and CHILDREN.intersection(world.parameters[name])
    }
    assert len(answers) > len(CHILDREN)
    assert {key: status for key, status in answers.items() if status != 404} == {}


def test_a_note_cannot_be_reached_by_its_address(world):
    note = world.scenes["testing"]["note_id"]
    for scene, method, name, _, body in READING + WRITING:
        if "question_id" in world.parameters[name]:
            assert world.ask("officer", scene, method, name, body, question_id=note).status_code == 404, name


@pytest.mark.parametrize(("text", "readers"), PRIVATE, ids=["instruments", "seal", "notification"])
def test_what_is_an_organisations_or_a_persons_own_is_not_found_by_others(world, text, readers):
    for name in names(text):
        for person in {"applicant", "viewer", "engineer", "officer", "keeper", "administrator"}:
            status = world.ask(person, "testing", "GET", name).status_code
            assert status in ((200, 302) if person in readers else (404,)), (name, person)


def test_no_list_search_or_export_shows_an_outsider_anything(world):
    def showing(person):
        queries = [{}, {"q": SECRET[:-1]}, {"export": "csv"}]
        return {
            name
            for name in names(LISTS)
            if any(
                SECRET.encode() in world.ask(person, "approved", "GET", name, each).body for each in queries
            )
        }

    assert showing("engineer") >= set(names("home both:search both:dossiers reports instruments"))
    assert showing("outsider") == set()


def test_a_visitor_sees_the_register_and_is_asked_to_sign_in_for_all_else(world):
    public, entrances = set(names(PUBLIC)), set(names(ENTRANCES))
    for name in public - {"api:schema"}:  # It takes seconds to make, and tests/web/ reads it as a visitor.
        answer = world.ask(None, "approved", "GET", name)
        assert (answer.status_code, SECRET.encode() in answer.body) == (200, False), name
    for name in world.parameters.keys() - public - entrances:
        answer = world.ask(None, "approved", "GET", name, **world.any_keys(name))
        assert answer.status_code == 401 or answer.get("Location", "").startswith("/accounts/login/"), name
