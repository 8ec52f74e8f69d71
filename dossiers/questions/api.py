"""Questions and notes over the API."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from dossiers.api.serializers import DossierPartySerializer
from dossiers.api.views import SetInDossier
from dossiers.models import Message, Question, Side
from dossiers.questions.listings import QuestionListing
from dossiers.questions.selectors import threads
from dossiers.questions.services import question_answer, question_ask, question_close
from rules.fields import MOST_CHARACTERS
from web.api.serializers import ModelSerializer, Serializer
from web.api.views import ListingMixin


class MessageSerializer(ModelSerializer[Message]):
    author = serializers.CharField(source="author.name")
    organisation = DossierPartySerializer()

    class Meta:
        model = Message
        fields = ["id", "author", "organisation", "text", "is_note", "written_at"]


class QuestionSerializer(ModelSerializer[Question]):
    topic = serializers.CharField()
    is_note = serializers.BooleanField()
    messages = MessageSerializer(source="shown_messages", many=True)

    class Meta:
        model = Question
        fields = [
            "id",
            "about",
            "topic",
            "side",
            "addressee",
            "is_note",
            "is_answered",
            "asked_at",
            "closed_at",
            "messages",
        ]


class NewQuestionSerializer(Serializer):
    text = serializers.CharField(max_length=MOST_CHARACTERS)
    addressee = serializers.ChoiceField(
        Side.choices, allow_null=True, help_text="Null makes it a note for your own organisation."
    )
    about = serializers.CharField(
        max_length=200, allow_blank=True, default="", help_text="Such as `vibration` or `reess.mass_kg`."
    )


class NewMessageSerializer(Serializer):
    text = serializers.CharField(max_length=MOST_CHARACTERS)
    is_note = serializers.BooleanField(default=False, help_text="Only your own organisation will see it.")


class Questions(ListingMixin[Question], mixins.RetrieveModelMixin, SetInDossier[Question]):
    """Every side's questions, and your own organisation's notes."""

    queryset = Question.objects.none()
    serializer_class = QuestionSerializer
    listing = QuestionListing
    lookup_url_kwarg = "question_id"

    def get_queryset(self) -> QuerySet[Question]:
        return threads(self.dossier, self.user)

    @extend_schema(request=NewQuestionSerializer)
    def create(self, request: Request, **path: Any) -> Response:
        """Ask another side, or start a note."""
        values = self.validated(NewQuestionSerializer)
        return self._answer(question_ask(dossier=self.dossier, by=self.user, **values), 201)

    @extend_schema(request=NewMessageSerializer, responses={201: QuestionSerializer})
    def reply(self, request: Request, **path: Any) -> Response:
        """Reply, or add a note."""
        question = self.get_object()
        question_answer(question=question, by=self.user, **self.validated(NewMessageSerializer))
        return self._answer(question, 201)

    @extend_schema(request=None)
    def close(self, request: Request, **path: Any) -> Response:
        """For the side that asked."""
        question = self.get_object()
        question_close(question=question, by=self.user)
        return self._answer(question)

    def _answer(self, question: Question, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=question.pk)).data, status)
