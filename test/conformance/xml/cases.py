"""Lists the W3C suite's stand-alone XML 1.0 fifth-edition cases with namespaces, and how libxml2 reads each."""
import json
import os
import sys

from lxml import etree


def reason_to_leave_out(test):
    if (
        "1.0" not in test.get("VERSION", "1.0").split()
        or "5" not in test.get("EDITION", "5").split()
        or test.get("RECOMMENDATION", "XML1.0").endswith("1.1")
    ):
        return "another version or edition of XML"
    if test.get("ENTITIES", "none") != "none":
        return "needs external entities"
    if test.get("NAMESPACE", "yes") != "yes":
        return "needs a parser without namespaces"
    if test.get("TYPE") == "error":
        return "an error that a parser need not report"
    return None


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
cases, left_out = [], []
for test in etree.parse(os.path.join(folder, "cleaned", "xmlconf-flattened.xml")).iter("TEST"):
    reason = reason_to_leave_out(test)
    if reason:
        left_out.append(reason)
        continue
    bases = [each.get("{http://www.w3.org/XML/1998/namespace}base", "") for each in test.iterancestors()]
    path = os.path.join(folder, "xmlconf", *reversed(bases), test.get("URI"))
    # Xen rejects a missing file too, which would count as a pass for a malformed case.
    if not os.path.isfile(path):
        sys.exit("The suite lacks " + path)
    malformed = test.get("TYPE") == "not-wf"
    nodes = None if malformed else reading(path)
    cases.append({"name": test.get("ID"), "path": path, "malformed": malformed, "nodes": nodes})
json.dump({"cases": cases, "leftOut": left_out}, sys.stdout)
