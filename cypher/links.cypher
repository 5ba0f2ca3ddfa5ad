// To which paths is a path linked?
// Two paths are linked where they share a molecule that holds them both at once.
// A molecule that is one reacton and no more links nothing: there the two paths run in different copies of it.
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id or name
// $path = null         a path's id; with none, the reacton's largest cycle, or else its largest flux
// $limit = 25          the most rows
MATCH (reacton:Reacton {network: $network, reacton_explorer: true}) WHERE $reacton IN [reacton.id, reacton.name]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (own:Path {state: $state})-[:CARRIES]->(reacton) WHERE $path IS NULL OR own.id = $path
WITH reacton, own ORDER BY own.kind, own.flow DESC, own.id LIMIT 1
MATCH (own)-[step:STEP]->(molecule:Molecule)-[holds:CONTAINS]->(reacton)
WITH own, molecule, holds.count AS held ORDER BY step.index
MATCH (molecule)<-[:STEP]-(other:Path {state: $state}) WHERE other <> own AND (held > 1 OR other.reacton <> own.reacton)
WITH own, other, collect(molecule.id) AS molecules
ORDER BY other.flow DESC, size(molecules) DESC, other.id LIMIT $limit
MATCH (other)-[:CARRIES]->(carried:Reacton)
RETURN own.id AS path, other.id AS linked_to, other.name AS name, other.kind AS kind, carried.name AS reacton,
       other.flow AS flow, molecules
ORDER BY flow DESC, size(molecules) DESC, linked_to
