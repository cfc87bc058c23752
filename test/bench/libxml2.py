"""Times libxml2 on the file named first, and on the JSON list of expressions on standard input."""
import json
import os
import sys
import time

from lxml import etree


def resident_mb():
    with open("/proc/self/statm") as statm:
        return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def timed(work):
    start = time.perf_counter()
    result = work()
    return (time.perf_counter() - start) * 1000, result


expressions = json.load(sys.stdin)
before = resident_mb()
load_ms, document = timed(lambda: etree.parse(sys.argv[1], etree.XMLParser(huge_tree=True)))
memory = resident_mb() - before
queries = [dict(zip(("ms", "answer"), timed(lambda: document.xpath(each)))) for each in expressions]
json.dump({"ms": load_ms, "memory": memory, "queries": queries}, sys.stdout)
