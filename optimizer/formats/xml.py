"""Reads XML from people who may not mean well."""

from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers import expat

from optimizer import limits
from optimizer.errors import InputError
from optimizer.text import say


class _RootReached(Exception):
    """This ends the look at what stands before the root element."""


def root_name(text: str) -> str:
    """Return the name of the root element, or the one that a document type announces, without reading any further."""
    return _prologue(text)[0]


def load_xml(text: str) -> Element:
    """A document type is refused before it is read, so no entity is ever expanded and no other file is opened."""
    if _prologue(text)[1]:
        raise InputError.at("", say("The file declares a document type (DOCTYPE). That is not read, for safety."))
    if text.count("<") > limits.XML_TAGS:
        raise InputError.at("", say("The file has more than %(limit)s XML tags.", limit=limits.XML_TAGS))
    try:
        root = fromstring(text)
    except ParseError as error:
        raise _not_xml(error.code, *error.position) from None
    level = [root]
    for _ in range(limits.XML_DEPTH):
        level = [child for element in level for child in element]
    if level:
        raise InputError.at("", say("The file is nested too deeply."))
    return root


def _prologue(text: str) -> tuple[str, bool]:
    def stop_at_root(name: str, _: object) -> None:
        raise _RootReached(name, False)

    def stop_at_document_type(name: str, *_: object) -> None:
        raise _RootReached(name, True)

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = stop_at_root, stop_at_document_type
    try:
        parser.Parse(text, True)
    except _RootReached as reached:
        return reached.args[0], reached.args[1]
    except expat.ExpatError as error:
        raise _not_xml(error.code, error.lineno, error.offset) from None
    raise AssertionError("A document without a root element is an error to the parser.")


def _not_xml(code: int, line: int, column: int) -> InputError:
    place = say("line %(line)s, column %(column)s", line=line, column=column + 1)
    return InputError.at(place, say("This is not valid XML (%(reason)s).", reason=expat.ErrorString(code) or ""))
