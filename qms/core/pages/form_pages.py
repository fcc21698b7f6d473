"""Pages that write."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import QUALITY
from qms.core.errors import Conflict, NotFound, Refusal
from qms.core.pages.display import as_link
from qms.core.pages.forms import Fieldset, Form, Values, reason_field
from qms.core.pages.once import Outcome, Submission
from qms.core.pages.views import Page


class FormPage(Page):
    """A refused form comes back with status 200, its errors and what was typed."""

    template_name = "core/form.html"

    submit_label: Any = _("Save")
    is_destructive = False
    success_message: Any = _("Saved.")
    field_aliases: Mapping[str, str] = {}  # from the service's name for a field to the form's

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return ()

    def get_initial(self) -> Mapping[str, Any]:
        """May be nested, as the values are."""
        return {}

    def save(self, values: Values) -> Any:
        """Call one service, and return the record to go to."""
        raise NotImplementedError

    def get_parents(self) -> Sequence[Any]:
        return [self.object] if self.object else []

    def get_cancel_url(self) -> str:
        urls = [link.url for link in map(as_link, self.get_parents()) if hasattr(link, "url")]
        return urls[-1] if urls else reverse(self.section or "home")

    def get_success_url(self, result: Any) -> str:
        return result.get_absolute_url() if hasattr(result, "get_absolute_url") else self.get_cancel_url()

    def get_success_message(self, result: Any) -> Any:
        return self.success_message

    def respond(self, result: Any, outcome: Outcome) -> HttpResponse:
        return self._go_on(outcome)

    def get_form(self, *data: Any) -> Form:
        return Form(self.get_fieldsets(), *data, initial=self.get_initial())

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.show(self.get_form())

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        submission = Submission(self.request)
        try:
            if earlier := submission.claim():
                return self._go_on(earlier)
        except TimeoutError:
            raise Conflict(gettext("This form is still being saved. Look for its result in a moment.")) from None
        outcome = None
        try:
            form = self.get_form(request.POST, request.FILES)
            _found = self.object  # or 404, before anything is saved
            if not form.is_valid():
                return self.show(form)
            try:
                result = self.save(form.nested_values())
            except NotFound:
                raise
            except Refusal as refusal:
                form.add_refusal(refusal, self.field_aliases)
                self.__dict__.pop("object", None)  # the service may have changed it before it refused
                return self.show(form, refusal=refusal)
            outcome = (self.get_success_url(result), str(self.get_success_message(result)))
        finally:
            submission.finish(outcome) if outcome else submission.give_up()
        return self.respond(result, outcome)

    def show(self, form: Form, **context: Any) -> HttpResponse:
        context |= {"form": form, "once": secrets.token_urlsafe(12), "cancel_url": self.get_cancel_url()}
        return self.render_to_response(self.get_context_data(**context))

    def _go_on(self, outcome: Outcome) -> HttpResponse:
        url, message = outcome
        messages.success(self.request, message)
        return redirect(url)


class VoidPage(FormPage):
    """Give it `model`, `get_parents`, and a `save` that passes `values["reason"]` to the service."""

    template_name = "core/void.html"

    roles = QUALITY
    title = _("Void this record")
    lead = _("The record stays in view with your reason, and no longer counts. This cannot be undone.")
    submit_label = _("Void the record")
    is_destructive = True
    success_message = _("The record has been voided.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"reason": reason_field()})]
