"""Formulas for the molecules that a file gives none: the user's, an annotation's, or the reactions' balance.

Each has its `formula_origin`, and each step that goes beyond what was stated leaves a warning. A name never
gives a formula here: MEK would be butanone.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from explorer.algebra.vectors import combine
from explorer.compounds import table
from explorer.compounds.balance import Atoms, Net, by_molecule, gained, heavy, implied, settled, units
from explorer.compounds.identity import stated_labels
from explorer.model.formula import Formula
from explorer.model.lookup import HOW_TO_GIVE_FORMULAS
from explorer.model.network import Molecule, Network, with_terms
from explorer.model.numbers import Number, show
from explorer.model.smiles import formula_from_smiles
from explorer.model.wording import listing

USER, STRUCTURE, ANNOTATION, BALANCE = "user", "structure", "annotation", "balance"

_PHOSPHATE: Atoms = {"H": 3, "O": 4, "P": 1}


def with_formulas(network: Network, recipes: Callable[[], Collection[str]], by_id: bool = False) -> Network:
    """Return `network` with the formulas that its annotations and its balance give, and warnings of them.

    `recipes` gives the reactions that need not balance, such as biomass. Where the file states most
    formulas, another counts only if it balances all its reactions. Otherwise the model is taken to leave
    things out, and what a reaction loses or gains becomes an unlisted molecule. With `by_id`, an id of
    KEGG's, SEED's, MetaNetX's or ChEBI's counts as an annotation.
    """
    blank = [m for m in network.molecules if m.formula is None and (m.smiles or m.xrefs or by_id)]
    annotated = _annotated(blank, network)
    if not annotated and not any(m.formula_origin == USER for m in network.molecules):
        return network
    if network.is_lumped:
        return replace(
            network,
            molecules=tuple(annotated.get(m.id, m) for m in network.molecules),
            warnings=(*network.warnings, *_annotation_warnings(annotated, network)),
        )
    skipped = recipes()
    nets = {r.id: r.net for r in network.reactions if r.reactants and r.products and r.id not in skipped}
    reactions = by_molecule(nets.values())
    molecules = dict(network.molecule) | annotated
    known = {key: _neutral(m) for key, m in molecules.items() if m.formula is not None}
    stated = [key for key in reactions if network.molecule[key].formula is not None]
    has_laws = network.document is not None or any(r.rates for r in network.reactions)
    from_user = any(molecules[key].formula_origin == USER for key in stated)
    if 2 * len(stated) >= len(reactions) and not (has_laws and from_user):
        return _with_gaps_filled(network, annotated, nets.values(), known, from_user)
    if not from_user and not _is_chemistry(nets.values(), known):
        return network

    scaled = _scaled(annotated, nets.values(), known)
    known |= scaled
    inferred = settled(nets.values(), known)
    known |= inferred
    has_charges = _has_charges(network)
    for key, atoms in (scaled | inferred).items():
        molecules[key] = _balanced(network.molecule[key], atoms, has_charges)

    warnings = _annotation_warnings(annotated.keys() - scaled.keys(), network)
    warnings += [
        f"{key} is taken as {molecules[key].formula}, though its annotation gives {annotated[key].formula}: "
        f"all its reactions agree on {show(atoms['C'])} carbons."
        for key, atoms in scaled.items()
    ]
    warnings += _balance_warnings(inferred, molecules)
    if unknown := [key for key in reactions if key not in known]:
        warnings.append(f"Formulas are still missing for {listing(unknown)}. {HOW_TO_GIVE_FORMULAS}")
    filled = replace(network, molecules=tuple(molecules.values()), warnings=(*network.warnings, *warnings))
    return _with_unlisted(filled, nets, known)


def _is_chemistry(nets: Collection[Net], known: Mapping[str, Atoms]) -> bool:
    """Whether enough is known to go on. A few ions among proteins are not, nor is a scheme's one bromide."""
    reacting = {key for net in nets for key in net}
    whole = [net for net in nets if net.keys() <= known.keys()]
    if any(known[key].get("C") for net in whole for key in net):
        return True
    if any(known[key].get("C") for key in reacting & known.keys()):
        return 2 * len(reacting & known.keys()) >= len(reacting)
    return len(whole) == len(nets) and not any(heavy(gained(net, known)) for net in whole)


def _annotated(blank: Iterable[Molecule], network: Network) -> dict[str, Molecule]:
    """Give molecules the formula of their own SMILES, or else of the first annotation that has one."""
    labels = {m: stated_labels(m) for m in blank}
    hits = table.rows_of({label for some in labels.values() for label in some})
    structures = table.structures_of({rows[0] for rows in hits.values()})
    has_charges = _has_charges(network)
    found = {}
    for m, some in labels.items():
        sources = [(m.smiles, STRUCTURE)] if m.smiles else []
        rows = (hits[label][0] for label in some if label in hits)
        sources += [(structures[row].smiles, ANNOTATION) for row in rows if row in structures]
        for smiles, origin in sources:
            if "*" not in smiles and (composition := formula_from_smiles(smiles)):
                formula, charge = composition[0], composition[1] or 0
                wanted = m.charge if m.charge is not None else charge if has_charges else None
                found[m.id] = _charged(replace(m, formula=formula, formula_origin=origin), charge, wanted)
                break
    return found


def _has_charges(network: Network) -> bool:
    stated = [m.charge is not None for m in network.molecules if m.formula]
    return 2 * sum(stated) >= len(stated)


def _balanced(molecule: Molecule, atoms: Atoms, has_charges: bool) -> Molecule:
    neutral = replace(molecule, formula=Formula.of(atoms), formula_origin=BALANCE)
    return _charged(neutral, 0, molecule.charge or (0 if has_charges else None))


def _charged(molecule: Molecule, charge: Number, wanted: Number | None) -> Molecule:
    """Add or take protons until a formula with `charge` has the `wanted` one, if it has protons to give."""
    atoms = dict(molecule.formula.atoms) if molecule.formula else {}
    hydrogens = atoms.get("H", 0) + (wanted or 0) - charge
    if hydrogens < 0 or not (hydrogens or atoms.keys() - {"H"}):
        return replace(molecule, charge=None if wanted is None else charge)
    return replace(molecule, formula=Formula.of(atoms | {"H": hydrogens}), charge=wanted)


def _neutral(molecule: Molecule) -> Atoms:
    atoms = dict(molecule.formula.atoms) if molecule.formula else {}
    return combine([(1, atoms), (-(molecule.charge or 0), {"H": 1})])


def _with_gaps_filled(
    network: Network,
    annotated: Mapping[str, Molecule],
    nets: Collection[Net],
    known: Mapping[str, Atoms],
    infer: bool,
) -> Network:
    """Take the annotations that their reactions bear out and, to `infer`, formulas that balance them all."""
    reactions = by_molecule(nets)

    def fits(key: str) -> bool:
        votes = implied(key, reactions.get(key, ()), known)
        return bool(votes) and all(heavy(vote) == heavy(known[key]) for vote in votes)

    kept = {key: m for key, m in annotated.items() if fits(key)}
    warnings = _annotation_warnings(kept, network)
    if refused := [
        f"{key} ({m.formula})" for key, m in annotated.items() if key not in kept and key in reactions
    ]:
        warnings.append(
            "Annotations give formulas that the reactions do not bear out, and these were not taken: "
            f"{listing(refused, 5)}."
        )
    known = {key: atoms for key, atoms in known.items() if key in kept or key not in annotated}
    found = settled(nets, known) if infer else {}
    whole, has_charges = known | found, _has_charges(network)
    inferred = {
        key: _balanced(network.molecule[key], atoms, has_charges)
        for key, atoms in found.items()
        if all(net.keys() <= whole.keys() and not gained(net, whole) for net in reactions[key])
    }
    warnings += _balance_warnings(inferred, inferred)
    molecules = tuple(kept.get(m.id) or inferred.get(m.id, m) for m in network.molecules)
    return replace(network, molecules=molecules, warnings=(*network.warnings, *warnings))


def _scaled(
    annotated: Collection[str], nets: Collection[Net], known: Mapping[str, Atoms]
) -> dict[str, Atoms]:
    """Overrule the annotations of polymers, for which the table has some length and the model one unit."""
    reactions = by_molecule(nets)

    def is_borne_out(key: str, atoms: Mapping[str, Atoms]) -> bool:
        return any(vote.get("C") == atoms[key].get("C") for vote in implied(key, reactions[key], atoms))

    found: dict[str, Atoms] = {}
    doubted = [key for key in annotated if known[key].get("C") and not is_borne_out(key, known)]
    for key in sorted(doubted, key=lambda key: (-known[key]["C"], key))[:50]:
        others = {other: atoms for other, atoms in {**known, **found}.items() if other != key}
        others |= settled([net for net in nets if key not in net], others)
        factor = units(known[key], implied(key, reactions[key], others))
        if factor and _may_repeat(known[key], factor, len(reactions[key])):
            found[key] = {symbol: int(n * factor) for symbol, n in known[key].items() if n * factor >= 1}
    return found


def _may_repeat(atoms: Atoms, factor: Number, reactions: int) -> bool:
    """One reaction is enough only to shorten a chain: in sucrose -> fructose, a product is missing."""
    return reactions > 1 or (3 * factor <= 1 and atoms["C"] * factor > 3)


def _annotation_warnings(keys: Collection[str], network: Network) -> list[str]:
    if not keys:
        return []
    ordered = [m.id for m in network.molecules if m.id in keys]
    return [f"Annotations give the formulas of {listing(ordered, 5)}."]


def _balance_warnings(keys: Collection[str], molecules: Mapping[str, Molecule]) -> list[str]:
    formulas = listing((f"{key} ({molecules[key].formula})" for key in keys), 12)
    return [f"The reactions' balance gives the formulas of {formulas}. --molecules FILE sets others."] * bool(
        keys
    )


def _with_unlisted(network: Network, nets: Mapping[str, Net], known: Mapping[str, Atoms]) -> Network:
    """Balance each reaction in all but H and O, with phosphate or with a molecule of its own."""
    added: dict[str, Molecule] = {}
    reactions, told = [], []

    def unlisted(key: str, name: str, atoms: Atoms) -> str:
        while key in network.molecule:
            key += "_"
        added[key] = Molecule(key, name, Formula.of(atoms), 0, None, True, True, formula_origin=BALANCE)
        return key

    for reaction in network.reactions:
        net = nets.get(reaction.id, {})
        gain = gained(net, known) if net.keys() <= known.keys() else {}
        terms: dict[str, Number] = {}
        if "P" in gain and "C" not in gain:
            terms[unlisted("phosphate_unlisted", "phosphate (unlisted)", _PHOSPHATE)] = -gain["P"]
            gain = combine([(1, gain), (-gain["P"], _PHOSPHATE)])
        for sign, side in ((-1, "product"), (1, "reactant")):
            atoms: Atoms = {symbol: sign * n for symbol, n in gain.items() if sign * n > 0}
            if heavy(atoms):
                name = f"unlisted {side} of {reaction.id}"
                terms[unlisted(f"{reaction.id}_unlisted_{side}", name, atoms)] = -sign
        told += [
            f"{reaction.id} {'loses' if n > 0 else 'gains'} "
            + ("phosphate" if key.startswith("phosphate_") else str(added[key].formula))
            for key, n in terms.items()
        ]
        reactions.append(with_terms(reaction, terms))
    if not added:
        return network
    told.sort(key=lambda text: text.endswith(" phosphate"))
    warning = f"Added unlisted molecules where the model leaves something out: {listing(told)}."
    return replace(
        network,
        molecules=(*network.molecules, *added.values()),
        reactions=tuple(reactions),
        warnings=(*network.warnings, warning),
    )
