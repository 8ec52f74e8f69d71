"""One's own profile and tokens, and the administrator's list of accounts."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import selectors, services
from accounts.api import serializers
from accounts.api.base import Routes
from accounts.confirming import weighty
from accounts.listings import PersonListing, TokenListing
from accounts.models import Token, User
from web.api.views import ListingMixin
from web.errors import NotAllowed


class Profile(mixins.RetrieveModelMixin, Routes[User]):
    """Whom the token acts for, and in which organisations."""

    serializer_class = serializers.ProfileSerializer

    def get_object(self) -> User:
        return selectors.people().prefetch_related("memberships__organisation").get(pk=self.actor.pk)

    def partial_update(self, request: Request) -> Response:
        services.user_update(user=self.actor, **self.patched(self.actor, ["name", "time_zone"]))
        return self.answer(self.get_object())


class Tokens(ListingMixin[Token], Routes[Token]):
    """Your own API tokens."""

    queryset = Token.objects.none()
    serializer_class = serializers.TokenSerializer
    listing = TokenListing
    lookup_value_converter = "uuid"
    secret_answer = True

    def get_queryset(self) -> QuerySet[Token]:
        return self.actor.tokens.all()

    @extend_schema(responses={201: serializers.NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """Make a token that expires, or is revoked, no later than the one this request is sent with."""
        if not isinstance(request.auth, Token):
            raise NotAllowed(_("Create your first token in your profile, which asks for your password."))
        token, secret = services.token_create(
            user=self.actor, made_with=request.auth, **self.validated(self.serializer_class)
        )
        body = serializers.NewTokenSerializer({"token": token, "secret": secret}).data
        return Response(body, 201, headers={"Cache-Control": "no-store"})

    def destroy(self, request: Request, **path: Any) -> Response:
        services.token_revoke(actor=self.actor, token=self.get_object())
        return Response(status=204)


class People(ListingMixin[User], mixins.RetrieveModelMixin, Routes[User]):
    """Every account. Only for the installation's administrator."""

    queryset = User.objects.none()
    serializer_class = serializers.PersonSerializer
    lookup_value_converter = "int"
    listing = PersonListing

    def get_queryset(self) -> QuerySet[User]:
        if not selectors.administers(self.actor):
            raise Http404
        return selectors.people()

    @weighty
    def partial_update(self, request: Request, **path: Any) -> Response:
        user = self.get_object()
        values = self.patched(user, ["is_active", "is_administrator"])
        return self.answer(services.user_administer(actor=self.actor, user=user, **values))

    @action(["delete"], detail=True, url_path="two-factor")
    @weighty
    def two_factor(self, request: Request, **path: Any) -> Response:
        """Remove the person's authenticator app and recovery codes."""
        services.two_factor_reset(actor=self.actor, user=self.get_object())
        return Response(status=204)

    @action(["delete"], detail=True)
    def sessions(self, request: Request, **path: Any) -> Response:
        """Sign the person out of every browser."""
        services.user_sign_out(actor=self.actor, user=self.get_object())
        return Response(status=204)
