"""Sentences that the web application can translate, although the optimizer knows only English."""

from collections.abc import Callable

from pydantic import BaseModel, ConfigDict


class Text(BaseModel):
    model_config = ConfigDict(frozen=True)

    template: str
    values: dict[str, "str | int | float | Text"] = {}

    def render(self, translate: Callable[[str], str] = str) -> str:
        values = {key: v.render(translate) if isinstance(v, Text) else v for key, v in self.values.items()}
        return translate(self.template) % values

    def __str__(self) -> str:
        return self.render()


def say(template: str, /, **values: str | int | float | Text) -> Text:
    """The template is a literal with %(name)s placeholders, so that translators can collect it."""
    return Text(template=template, values=values)
