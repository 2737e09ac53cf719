"""Fills in a page's form as a browser would: every control is sent as it was shown, unless the test changes it."""

from collections import defaultdict
from html.parser import HTMLParser


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values = defaultdict(list)
        self.select = None
        self.in_template = False

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        self.in_template |= tag == "template"
        if tag == "select":
            self.select = name
        elif tag == "option" and self.select and ("selected" in attributes or not self.values[self.select]):
            self.values[self.select] = [attributes["value"]]
        elif tag == "input" and name and not self.in_template:
            if attributes.get("type") not in ("checkbox", "radio"):
                self.values[name].append(attributes.get("value", ""))
            elif "checked" in attributes:
                self.values[name].append(attributes.get("value", "on"))

    def handle_endtag(self, tag):
        self.in_template &= tag != "template"
        self.select = None if tag == "select" else self.select


def controls(response):
    parser = _Controls()
    parser.feed(response.text.partition("<main")[2])
    return dict(parser.values)


def resubmit(client, response, **changes):
    return client.post(response.wsgi_request.get_full_path(), controls(response) | changes)


def submit(client, url, /, **changes):
    return resubmit(client, client.get(url), **changes)


def errors(response):
    return {field: " ".join(messages) for field, messages in response.context["form"].errors.items()}
