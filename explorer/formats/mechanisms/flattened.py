"""Antimony and SBML's comp package, which their makers' libraries turn into flat SBML.

The libraries would open any file that a model names. So they see only checked copies, in a folder of their
own.
"""

import re
from collections import Counter
from importlib import import_module
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import unquote

from lxml import etree

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import Place, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.decoding.xml_documents import attributes, line_of, load_xml, local_name
from explorer.formats.draft import Draft
from explorer.formats.mechanisms.included import Included
from explorer.formats.models import sbml
from explorer.model.errors import FormatError
from explorer.model.wording import listing

_COMMENT = re.compile(r'("[^"]*")|```(?s:.*?)(?:```|\Z)|/\*(?s:.*?)(?:\*/|\Z)|(?://|#).*')
_IMPORT = re.compile(r'\bimport\s*"([^"]*)"')
_MODULE = re.compile(r"\b(?:model|module)\s+\*?\s*(\w+)((?s:.*?))(?:\bend\b|\Z)")
_CALL = re.compile(r"\b(\w+)\s*\(")
_PLACE = re.compile(r"Error in (?:file '([^']*)'|model string), line (\d+):\s*((?s:.*))")


def read_antimony(source: Source, draft: Draft) -> None:
    """Fill `draft` from the main model of the Antimony file `source`."""
    antimony = _library("antimony", source, "this is an Antimony model (if not, give --format text)")
    with TemporaryDirectory() as folder:
        copies = _Copies(source, Path(folder))
        path = copies.make([source])
        try:
            if antimony.loadAntimonyFile(str(path)) < 0:
                raise copies.refusal(antimony.getLastError())
            main = antimony.getMainModuleName()
            flat = antimony.getSBMLString(main)
            if not flat:
                raise copies.refusal(antimony.getLastError())
            modules = [name for name in antimony.getModuleNames() if name not in ("__main", main)]
            if unused := [name for name in modules if copies.calls[name] < 2]:
                source.warn(f"the model {main} was read, and not {listing(unused)}. Mark another with a *.")
        except UnicodeDecodeError as error:  # the library's message quotes half of a character
            raise copies.refusal(error.object.decode(errors="replace")) from None
        finally:
            antimony.clearPreviousLoads()
    _read_flat(flat, source, draft)


def read_comp(source: Source, draft: Draft) -> None:
    """Fill `draft` from the SBML file `source`, which has submodels. Their ids become `submodel__id`."""
    libsbml = _library("libsbml", source, "this model has submodels (SBML's comp package)")
    with TemporaryDirectory() as folder:
        copies = _Copies(source, Path(folder))
        document = libsbml.readSBMLFromFile(str(copies.make([source])))
        options = libsbml.ConversionProperties()
        options.addOption("flatten comp", True)
        options.addOption("performValidation", False)  # it also refuses faults that change nothing here
        failed = document.convert(options) != libsbml.LIBSBML_OPERATION_SUCCESS
        errors = [document.getError(index) for index in range(document.getNumErrors())]
        causes = [" ".join(e.getMessage().strip().split("\n")[-1].split()) for e in errors if not e.isInfo()]
        if failed:
            raise copies.refusal(f"its submodels cannot be joined. {' '.join(dict.fromkeys(causes[-2:]))}")
        for cause in dict.fromkeys(cause for cause in causes if "flatten" in cause.lower()):
            source.warn(cause)
        _read_flat(libsbml.writeSBMLToString(document), source, draft)


def _library(name: str, source: Source, what: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        message = f"{what}, which needs the {name} library: pip install 'reacton-explorer[kinetics]'"
        raise source.problems.fatal(None, message) from None


def _read_flat(text: str, source: Source, draft: Draft) -> None:
    flat = Source(f"{source.name} (as flat SBML)", text.encode())
    flat.warnings, draft.problems = source.warnings, flat.problems
    sbml.read(flat, draft)
    flat.problems.check()
    draft.problems = source.problems


class _Copies:
    """Copies a model and the files that it draws on into `folder`, with their references turned there."""

    def __init__(self, top: Source, folder: Path) -> None:
        self._top = top
        self._folder = folder
        self._included = Included(top)
        self._names: list[str] = []
        self._copies: dict[str, str] = {}
        self._models: dict[str, tuple[int, list[str]]] = {}  # each one's own size, and its submodels
        self.calls: Counter[str] = Counter()

    def make(self, chain: list[Source]) -> Path:
        """Copy the last file of `chain`, and return the copy's path."""
        source = chain[-1]
        path = self._folder / f"file{len(self._names)}.txt"
        self._names.append(source.name)
        is_xml = source.utf8.lstrip().startswith(b"<")
        path.write_bytes(self._sbml(chain, path) if is_xml else self._antimony(chain))
        source.problems.check()
        if source is self._top:
            sizes: dict[str, int] = {}
            for model in self._models:
                source.limit(self._size([model], sizes), "entries, once its submodels are written out")
        return path

    def refusal(self, message: str) -> FormatError:
        """Turn a library's message into an error that names the user's own files."""
        message = re.sub(r"[^\s'\"]*\bfile(\d+)\.txt", lambda found: self._names[int(found[1])], message)
        if not (found := _PLACE.match(message)):
            return self._top.problems.fatal(None, " ".join(message.split()))
        place = int(found[2]) if found[1] in (None, self._top.name) else f"line {found[2]} of {found[1]}"
        entry = "".join(self._top.lines[place - 1 : place]).strip() if isinstance(place, int) else ""
        return self._top.problems.fatal(
            place, " ".join(found[3].split()) + (entry and f", at {quoted(entry)}")
        )

    def _follow(self, name: str, chain: list[Source], line: Place) -> str:
        with chain[-1].problems.at(line):
            source = self._included.open(name, chain)
            if (key := str(source.path)) not in self._copies:
                self._copies[key] = self.make([*chain, source]).name
            return self._copies[key]
        return ""

    def _antimony(self, chain: list[Source]) -> bytes:
        source = chain[-1]
        text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), "\n".join(source.lines))
        code = re.sub(r'"[^"]*"', "", text)
        if (
            max(accumulate(1 if mark == "(" else -1 for mark in re.findall("[()]", code)), default=0)
            > limits.NESTING
        ):
            raise source.problems.fatal(None, limits.TOO_DEEP)
        self.calls.update(_CALL.findall(code))
        for name, body in _MODULE.findall(code):
            self._models[name] = (body.count(";") + 1, _CALL.findall(body))

        def turned(found: re.Match[str]) -> str:
            copy = self._follow(found[1], chain, text.count("\n", 0, found.start()) + 1)
            return f'import "{(self._folder / copy).as_posix()}"'

        return (_IMPORT.sub(turned, text) + "\n").encode()

    def _sbml(self, chain: list[Source], path: Path) -> bytes:
        root = load_xml(chain[-1], skip="nothing")
        for model in root.iter("{*}model", "{*}modelDefinition", "{*}externalModelDefinition"):
            fields = attributes(model)
            parts = [f"{path.name} {attributes(part).get('modelRef')}" for part in model.iter("{*}submodel")]
            if local_name(model) == "externalModelDefinition":
                name = unquote(re.sub("^file:(?!/)", "", fields.get("source", "")))
                copy = self._follow(name, chain, line_of(model))
                parts = [f"{copy} {fields.get('modelRef', '')}"]
                for key in list(model.attrib):
                    if re.search(r"(?:^|[}:])(?:source|md5)$", str(key)):
                        model.set(key, copy if str(key).endswith("source") else "")
            self._models[f"{path.name} {fields.get('id')}"] = (sum(1 for _ in model.iter()), parts)
            if local_name(model) == "model":
                self._models[f"{path.name} "] = (0, [f"{path.name} {fields.get('id')}"])
        return etree.tostring(root, xml_declaration=True, encoding="UTF-8")

    def _size(self, chain: list[str], sizes: dict[str, int]) -> int:
        """The size of the last model of `chain` with all its submodels, each of which holds the next."""
        model = chain[-1]
        if model in chain[:-1]:
            raise self._top.problems.fatal(None, f"the model {quoted(model.split()[-1])} is its own submodel")
        if len(chain) > limits.NESTING:
            raise self._top.problems.fatal(None, limits.TOO_DEEP)
        if model not in sizes:
            own, parts = self._models.get(model, (0, []))
            sizes[model] = own + sum(self._size([*chain, part], sizes) for part in parts)
        return sizes[model]
