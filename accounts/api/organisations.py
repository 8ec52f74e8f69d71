"""Organisations, and what belongs to each."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import listings, selectors, services
from accounts.api import serializers
from accounts.api.base import Routes, RoutesInOrganisation
from accounts.confirming import weighty
from accounts.models import Accreditation, Change, Designation, Invitation, Membership, Organisation
from accounts.services.guards import require_administrator, require_overseer
from web.api.views import ListingMixin


class Directory(ListingMixin[Organisation], mixins.RetrieveModelMixin, Routes[Organisation]):
    """Technical services and authorities."""

    queryset = selectors.directory()
    serializer_class = serializers.DirectoryEntrySerializer
    lookup_value_converter = "uuid"
    listing = listings.DirectoryListing


class DirectoryDesignations(ListingMixin[Designation], Routes[Designation]):
    """The designations that a technical service or an authority has given or holds."""

    queryset = Designation.objects.none()
    serializer_class = serializers.DesignationSerializer
    listing = listings.DesignationListing

    def get_queryset(self) -> QuerySet[Designation]:
        return selectors.designations_of(get_object_or_404(selectors.directory(), pk=self.kwargs["pk"]))


class Organisations(ListingMixin[Organisation], mixins.RetrieveModelMixin, Routes[Organisation]):
    """Your own organisations; for the installation's administrator, all."""

    queryset = Organisation.objects.none()
    serializer_class = serializers.OrganisationSerializer
    lookup_value_converter = "uuid"
    listing = listings.OrganisationListing

    def get_queryset(self) -> QuerySet[Organisation]:
        return selectors.organisations_open_to(self.actor)

    @extend_schema(request=serializers.NewOrganisationSerializer)
    @weighty
    def create(self, request: Request) -> Response:
        """Only for the installation's administrator."""
        require_administrator(self.actor)
        values = self.validated(serializers.NewOrganisationSerializer)
        return self.answer(services.organisation_create(actor=self.actor, **values), 201)

    def partial_update(self, request: Request, **path: Any) -> Response:
        organisation = self.get_object()
        values = self.patched(organisation, [*serializers.DETAILS, "version"])
        return self.answer(
            services.organisation_update(actor=self.actor, organisation=organisation, **values)
        )

    @action(["patch"], detail=True, serializer_class=serializers.OrganisationPowersSerializer)
    @weighty
    def powers(self, request: Request, **path: Any) -> Response:
        """Only for the installation's administrator."""
        organisation = self.get_object()
        values = self.patched(organisation, [*serializers.POWERS, "version"])
        return self.answer(
            services.organisation_empower(actor=self.actor, organisation=organisation, **values)
        )


class Members(ListingMixin[Membership], RoutesInOrganisation[Membership]):
    """An organisation's people. They join by invitation."""

    queryset = Membership.objects.none()
    serializer_class = serializers.MemberSerializer
    listing = listings.MemberListing
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Membership]:
        return selectors.memberships_in(self.organisation)

    def partial_update(self, request: Request, **path: Any) -> Response:
        membership = self.get_object()
        values = self.patched(membership, ["role"])
        return self.answer(services.membership_change(actor=self.actor, membership=membership, **values))

    def destroy(self, request: Request, **path: Any) -> Response:
        services.membership_remove(actor=self.actor, membership=self.get_object())
        return Response(status=204)


class Invitations(ListingMixin[Invitation], RoutesInOrganisation[Invitation]):
    """Only for managers. The link goes by e-mail, never in the answer."""

    queryset = Invitation.objects.none()
    serializer_class = serializers.InvitationSerializer
    listing = listings.InvitationListing
    lookup_value_converter = "uuid"

    def get_queryset(self) -> QuerySet[Invitation]:
        require_overseer(self.actor, self.organisation)
        return self.organisation.invitations.all()

    def create(self, request: Request, **path: Any) -> Response:
        values = self.validated(self.serializer_class)
        return self.answer(
            services.invitation_send(actor=self.actor, organisation=self.organisation, **values), 201
        )

    def destroy(self, request: Request, **path: Any) -> Response:
        services.invitation_revoke(actor=self.actor, invitation=self.get_object())
        return Response(status=204)


class Accreditations(ListingMixin[Accreditation], RoutesInOrganisation[Accreditation]):
    """Who may apply in this organisation's name, and in whose name it may."""

    queryset = Accreditation.objects.none()
    serializer_class = serializers.AccreditationSerializer
    listing = listings.AccreditationListing
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Accreditation]:
        return selectors.accreditations_of(self.organisation)

    def create(self, request: Request, **path: Any) -> Response:
        values = self.validated(self.serializer_class)
        return self.answer(
            services.accreditation_grant(actor=self.actor, manufacturer=self.organisation, **values), 201
        )

    def destroy(self, request: Request, **path: Any) -> Response:
        services.accreditation_revoke(actor=self.actor, accreditation=self.get_object())
        return Response(status=204)


class Designations(ListingMixin[Designation], RoutesInOrganisation[Designation]):
    """The designations that this organisation has given or holds. Only an authority gives or ends one."""

    queryset = Designation.objects.none()
    serializer_class = serializers.DesignationSerializer
    listing = listings.DesignationListing
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Designation]:
        return selectors.designations_of(self.organisation)

    def create(self, request: Request, **path: Any) -> Response:
        values = self.validated(self.serializer_class)
        return self.answer(
            services.designation_grant(actor=self.actor, authority=self.organisation, **values), 201
        )

    def destroy(self, request: Request, **path: Any) -> Response:
        services.designation_revoke(actor=self.actor, designation=self.get_object())
        return Response(status=204)


class History(ListingMixin[Change], RoutesInOrganisation[Change]):
    """Changes to people, powers and details, newest first. Only for managers."""

    queryset = Change.objects.none()
    serializer_class = serializers.OrganisationChangeSerializer
    listing = listings.ChangeListing

    def get_queryset(self) -> QuerySet[Change]:
        require_overseer(self.actor, self.organisation)
        return self.organisation.changes.select_related("actor")
