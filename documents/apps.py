from django.apps import AppConfig
from django.core import checks


class DocumentsConfig(AppConfig):
    name = "documents"

    def ready(self) -> None:
        from documents.checks import check_passphrase, check_seal_keys

        checks.register(check_passphrase, checks.Tags.security, deploy=True)
        checks.register(check_seal_keys, checks.Tags.database, deploy=True)
