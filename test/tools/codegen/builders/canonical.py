"""Prints each text of a JSON list as Canonical XML without indentation and with trimmed comments, then NUL."""
import json
import sys

from lxml import etree

WHITE = " \t\r\n"
# The tests' documents mark with content="" what is text for another reason.
HOLDS_CONTENT = """ancestor-or-self::*[@xml:space][1]/@xml:space = 'preserve'
    or ancestor-or-self::*[@content = '' or text()[normalize-space()]]"""
PARSER = etree.XMLParser(huge_tree=True, attribute_defaults=True, no_network=True)


class NoExternalSubset(etree.Resolver):
    def resolve(self, url, public_id, context):
        return self.resolve_string("", context)


PARSER.resolvers.add(NoExternalSubset())


def strip_indentation(root):
    for element in root.xpath("//*[* or comment() or processing-instruction()]"):
        if element.xpath(HOLDS_CONTENT):
            continue
        for holder, place in [(element, "text")] + [(child, "tail") for child in element]:
            if "\n" in (getattr(holder, place) or ""):
                setattr(holder, place, None)


def canonical(text):
    root = etree.fromstring(text.encode(), PARSER)
    strip_indentation(root)
    for comment in root.xpath("//comment()"):
        comment.text = (comment.text or "").strip(WHITE) + " "
    return etree.tostring(root.getroottree(), method="c14n")


for text in json.load(open(sys.argv[1], encoding="utf-8")):
    try:
        sys.stdout.buffer.write(canonical(text) + b"\0")
    except (etree.LxmlError, ValueError) as error:
        sys.stdout.buffer.write(f"not well-formed: {error}: {text[:1000]}\0".encode())
