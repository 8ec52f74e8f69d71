"""Write the README's pictures into docs/screenshots/, from a demo in a temporary folder.

Run it from the checkout's root as `python -m scripts.screenshots`. It needs Chromium and pdftoppm on PATH.
"""

import io
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

from homologa.startup import django_setup, installation_prepare

FOLDER = Path(__file__).resolve().parents[1] / "docs/screenshots"
WIDTH, HEIGHT = 1280, 860


@dataclass(frozen=True)
class Shot:
    name: str
    path: str
    element: str = ""  # Only this part of the page.


def demo_prepare() -> tuple[list[Shot], bytes]:
    """The pages to show, and a sealed form. Of the demo's many documents it renders only that one."""
    from django.urls import reverse

    from approval.models import Decision
    from approval.papers.issuing import paper_render
    from approval.papers.selectors import Paper
    from dossiers.models import Dossier, Stage
    from homologa.demo.build import demo_build
    from jobs.registry import Queue
    from jobs.running import job_run_next

    demo_build()
    logged = dossier_with_logs()
    while any(job_run_next(queue) for queue in Queue if queue is not Queue.DOCUMENTS):
        pass
    failing = Dossier.objects.filter(stage=Stage.TESTING, verdict="fail").earliest("pk")
    shots = [
        Shot("overview", failing.get_absolute_url()),
        Shot("test-entry", reverse("dossier-test", args=[failing.pk, "vibration"])),
        Shot("log", reverse("dossier-test", args=[logged, "thermal_shock"]), "#exhibits"),
    ]
    return shots, paper_render(Decision.objects.earliest("pk"), Paper.FORM).read()


def dossier_with_logs() -> int:
    """One that is still in testing, so that no report has to be rendered."""
    from accounts.models import Organisation, User
    from homologa.demo.build import R100
    from homologa.demo.cast import Cast
    from homologa.demo.journey import Journey
    from homologa.demo.logs import attach_logs
    from rules.catalogue import RULEBOOKS
    from rules.examples import example

    organisations = {each.name: each for each in Organisation.objects.all()}
    cast = Cast(organisations, {each.email.partition("@")[0]: each for each in User.objects.all()})
    journey = Journey(cast.team(R100, "reess"), example(RULEBOOKS[R100], "reess")).through("apply")
    attach_logs(journey)
    return journey.dossier.pk


def serve() -> str:
    from django.core.handlers.wsgi import WSGIHandler
    from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler

    server = ThreadedWSGIServer(("127.0.0.1", 0), WSGIRequestHandler)
    server.set_app(WSGIHandler())
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}"


def photograph(chromium: str, address: str, shots: list[Shot]) -> None:
    from homologa.demo.cast import PASSWORD

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(
            base_url=address, viewport={"width": WIDTH, "height": HEIGHT}, reduced_motion="reduce"
        )
        page.set_default_timeout(120_000)
        page.goto("/accounts/login/")
        page.fill("[name=login]", "engineer@example.org")
        page.fill("[name=password]", PASSWORD)
        page.get_by_role("button", name="Sign in", exact=True).click()
        page.get_by_role("link", name="Work queue").wait_for()
        for shot in shots:
            page.goto(shot.path, wait_until="networkidle")
            save(shot.name, (page.locator(shot.element).first if shot.element else page).screenshot())
        browser.close()


def save(name: str, png: bytes) -> None:
    picture = ImageOps.expand(Image.open(io.BytesIO(png)).convert("RGB"), 1, "#d0d5dd")
    path = FOLDER / f"{name}.png"
    picture.save(path, optimize=True)
    print(f"{path.name}: {path.stat().st_size // 1000} kB")


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium or not shutil.which("pdftoppm"):
        sys.exit("Chromium and pdftoppm are needed (on Debian: apt-get install chromium poppler-utils).")
    # The demo must never reach the database, broker, bucket or mail server of a real installation.
    for name in [each for each in os.environ if each.startswith(("HOMOLOGA_", "DATABASE_URL", "REDIS_URL"))]:
        del os.environ[name]
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HOMOLOGA_DATA_DIR"] = folder
        django_setup()
        installation_prepare()
        shots, form = demo_prepare()
        first_page = ["pdftoppm", "-png", "-singlefile", "-r", "100", "-"]
        save("communication", subprocess.run(first_page, input=form, capture_output=True, check=True).stdout)
        photograph(chromium, serve(), shots)


if __name__ == "__main__":
    main()
