// Which molecules have some text in their id, name or formula?
// A whole synonym or database id finds its molecules too, and those come first.
// Topic: Structure
//
// $network = "ecoli37"   the stored network
// $text = "gluc"         the text to look for, in any case
// $limit = 50            the most rows
MATCH (molecule:Molecule {network: $network, reacton_explorer: true})
WITH molecule, toLower(trim($text)) IN coalesce(molecule.aliases + molecule.shared_aliases, []) AS whole
WHERE whole OR any(word IN [molecule.id, molecule.name, molecule.formula] WHERE toLower(word) CONTAINS toLower($text))
RETURN molecule.id AS id, molecule.name AS name, molecule.formula AS formula, molecule.compartment AS compartment
ORDER BY whole DESC, size(name), id LIMIT $limit
