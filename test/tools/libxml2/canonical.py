"""Reads a JSON list of documents, and writes two canonical forms of each: as it is, and with its records sorted."""
import json
import sys

from lxml import etree

XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"


def without_spelling(element, sorts):
    """A copy without layout or prefixes of its own, and with the namespace of xsi:type written out."""
    attributes = dict(element.attrib)
    if XSI_TYPE in attributes:
        prefix, local = attributes[XSI_TYPE].split(":")
        attributes[XSI_TYPE] = "{%s}%s" % (element.nsmap[prefix], local)
    name = etree.QName(element)
    copy = etree.Element(name.localname, attributes, namespace=name.namespace or "")
    children = [without_spelling(child, sorts) for child in element]
    if name.localname in ("r", "s"):
        copy.extend(sorted(children, key=c14n) if sorts else children)
        return copy
    copy.text = element.text
    for child, original in zip(children, element):
        child.tail = original.tail
        copy.append(child)
    return copy


def c14n(element):
    return etree.tostring(element, method="c14n", exclusive=True).decode()


roots = [etree.fromstring(xml.encode(), etree.XMLParser(remove_comments=True)) for xml in json.load(sys.stdin)]
json.dump([[c14n(without_spelling(root, sorts)) for sorts in (False, True)] for root in roots], sys.stdout)
