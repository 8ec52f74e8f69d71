import pytest
from django.contrib.auth import authenticate

from accounts.models import User
from approval.models import Decision
from dossiers.models import Dossier, Stage
from dossiers.queue import work_queue
from homologa.demo.build import demo_build
from rules.catalogue import RULEBOOKS
from web.errors import Refusal


@pytest.mark.system
def test_the_demo_has_every_stage_decision_and_text(db, quick_documents, run_jobs):
    sign_ins = demo_build()
    run_jobs()

    dossiers = Dossier.objects.all()
    assert {each.stage for each in dossiers} == set(Stage)
    assert {each.kind for each in Decision.objects.all()} == set(Decision.Kind)
    assert {each.rulebook for each in dossiers} >= {name for name in RULEBOOKS if not name.startswith("ais")}
    assert dossiers.filter(stage=Stage.TESTING, verdict="fail").exists()
    queue = work_queue(User.objects.get(email="authority@example.org"))
    late = [row.title for section in queue.values() for row in section.rows if row.days_overdue]
    assert set(late) == {"EC-2 scooter pack", "EC-64 pack, ready to sign"}
    assert all(authenticate(email=each.email, password=each.password) for each in sign_ins)

    assert demo_build() == sign_ins
    assert Dossier.objects.count() == len(dossiers)


def test_the_demo_stays_out_of_an_installation_that_is_in_use(cast):
    with pytest.raises(Refusal, match="accounts of its own"):
        demo_build()
