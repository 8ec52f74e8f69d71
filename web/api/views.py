"""Bases for every API route."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any, ClassVar, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase
from rest_framework import exceptions, generics, serializers, views, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from web.api import idempotency
from web.lists import ListForm, Listing, export_wait_s
from web.models import KeyedWrite
from web.paging import Rows

ModelT = TypeVar("ModelT", bound=Model)


class ApiView(views.APIView):
    # An answer that holds a secret, such as a new token, is not stored for a replay.
    secret_answer = False
    rate_per_minute: int | None = None
    _write: KeyedWrite | None = None

    def validated(self, serializer: type[serializers.BaseSerializer[Any]], **options: Any) -> dict[str, Any]:
        """The request's body, as keyword arguments for a service."""
        bound = serializer(data=self.request.data, context={"request": self.request, "view": self}, **options)
        bound.is_valid(raise_exception=True)
        return dict(bound.validated_data)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self._until_answered:
            response = super().dispatch(request, *args, **kwargs)
            if self._write:
                idempotency.remember(self._write, response, secret=self.secret_answer)
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if key := idempotency.key_of(request):
            fingerprint = idempotency.fingerprint_of(request)  # Reads an upload before any lock is taken.
            idempotency.forget_expired()
            self._until_answered.enter_context(transaction.atomic())
            self._write = idempotency.claim(request.user.pk, key, fingerprint)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, idempotency.Replay):
            return exc.response  # type: ignore[return-value]
        return super().handle_exception(exc)


class GenericApiView(ApiView, generics.GenericAPIView[ModelT]):
    pass


class ApiViewSet(ApiView, viewsets.GenericViewSet[ModelT]):
    pass


class ListingMixin(GenericApiView[ModelT]):
    """`list`, with the filters, search, sorting, paging and export of a `Listing`, over `get_queryset`."""

    listing: ClassVar[type[Listing]]

    def get_rows(self) -> Rows:
        """A `ComputedListing`'s view writes this in place of `get_queryset`."""
        return self.get_queryset()

    def serialized(self, rows: Sequence[Any]) -> Any:
        return self.get_serializer(rows, many=True).data

    def list(self, request: Request, *args: Any, **kwargs: Any) -> HttpResponseBase:
        listing = self.listing(request.query_params, self.get_rows(), request=request)
        asked = ListForm(request.query_params)
        if errors := listing.errors.as_data() | asked.errors.as_data():
            raise ValidationError(errors)
        if suffix := asked.cleaned_data["export"]:
            if seconds := export_wait_s(request):
                raise exceptions.Throttled(seconds)
            return listing.export(suffix)
        return self.get_paginated_response(self.serialized(self.paginate_queryset(listing.rows) or []))
