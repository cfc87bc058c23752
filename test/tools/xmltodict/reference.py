"""Prints a line of JSON for each file: what xmltodict makes of it, with Xen's rule for lists."""
import json
import sys
from xml.parsers import expat

import xmltodict

for name in sys.argv[1:]:
    with open(name, "rb") as file:
        xml = file.read()
    repeating = set()

    def find(value, path):
        if isinstance(value, list):
            repeating.add(path)
            for member in value:
                find(member, path)
        elif isinstance(value, dict):
            for key, inner in value.items():
                find(inner, (*path, key))

    def is_list(ancestors, key, _):
        return (*(name for name, _ in ancestors), key) in repeating

    try:
        find(xmltodict.parse(xml, disable_entities=False), ())
        print(json.dumps(xmltodict.parse(xml, disable_entities=False, force_list=is_list)))
    except expat.ExpatError:
        print("null")
