"""Homologa as pip installs it, in a clean environment outside the checkout; and the container files."""

import subprocess
import sys
import venv
from io import BytesIO

import pytest
from pypdf import PdfReader

from tests.system.installation import INHERITED, ROOT
from tests.system.servers import PATIENCE_S, wait_until

pytestmark = pytest.mark.system

SIGN_IN = """
    import homologa
    from django.conf import settings
    from django.test import Client
    from accounts.models import User

    client = Client()
    client.force_login(User.objects.get(email="authority@example.org"))
    name = settings.SESSION_COOKIE_NAME
    result = homologa.__file__, {"Cookie": f"{name}={client.cookies[name].value}"}
"""
FIRST_FORM = """
    SELECT dossier_id, decision.id, number FROM approval_decision AS decision
    JOIN documents_issueddocument ON once = 'decision/' || decision.id || '/form' ORDER BY decision.id LIMIT 1
"""


def pip(python, *words):
    result = subprocess.run([python, "-m", "pip", *words], env=INHERITED, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr[-3000:]


def committed(folder):
    """The files in every folder of this name, the applications' own too, by their paths inside it."""
    command = ["git", "ls-files", "-z", f"{folder}/", f"*/{folder}/*", ":!tests", ":!docs"]
    paths = subprocess.check_output(command, cwd=ROOT, text=True).split("\0")[:-1]
    assert paths
    return [path.partition(f"{folder}/")[2] for path in paths]


@pytest.fixture(params=["wheel", "git"])
def environment(request, tmp_path):
    """The git URL gives the last commit, not the working tree."""
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        [source] = tmp_path.glob("*.whl")
    venv.create(tmp_path / "environment", with_pip=True)
    pip(tmp_path / "environment/bin/python", "install", "--no-compile", source)
    return tmp_path / "environment"


def test_the_installed_package_runs_the_demo_through_to_a_sealed_form(install, environment):
    installation = install(environment=environment).start("--demo")
    source, signed_in = installation.execute(SIGN_IN)
    assert source.startswith(str(environment))

    [(dossier, decision, number)] = wait_until(lambda: installation.query(FIRST_FORM), timeout_s=PATIENCE_S)
    form = installation.get(f"/api/v1/dossiers/{dossier}/decisions/{decision}/documents/form/", signed_in)
    assert installation.upload("/api/v1/register/check/", "form.pdf", form.body).json()["result"] == "genuine"
    page = PdfReader(BytesIO(form.body)).pages[0]
    assert number.endswith("*0001*00")
    assert number in page.extract_text()
    fonts = [font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert fonts
    assert all("Noto-Sans" in font for font in fonts), fonts

    assert installation.get(f"/dossiers/{dossier}/", signed_in).status == 200
    assets = [
        name for name in committed("static") if not name.endswith(".gz")
    ]  # Served under the plain name.
    assert [name for name in assets if installation.get(f"/static/{name}").status != 200] == []
    templates = {str(path).rpartition("/templates/")[2] for path in environment.glob("**/templates/**/*")}
    assert set(committed("templates")) - templates == set()


def test_the_compose_file_describes_the_four_services():
    services = subprocess.check_output(["docker-compose", "config", "--services"], cwd=ROOT, text=True)
    assert set(services.split()) == {"web", "worker", "postgres", "redis"}
