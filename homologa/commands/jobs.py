"""List the background jobs that are waiting, running or failed, or try failed ones again."""

import argparse
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--show", type=int, metavar="ID", help="print why this job's last attempt failed")
    action.add_argument(
        "--retry", type=int, nargs="*", metavar="ID", help="these failed jobs, or all of them"
    )


def run(arguments: argparse.Namespace) -> int:
    from homologa.startup import installation_require

    installation_require()

    if arguments.show is not None:
        _show(arguments.show)
    elif arguments.retry is not None:
        _retry(arguments.retry)
    else:
        _list()
    return 0


def _list() -> None:
    from jobs.models import Job, State

    unfinished = Job.objects.exclude(state=State.DONE).order_by("id")
    for job in unfinished.iterator():
        about = f"{job.id:>8}  {job.state:<7}  {job.created_at:%Y-%m-%d %H:%M}"
        print(about, *filter(None, [job.title, job.scope, job.error]), sep="  ")
    if not unfinished.exists():
        print("No job is waiting, running or failed.")


def _show(number: int) -> None:
    from jobs.models import Job

    job = Job.objects.filter(pk=number).first()
    if job is None:
        sys.exit(f"There is no job {number}.")
    print(f"{job}: {job.state}, attempt {job.attempts}", *filter(None, [job.error, job.traceback]), sep="\n")


def _retry(numbers: list[int]) -> None:
    from django.db import transaction

    from jobs.models import Job, State
    from jobs.services import job_retry

    failed = Job.objects.filter(state=State.FAILED).select_for_update()
    with transaction.atomic():
        jobs = failed.in_bulk(numbers or None)
        if others := [number for number in numbers if number not in jobs]:
            sys.exit(f"There is no failed job {others[0]}. Nothing was tried again.")
        for job in jobs.values():
            job_retry(job)
    print(f"Waiting again: {len(jobs)}")
