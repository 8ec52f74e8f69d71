"""A few pages and routes built from the kit, beside the product's own. Organisations serve as rows."""

import errno
from pathlib import Path

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect
from django.template import RequestContext, Template
from django.urls import path
from django.utils import timezone
from rest_framework import serializers
from rest_framework.response import Response

from accounts.models import Organisation
from homologa import urls
from web import errors
from web.api.formats import MultipartParser
from web.api.serializers import JSONField, ModelSerializer, Serializer
from web.api.views import ApiView, ApiViewSet, ListingMixin
from web.forms import annotated
from web.limits import accepts_upload, rate_limit
from web.list_pages import ListPage
from web.lists import Listing
from web.pages import errors_as_messages, errors_on, form_page
from web.templatetags.ui import STATUSES

FAILURES = {
    "taken": lambda: ValidationError({"name": "That name is taken.", "seal_key": "There is none."}),
    "sealed": lambda: errors.Refusal("The dossier is sealed."),
    "forbidden": lambda: errors.NotAllowed("Only a signatory may sign."),
    "full": lambda: OSError(errno.ENOSPC, "secret detail"),
    "crash": lambda: RuntimeError("secret detail"),
}


def laboratory_create(*, name, **others):
    if name in FAILURES:
        raise FAILURES[name]()
    return Organisation.objects.create(name=name)


class LaboratoryForm(forms.Form):
    fieldsets = [("Readings", ["hold_s", "fire"])]
    name = forms.CharField(help_text="As registered.")
    hold_s = annotated(forms.DecimalField(label="Hold", required=False), unit="s", limit="At least 0.1 s")
    fire = forms.NullBooleanField()
    tested_on = forms.DateField(required=False)
    log = forms.FileField(required=False)


def create(request):
    form = LaboratoryForm(request.POST or None)
    if form.is_valid():
        with errors_on(form):
            laboratory_create(**form.cleaned_data)
            return redirect("/kit/list/")
    return form_page(request, form, title="New laboratory")


def step(request):
    with errors_as_messages(request):
        laboratory_create(name=request.POST["name"])
        messages.success(request, "Done.")
    return redirect("/kit/components/")


def components(request):
    rows = [
        {"status": status, "clause": "6.2", "title": "Vibration", "message": "Isolation", "url": "#main"}
        | {"measured": 0, "limit": "≥ 100", "unit": "Ω/V", "margin": "−100 %", "working": "0 / 400"}
        for status in STATUSES
    ]
    context = {"rows": rows, "stages": [(1, "Draft"), (2, "Testing"), (3, "Decision")], "now": timezone.now()}
    template = Template(Path(__file__).with_name("components.html").read_text(encoding="utf-8"))
    return HttpResponse(template.render(RequestContext(request, context)))


@login_not_required
def ok(request):
    return HttpResponse("ok")


class LaboratoryTable(tables.Table):
    name = tables.Column()
    party_number = tables.Column("Party")


class Laboratories(Listing):
    name = "laboratories"
    table = LaboratoryTable
    search_fields = ["address"]
    sorts = {"name": "name", "party_number": "party_number"}
    default_sort = "name"
    is_authority = django_filters.BooleanFilter(label="Authority")


class LaboratoryPage(ListPage):
    listing = Laboratories
    title = "Laboratories"

    def get_queryset(self):
        return Organisation.objects.all()


class SampleBusSerializer(Serializer):
    voltage_v = serializers.IntegerField()


class LaboratorySerializer(ModelSerializer):
    buses = SampleBusSerializer(many=True, required=False, write_only=True)

    class Meta:
        model = Organisation
        fields = ["id", "name", "buses"]


class LaboratoryRoutes(ListingMixin, ApiViewSet):
    listing = Laboratories
    serializer_class = LaboratorySerializer
    queryset = Organisation.objects.all()

    def create(self, request):
        laboratory = laboratory_create(**self.validated(LaboratorySerializer))
        return Response(LaboratorySerializer(laboratory).data, 201, headers={"Location": "/here/"})


class EchoSerializer(Serializer):
    value = JSONField()


class Echo(ApiView):
    serializer_class = EchoSerializer

    def post(self, request):
        return Response(self.validated(EchoSerializer))


@accepts_upload(6_000_000)
class Upload(Echo):
    parser_classes = [MultipartParser]

    def post(self, request):
        return Response({"value": len(request.data["file"].read())})


urlpatterns = [
    path("kit/create/", create),
    path("kit/step/", step),
    path("kit/components/", components, name="kit-components"),
    path("kit/list/", LaboratoryPage.as_view(), name="kit-list"),
    path("kit/fail/<name>/", lambda request, name: laboratory_create(name=name)),
    path("kit/ok/", ok),
    path("kit/limited/", rate_limit("kit", limit=2, per_s=3600)(ok)),
    path("kit/upload/", login_not_required(accepts_upload(6_000_000)(lambda request: ok(request)))),
    path("api/v1/kit/laboratories/", LaboratoryRoutes.as_view({"get": "list", "post": "create"})),
    path("api/v1/kit/echo/", Echo.as_view()),
    path("api/v1/kit/secret/", Echo.as_view(secret_answer=True)),
    path("api/v1/kit/upload/", Upload.as_view()),
    *urls.urlpatterns,
]
