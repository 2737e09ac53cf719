"""Reading a request's JSON as an instance file is read, with the same limits and messages."""

import json
from typing import IO, Any

from django.utils.translation import gettext
from rest_framework.exceptions import ParseError
from rest_framework.parsers import BaseParser

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.decoding import decode, load_json


class JsonParser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[bytes], *args: Any, **kwargs: Any) -> Any:
        try:
            data = load_json(decode(stream.read(limits.FILE_BYTES + 1)))
            # Half a surrogate pair could be neither stored nor quoted in an error.
            json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        except InputError as error:
            raise ParseError(" ".join(error.lines(gettext))) from None
        except (ValueError, RecursionError):
            raise ParseError(gettext("This JSON has a value that cannot be stored.")) from None
        return data
