"""Lists the W3C suite's stand-alone XML 1.0 fifth-edition cases with namespaces, and how libxml2 reads each."""
import json
import os
import sys

from lxml import etree


def applies(test):
    return (
        test.get("TYPE") != "error"
        and test.get("ENTITIES", "none") == "none"
        and test.get("NAMESPACE", "yes") == "yes"
        and "1.0" in test.get("VERSION", "1.0").split()
        and "5" in test.get("EDITION", "5").split()
        and not test.get("RECOMMENDATION", "XML1.0").endswith("1.1")
    )


def reading(path):
    """The kind, name and value of each node in document order. Without `recover`, lxml refuses some invalid files."""
    document = etree.parse(path, etree.XMLParser(attribute_defaults=True, no_network=True, recover=True))
    root = document.getroot()
    tops = [*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings()]
    return [row for top in tops for row in rows(top)]


def rows(node):
    if node.tag is etree.Comment:
        yield ["comment", "", node.text or ""]
    elif node.tag is etree.PI:
        yield ["pi", node.target, node.text or ""]
    else:
        yield ["element", node.xpath("name()"), node.xpath("string()")]
        for n, value in enumerate(node.attrib.values(), 1):
            yield ["attribute", node.xpath("name(@*[%d])" % n), value]
        if node.text:
            yield ["text", "", node.text]
        for child in node:
            yield from rows(child)
            if child.tail:
                yield ["text", "", child.tail]


folder = sys.argv[1]
cases = []
for test in etree.parse(os.path.join(folder, "cleaned", "xmlconf-flattened.xml")).iter("TEST"):
    if applies(test):
        bases = [each.get("{http://www.w3.org/XML/1998/namespace}base", "") for each in test.iterancestors()]
        path = os.path.join(folder, "xmlconf", *reversed(bases), test.get("URI"))
        malformed = test.get("TYPE") == "not-wf"
        cases.append({"id": test.get("ID"), "path": path, "malformed": malformed, "nodes": None if malformed else reading(path)})
json.dump(cases, sys.stdout)
