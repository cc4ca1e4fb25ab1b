"""Reads a JSON array of documents, and prints for each the events that expat gives, or null."""
import json
import sys
from xml.parsers import expat


def events_of(document):
    events = []
    in_dtd = []
    parser = expat.ParserCreate()
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
    parser.StartElementHandler = lambda name, attributes: events.append(
        {"type": "open", "name": name, "attributes": attributes}
    )
    parser.EndElementHandler = lambda name: events.append({"type": "close", "name": name})
    parser.CharacterDataHandler = lambda text: events.append({"type": "text", "text": text})
    parser.StartDoctypeDeclHandler = lambda *_: in_dtd.append(True)
    parser.EndDoctypeDeclHandler = in_dtd.clear
    parser.ProcessingInstructionHandler = lambda target, text: in_dtd or events.append(
        {"type": "instruction", "target": target, "text": text}
    )
    try:
        parser.Parse(document.encode(), True)
    except (expat.ExpatError, LookupError):
        return None
    return events


json.dump([events_of(document) for document in json.load(sys.stdin.buffer)], sys.stdout)
