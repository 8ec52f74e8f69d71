"""The web server and, where there is no broker, the workers beside it."""

import os
import socket
import sys
from collections.abc import Callable
from functools import partial

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from gunicorn.app.base import BaseApplication

from accounts.models import User
from accounts.setup import setup_path
from homologa.startup import installation_in_use, installation_prepare
from homologa.supervisor import FORK, GRACE_S, follow_parent, supervise
from jobs.registry import Queue
from jobs.workers import worker_processes
from web.errors import Refusal


class WebServer(BaseApplication):  # type: ignore[misc]
    def __init__(self, application: WSGIHandler, listener: socket.socket) -> None:
        self.application, self.listener = application, listener
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{os.dup(self.listener.fileno())}",
            "worker_class": "gthread",
            "workers": settings.WEB_PROCESSES,
            "threads": settings.WEB_THREADS,
            "graceful_timeout": GRACE_S - 2,
            "limit_request_line": 8190,
            "loglevel": "warning",
            "control_socket_disable": True,
            # Django decides which forwarded headers to believe.
            "forwarded_allow_ips": "",
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        return self.application


def serve(listener: socket.socket, *, demo: bool) -> None:
    with installation_in_use():
        installation_prepare()
        application = WSGIHandler()
        ways_in = _in_a_child(_demo_sign_ins if demo else _first_steps)

        processes: dict[str, Callable[[], None]] = {"web": lambda: WebServer(application, listener).run()}
        if not settings.JOBS_BROKER_URL:
            for name, work in worker_processes(Queue.values).items():
                processes[name] = partial(_without_listener, listener, work)

        listener.listen()
        lines = [f"Homologa is running at {settings.BASE_URL}/", f"Its data is in {settings.DATA_DIR}"]
        if settings.JOBS_BROKER_URL:
            lines.append("Background work needs `homologa worker`, with the same settings.")
        print("", *lines, *ways_in, "", "Ctrl-C stops it.", sep="\n", flush=True)
        supervise(processes)


def _without_listener(listener: socket.socket, work: Callable[[], None]) -> None:
    listener.close()  # A job that outlasts the server must not keep its port.
    work()


def _first_steps() -> list[str]:
    if settings.PRODUCTION:
        _refuse_demo_accounts()
    path = setup_path()
    if path is None:
        return []
    return ["", "Create the first administrator at this address, which works once:", settings.BASE_URL + path]


def _refuse_demo_accounts() -> None:
    from homologa.demo.cast import ADMINISTRATOR

    if User.objects.filter(email=ADMINISTRATOR.email, is_active=True).exists():
        raise Refusal(
            "This installation holds the demo, whose passwords are public. Start from an empty one."
        )


def _demo_sign_ins() -> list[str]:
    from homologa.demo.build import demo_build

    print("Preparing the demo...", flush=True)
    rows = [("Role", "Organisation", "E-mail address", "Password")]
    rows += [(str(one.role), str(one.organisation), one.email, one.password) for one in demo_build()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["", *("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)]


def _in_a_child(produce: Callable[[], list[str]]) -> list[str]:
    """The demo reads logs, and a process forked after polars has started its threads would hang."""
    receiver, sender = FORK.Pipe(duplex=False)
    parent = os.getpid()

    def run() -> None:
        follow_parent(parent)
        try:
            sender.send(produce())
        except Refusal as refusal:
            sys.exit(str(refusal))
        except KeyboardInterrupt:
            sys.exit(1)

    connections.close_all()
    child = FORK.Process(target=run)
    child.start()
    sender.close()
    try:
        lines: list[str] = receiver.recv()
    except EOFError:  # The child has said why.
        sys.exit(1)
    finally:
        child.join()
    return lines
