"""The bases of pages.

How to write a page (`qms/projects/pages.py` and `qms/jobs/pages.py` are examples):

1. Subclass `ListPage`, `DetailPage`, `FormPage`, `VoidPage` or `qms.files.pages.FilePage` in the app's `pages`, and add
   it to the app's `urlpatterns`, which `qms/page_urls.py` includes. Give it `roles` (a view function takes
   `@allow(roles)`; `PUBLIC` needs no sign-in) and `section`, the URL name of its entry in `navigation.py`. Add a row to
   the table in `tests/qms/test_page_access.py`.
2. With `model` set, `self.object` is the row that the URL's arguments name, within the actor's reach, or else 404.
   `get_title`, `get_parents` (breadcrumbs) and `get_actions` (buttons) fill the heading; `get_context` adds variables.
3. A list declares `Column`s, `search_fields` and `get_filters` (django-filter's; it copies them, so a `method` is a
   plain function). `prepare` loads what a page of rows needs at once. Its labelled columns are also its export.
4. A form declares `get_fieldsets`, from `model_fields`, `key_fields`, `reading_fields` or those of `fields.py`, and
   calls one service in `save(values)`. Dotted field names arrive nested. A `Refusal` lands on the fields that it names.
5. Templates extend `core/base.html` (or `core/form.html`, `core/list.html`) and use the tags of `templatetags/qms.py`:
   `show`, `link`, `button`, `post_button`, `badge`, `facts`, `table`, `checks_table`, `recorded`, `file_link`, `empty`,
   `icon`, and after `{% load jobs %}`, `job_progress`. Links and buttons appear only for roles that may open them.
   `static/qms/qms.css` has the layout: `panel` (with `header`, `panel-body`, `footer`), `columns`, `tiles`, `notice`.
6. The content security policy allows no inline script and no `style`, so a plot is an `<img>` with a URL of its own.
"""

from qms.core.access import PUBLIC, PageRequest, allow
from qms.core.pages.display import Column, Link, badge, link_to
from qms.core.pages.export import Shortened
from qms.core.pages.fields import DateField, DateTimeField, IntegerField, NumberField, SerialsField, model_fields
from qms.core.pages.form_pages import FormPage, VoidPage
from qms.core.pages.forms import Fieldset, Values, reason_field, shown_when
from qms.core.pages.schema_fields import key_facts, key_fields, reading_fields
from qms.core.pages.views import DetailPage, ListPage, Page

__all__ = [
    "PUBLIC",
    "Column",
    "DateField",
    "DateTimeField",
    "DetailPage",
    "Fieldset",
    "FormPage",
    "IntegerField",
    "Link",
    "ListPage",
    "NumberField",
    "Page",
    "PageRequest",
    "SerialsField",
    "Shortened",
    "Values",
    "VoidPage",
    "allow",
    "badge",
    "key_facts",
    "key_fields",
    "link_to",
    "model_fields",
    "reading_fields",
    "reason_field",
    "shown_when",
]
