// Which molecules have some text in their id, name or formula?
// The other queries take the id.
//
// $network = "ecoli37"   the stored network
// $text = "gluc"         the text to look for, in any case
// $limit = 50            the most rows
MATCH (molecule:Molecule {network: $network, reacton_explorer: true})
WHERE any(word IN [molecule.id, molecule.name, molecule.formula] WHERE toLower(word) CONTAINS toLower($text))
RETURN molecule.id AS id, molecule.name AS name, molecule.formula AS formula, molecule.compartment AS compartment
ORDER BY size(name), id LIMIT $limit
