"""A network's molecules, completed from the user's table, the annotations and the reactions' balance."""

from dataclasses import replace

from explorer.compounds.formulas import with_formulas
from explorer.model.lookup import find_element, find_reaction
from explorer.model.network import Network
from explorer.model.options import Options
from explorer.reactons.closing.pseudo_reactions import pseudo_reasons


def completed(network: Network, options: Options) -> Network:
    """Return `network` with the table `options.molecules`, and the formulas that then follow."""
    if options.molecules is not None:
        from explorer.compounds.given import with_given
        from explorer.formats.tables.supplements import read_molecule_table

        rows, notes = read_molecule_table(
            options.molecules, encoding=options.encoding, decimal=options.decimal
        )
        network = with_given(replace(network, warnings=(*network.warnings, *notes)), rows)

    def recipes() -> set[str]:
        closed = {find_reaction(text, network) for text in options.close}
        return pseudo_reasons(network).keys() - closed | {
            find_reaction(text, network) for text in options.open
        }

    needs_formulas = options.basis == "chemical" or options.atoms or any(map(find_element, options.only))
    return with_formulas(network, recipes, by_id=needs_formulas)
