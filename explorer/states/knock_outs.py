"""Knock-outs: the reactions that stop when some genes or reactions are switched off."""

from collections.abc import Iterable

from explorer.model.errors import InputError, NotFoundError
from explorer.model.gene_rules import genes_of, holds
from explorer.model.lookup import find_reaction
from explorer.model.network import Network
from explorer.model.wording import listing, near


def stopped_reactions(network: Network, names: Iterable[str]) -> tuple[list[str], list[str]]:
    """Return the reactions of a `network` that stop without the genes or reactions in `names`, and warnings.

    Raises InputError for a name that is unknown, or for a gene that is in a rule that cannot be read.
    """
    genes: set[str] = set()
    stopped: set[str] = set()
    warnings = []
    for text in map(str.strip, names):
        if gene := _gene(text, network):
            genes.add(gene)
            if text in network.reaction:
                warnings.append(
                    f"{text} is a gene and a reaction, and was taken as the gene. R_{text} is the reaction."
                )
        else:
            stopped.add(_reaction(text, network))
    needed: set[str] = set()
    for reaction in network.reactions if genes else ():
        if reaction.rule and (lost := genes.intersection(genes_of(reaction.rule))):
            try:
                if not holds(reaction.rule, genes):
                    stopped.add(reaction.id)
                    needed |= lost
            except ValueError as error:
                raise InputError(
                    f"{listing(sorted(lost))} is in the rule of {reaction.id}, which cannot be read: "
                    f"{error}. "
                    "Mend the rule, or knock out reactions."
                ) from None
    if spare := sorted(genes - needed):
        warnings.append(f"Knocking out {listing(spare)} stops no reaction: no rule fails without it.")
    return sorted(stopped), warnings


def _gene(text: str, network: Network) -> str | None:
    """An id wins over a name, and an exact spelling over one in another case: `pgi` is a gene, `PGI` not."""
    genes = network.genes
    if text in genes:
        return text
    if text in network.reaction:
        return None
    folded = text.casefold()
    for found in (
        [id for id, name in genes.items() if name == text],
        [id for id in genes if folded in (id.casefold(), f"g_{id.casefold()}")],
        [id for id, name in genes.items() if name.casefold() == folded],
    ):
        if len(found) > 1:
            raise NotFoundError(f"The gene {text!r} could be {listing(found)}. Give the id.")
        if found:
            return found[0]
    return None


def _reaction(text: str, network: Network) -> str:
    try:
        return find_reaction(text, network)
    except NotFoundError:
        if sum(reaction.name.casefold() == text.casefold() for reaction in network.reactions) > 1:
            raise
        hint = near(text, [*network.reaction, *network.genes, *network.genes.values()])
        hint += "" if network.genes else f" {network.name} has no genes."
        raise NotFoundError(f"No gene or reaction is called {text!r}.{hint}") from None
