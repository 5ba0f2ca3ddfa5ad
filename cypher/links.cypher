// To which paths is a path linked?
// Two paths are linked where they share a molecule that holds them both at once.
// A molecule that is one reacton and no more links nothing: there the two paths run in different copies of it.
// Groups are linked to groups and elements to elements, since an element is no second part of a group.
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id, name or formula
// $path = null         a path's id; with none, the reacton's largest cycle or else flux, carriers last
// $limit = 25          the most rows
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (own:Path {state: $state})-[:CARRIES]->(reacton) WHERE $path IS NULL OR own.id = $path
WITH reacton, own ORDER BY own.carrier, own.kind, own.flow DESC, own.id LIMIT 1
MATCH (own)-[step:STEP]->(molecule:Molecule)-[holds:CONTAINS]->(reacton)
WITH reacton, own, molecule, holds.count AS held ORDER BY step.index
MATCH (molecule)<-[:STEP]-(other:Path {state: $state})-[:CARRIES]->(carried:Reacton {kind: reacton.kind})
WHERE other <> own AND (held > 1 OR carried <> reacton)
WITH own, other, carried, collect(molecule.id) AS molecules
RETURN own.id AS path, other.id AS linked_to, other.name AS name, other.kind AS kind, carried.name AS reacton,
       other.flow AS flow, molecules
ORDER BY flow DESC, size(molecules) DESC, linked_to LIMIT $limit
