"""The characteristics, pictures and plan of a dossier."""

import re
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from approval.characteristics import selectors, serializers
from approval.characteristics.copying import characteristics_copy
from dossiers.api.views import InDossier
from dossiers.characteristics import Characteristics
from dossiers.listings import PictureListing
from dossiers.models import Picture, Revision
from dossiers.services.pictures import MAX_PICTURE_BYTES, picture_add, picture_caption, picture_remove
from dossiers.services.plans import plan_agree, plan_version
from rules.characteristics.lines import information_sheets
from rules.characteristics.needs import plannable
from web.api.formats import MultipartParser
from web.api.serializers import Serializer
from web.api.views import ListingMixin
from web.limits import accepts_upload

REVISION = OpenApiParameter("revision", int, description="An earlier revision, in place of the current one.")
tagged = extend_schema(tags=["characteristics"])


class _View(InDossier):
    def revision(self) -> Revision:
        return selectors.revision_or_404(self.dossier, self.request.query_params.get("revision"))


class _Block(_View):
    block: ClassVar[str]
    serializer_class: ClassVar[type[Serializer]]

    def get(self, request: Request, dossier_id: int) -> Response:
        return self._answer(selectors.model_or_404(self.dossier, self.block).of(self.revision()))

    def put(self, request: Request, dossier_id: int) -> Response:
        return self._describe(clearing=True)

    def patch(self, request: Request, dossier_id: int) -> Response:
        return self._describe(clearing=False)

    def _describe(self, *, clearing: bool) -> Response:
        model = selectors.model_or_404(self.dossier, self.block)
        values = dict.fromkeys(model.record.model_fields if clearing else ())
        values |= self.validated(self.serializer_class)
        version: Any = values.pop("version")
        try:
            return self._answer(
                model.describe(dossier=self.dossier, by=self.user, version=version, values=values)
            )
        except ValidationError as error:
            faults = error.message_dict.items()
            raise ValidationError(
                {re.sub(r"\.(\d+)\b", r"[\1]", path): each for path, each in faults}
            ) from None

    def _answer(self, row: Characteristics) -> Response:
        return Response({"version": row.version, **row.values()})


described = extend_schema_view(
    get=extend_schema(summary="Read the characteristics", parameters=[REVISION]),
    put=extend_schema(summary="Replace the characteristics of a draft"),
    patch=extend_schema(
        summary="Change some characteristics of a draft",
        description="`version` is required. Null clears a field, and a list is replaced as a whole.",
    ),
)


@tagged
@described
class ReessView(_Block):
    block = "reess"
    serializer_class = serializers.ReessCharacteristicsSerializer


@tagged
@described
class VehicleView(_Block):
    block = "vehicle"
    serializer_class = serializers.VehicleCharacteristicsSerializer


@tagged
class DeclarationView(_View):
    serializer_class = serializers.DeclarationSerializer

    @extend_schema(summary="Read the forms' items, the test plan and what is missing", parameters=[REVISION])
    def get(self, request: Request, dossier_id: int) -> Response:
        declared, facts = selectors.Declaration.of(self.revision()), selectors.parties_of(self.dossier)
        sheets = information_sheets(declared.document, facts, blank_too=True)
        answer = {"sheets": sheets, "test_plan": declared.test_plan, "blockers": declared.blockers}
        return Response(self.serializer_class(answer).data)


@tagged
class CopyView(_View):
    @extend_schema(
        summary="Fill an empty draft from another dossier",
        request=serializers.CopySourceSerializer,
        responses={204: None},
    )
    def post(self, request: Request, dossier_id: int) -> Response:
        characteristics_copy(
            dossier=self.dossier, by=self.user, **self.validated(serializers.CopySourceSerializer)
        )
        return Response(status=204)


@tagged
class PlanView(_View):
    serializer_class = serializers.AgreedPlanSerializer

    @extend_schema(summary="Read the agreed plan of tests", parameters=[REVISION])
    def get(self, request: Request, dossier_id: int) -> Response:
        return self._answer(self.revision())

    @extend_schema(summary="Choose the tests of a draft")
    def put(self, request: Request, dossier_id: int) -> Response:
        plan_agree(dossier=self.dossier, by=self.user, **self.validated(self.serializer_class))
        return self._answer(self.dossier.current_revision())

    def _answer(self, revision: Revision) -> Response:
        choices = [each.key for each in plannable(self.dossier.part)]
        return Response({"version": plan_version(self.dossier), "tests": revision.plan, "choices": choices})


@tagged
class PicturesView(_View, ListingMixin[Picture]):
    queryset = Picture.objects.none()
    serializer_class = serializers.PictureSerializer
    listing = PictureListing
    parser_classes = [MultipartParser]

    def get_queryset(self) -> QuerySet[Picture]:
        return self.revision().pictures.select_related("attachment")

    @extend_schema(
        summary="List the pictures",
        operation_id="dossiers_pictures_list",
        parameters=[REVISION],
        responses=serializers.PictureSerializer(many=True),
    )
    def get(self, request: Request, dossier_id: int) -> HttpResponseBase:
        return self.list(request)

    @extend_schema(
        summary="Add a drawing or photograph to an item",
        request=serializers.NewPictureSerializer,
        responses={201: serializers.PictureSerializer},
    )
    @accepts_upload(MAX_PICTURE_BYTES)
    def post(self, request: Request, dossier_id: int) -> Response:
        picture = picture_add(
            dossier=self.dossier, by=self.user, **self.validated(serializers.NewPictureSerializer)
        )
        return Response(serializers.PictureSerializer(picture).data, 201)


@tagged
class PictureView(_View):
    serializer_class = serializers.PictureSerializer

    @extend_schema(summary="Read a picture's particulars")
    def get(self, request: Request, dossier_id: int, picture_id: int) -> Response:
        picture = get_object_or_404(Picture, revision__dossier=self.dossier, pk=picture_id)
        return Response(self.serializer_class(picture).data)

    @extend_schema(summary="Change a picture's caption", request=serializers.PictureCaptionSerializer)
    def put(self, request: Request, dossier_id: int, picture_id: int) -> Response:
        values = self.validated(serializers.PictureCaptionSerializer)
        picture = picture_caption(dossier=self.dossier, by=self.user, picture_id=picture_id, **values)
        return Response(self.serializer_class(picture).data)

    @extend_schema(summary="Take a picture out of the information document")
    def delete(self, request: Request, dossier_id: int, picture_id: int) -> Response:
        picture_remove(dossier=self.dossier, by=self.user, picture_id=picture_id)
        return Response(status=204)
