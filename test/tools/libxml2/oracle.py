"""Answers questions with libxml2. Reads a JSON list of {xml, expressions}; writes a list of answers for each."""
import json
import sys

from lxml import etree


def place(node, positions):
    """Names an element by its position among all elements, and other nodes by their content."""
    if isinstance(node, tuple):
        return "namespace " + node[1]
    if not isinstance(node, str):
        if not isinstance(node.tag, str):
            return "other " + (node.text or "")
        return "element %d" % positions[node]
    if node.is_attribute:
        return "%s @%s=%s" % (place(node.getparent(), positions), node.attrname, node)
    return "text " + node


def answer(document, expression, positions):
    result = document.xpath(expression)
    if isinstance(result, list):
        return [place(node, positions) for node in result]
    if isinstance(result, float):
        return {"number": repr(result)}
    return result


def answers(case):
    parser = etree.XMLParser(attribute_defaults=True, no_network=True)
    document = etree.fromstring(case["xml"].encode(), parser).getroottree()
    positions = {element: n for n, element in enumerate(document.iter(etree.Element))}
    return [answer(document, expression, positions) for expression in case["expressions"]]


json.dump([answers(case) for case in json.load(sys.stdin)], sys.stdout)
