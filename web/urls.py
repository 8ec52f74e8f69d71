from django.urls import path
from django.views.generic import TemplateView

# Where signing in from an open form ends. static/web/connection.js also asks it whether the session lasts.
urlpatterns = [path("signed-in/", TemplateView.as_view(template_name="web/signed_in.html"), name="signed-in")]
