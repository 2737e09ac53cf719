"""What the API's views share."""

from functools import cached_property
from typing import Any

from django.core import exceptions
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from rest_framework.exceptions import ValidationError
from rest_framework.generics import GenericAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from optimizer.errors import InputError
from planning.api.parsing import JsonParser
from planning.api.serializers.terms import Conflict
from planning.terms import change_sources
from planning.terms.models import Term
from planning.terms.revising import StaleEdit
from timetable_site.accounts.access import Access, allow

SOURCE = change_sources.API
"""What the history says about where a change came from."""


class Pages(PageNumberPagination):
    page_size_query_param = "page_size"
    max_page_size = 1_000


@allow(Access.PLANNER)
class ApiView(GenericAPIView[Any]):
    parser_classes: Any = [JsonParser]
    pagination_class = Pages

    @cached_property
    def term(self) -> Term:
        return get_object_or_404(Term, code=self.kwargs["code"])

    def values(self, serializer_class: type[Serializer[Any]] | None = None) -> dict[str, Any]:
        """The request's values. A PATCH may leave out any."""
        # An empty form would set every flag to false.
        data = {} if self.request.data == {} else self.request.data
        serializer = (serializer_class or self.get_serializer_class())(data=data)
        if self.request.method == "PATCH":
            # Not `partial`, which would also let a slot come without its end.
            for field in serializer.fields.values():  # type: ignore[attr-defined]
                field.required = False
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def handle_exception(self, error: Exception) -> Response:
        match error:
            case StaleEdit():
                conflict = {"detail": gettext("Somebody else saved first."), "changes": error.changes}
                return Response(Conflict(conflict).data, status=409)
            case exceptions.ValidationError():
                by_key = error.update_error_dict({})
                messages = {key: exceptions.ValidationError(errors).messages for key, errors in by_key.items()}
                error = ValidationError({key.replace("__all__", "non_field_errors"): m for key, m in messages.items()})
            case InputError():
                error = ValidationError({"non_field_errors": error.lines(gettext)})
        return super().handle_exception(error)
