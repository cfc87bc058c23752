"""Writes variants of each NAME.xml into the folder NAME: those on which a test of it must pass, and must fail."""
import copy
import pathlib
import re
import sys
from lxml import etree

VOLATILE = re.compile(r"\d{4}-\d\d-\d\dT|[\da-f]{8}-[\da-f]{4}-")


def values(tree):
    """Each attribute as (element, name), and each text as (element, None)."""
    for element in tree.iter(etree.Element):
        yield from ((element, name) for name in element.keys())
        if (element.text or "").strip():
            yield element, None


def read(element, name):
    return element.get(name) if name else element.text


def write(element, name, value):
    if name:
        element.set(name, value)
    else:
        element.text = value


for file in sys.argv[1:]:
    folder = pathlib.Path(file).with_suffix("")
    folder.mkdir()
    original = etree.parse(file)
    (folder / "pass-original").write_bytes(pathlib.Path(file).read_bytes())

    def save(name, tree):
        tree.write(str(folder / name), encoding=original.docinfo.encoding)

    tree = copy.deepcopy(original)
    for element in list(tree.iter(etree.Element)):
        if not "".join(element.xpath("text()")).strip():
            element[:] = element[::-1]
    for place in values(tree):
        if VOLATILE.search(read(*place)):
            write(*place, read(*place).replace("1", "2"))
    save("pass-reordered", tree)

    for index, place in enumerate(values(original)):
        if not VOLATILE.search(read(*place)):
            tree = copy.deepcopy(original)
            write(*list(values(tree))[index], "changed")
            save(f"fail-{index}", tree)
