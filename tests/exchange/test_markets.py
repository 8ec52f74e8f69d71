import pytest

from approval.exchange.exports import exported
from approval.markets.selectors import market_or_404, markets_of
from approval.markets.services import market_open
from dossiers.services.files import attachment_add
from homologa.demo.journey import Journey, sketch
from reports.assembly import evaluation_of
from reports.selectors import run_that_counts
from reports.services.runs import run_repeat
from rules.catalogue import RULEBOOKS
from rules.document import Dossier as Document
from rules.evaluation import Evaluation
from rules.examples import example, lay_over
from rules.markets import Need, market
from rules.parsing import parse
from web.errors import NotAllowed

AIS = "ais-038-r2"


def judged(source, target, subject="reess", changes=None):
    document = parse(Document, lay_over(example(RULEBOOKS[source], subject), changes))
    return {item.requirement: item for item in market(Evaluation(document), RULEBOOKS[target]).items}


def test_evidence_carries_over_must_be_repeated_or_is_missing_with_the_reason():
    items = judged("un-r100-02", AIS, changes={"tests.vibration.soc_percent": 50})
    assert items["vibration"].need is Need.REPEAT
    assert "50 % does not meet ≥ 95 %" in items["vibration"].reasons[0]
    assert (items["scope"].need, items["thermal_propagation"].need) == (Need.CARRIES_OVER, Need.MISSING)
    assert judged("un-r100-02", "un-l-draft-2014")["scope"].need is Need.OUT_OF_SCOPE


def test_a_reess_approval_under_another_text_does_not_carry_over():
    item = judged("un-r100-02", AIS, "vehicle")["reess"]
    assert item.need is not Need.CARRIES_OVER
    assert "cited under UN R100.02" in item.reasons[-1]


@pytest.mark.system
@pytest.mark.parametrize("subject", ["reess", "vehicle"])
def test_every_other_rulebook_can_be_opened_and_judges_as_foretold(journey, cast, subject):
    dossier = journey("test", subject, AIS).dossier
    for foretold in markets_of(dossier):
        new = market_open(dossier=dossier, by=cast.applicant, rulebook=foretold.rulebook.id)
        outcomes = evaluation_of(new.current_revision()).verdict().requirements
        carried = [item.requirement for item in foretold.with_need(Need.CARRIES_OVER)]
        assert [key for key in carried if outcomes[key].status != "pass"] == [], new.rulebook


def test_runs_keep_their_particulars_share_their_files_and_are_signed_anew(journey, cast):
    old = journey("grant", rulebook=f"{AIS}-a1")
    letter = attachment_add(dossier=old.dossier, by=cast.agency_officer, file=sketch("letter", "pdf"))
    new = Journey(old.team, old.document)
    new.dossier = market_open(dossier=old.dossier, by=cast.applicant, rulebook=AIS)
    assert exported(new.dossier)["reess"] == exported(old.dossier)["reess"]
    was, now = (run_that_counts(each.dossier.current_revision(), "vibration") for each in (old, new))
    assert (now.sample, now.tested_on, now.inputs) == (was.sample, was.tested_on, was.inputs)
    assert (list(now.entered_by.all()), now.is_signed) == ([cast.agency_engineer], False)
    assert old.dossier.reference in now.origin
    stored = [set(each.dossier.attachments.values_list("name", "file")) for each in (old, new)]
    assert stored[0] - {(letter.name, letter.file.name)} == stored[1] != set()
    assert new.apply().sign().check_production().grant().decision.number != old.decision.number


def test_no_failed_run_is_left_behind_in_silence(journey, cast):
    fires = {
        f"tests.{key}.observed.explosion": True for key in ("vibration", "thermal_shock", "fire_resistance")
    }
    travelled = journey("test", changes=fires)
    dossier = travelled.dossier
    run_repeat(dossier=dossier, by=cast.engineer, requirement="thermal_shock", version=1, reason="Again")
    assert len(market_or_404(dossier, "iso-18243-2017").failed_here) == 2
    new = market_open(dossier=dossier, by=cast.applicant, rulebook="iso-18243-2017")
    assert new.runs.get(requirement="thermal_shock", number=1).last_outcome["status"] == "fail"
    for each in (new, market_open(dossier=new, by=cast.applicant, rulebook=AIS)):
        declared = [event.details["failure"] for event in each.events.filter(verb="declared_failure")]
        assert any(text.startswith("Fire resistance") for text in declared)


def test_every_party_can_ask_but_only_the_applicant_opens(journey, cast, api):
    dossier = journey("apply").dossier
    address = f"/api/v1/dossiers/{dossier.pk}/markets/"
    assert AIS in [each["rulebook"] for each in api(cast.officer).get(address).json()["results"]]
    assert api(cast.outsider).get(f"{address}{AIS}/").status_code == 404
    assert api(cast.applicant).get(f"{address}un-r100-00-s1/").status_code == 404
    assert api(cast.applicant).post(f"{address}un-r100-02/").status_code == 400
    assert api(cast.applicant).post(f"{address}{AIS}/").status_code == 201
    with pytest.raises(NotAllowed):
        market_open(dossier=dossier, by=cast.engineer, rulebook=AIS)
