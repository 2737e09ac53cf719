"""Makes `{{ form }}` and `{{ field.as_field_group }}` come out in the site's design."""

from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    form_template_name = "site/form.html"
    field_template_name = "site/field.html"
