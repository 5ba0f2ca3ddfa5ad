// To which paths is a path linked?
// Two paths are linked where they share a molecule that holds them both at once.
// A molecule that is one reacton and no more links nothing: there the two paths run in different copies of it.
// Groups are linked to groups and elements to elements, since an element is no second part of a group.
// Topic: Flow
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id, name or formula
// $path = null         a path's id; with none, the reacton's largest cycle or else flux, carriers last
// $limit = 25          the most rows
// Find the reacton by name. Cypher cannot raise an error, so the message goes to date(), which does.
CALL () {
  MATCH (r:Reacton {network: $network, reacton_explorer: true})
  WHERE r.id = $reacton OR toLower(trim($reacton)) IN coalesce(r.aliases, [toLower(r.id), toLower(r.name), toLower(r.formula)])
  WITH [r.id = $reacton, r.kind = 'element'] AS fit, collect(r) AS found ORDER BY fit DESC LIMIT 1
  UNWIND found AS r
  WITH collect(r) AS found, reduce(ids = '', id IN collect(r.id) | ids + ' ' + id) AS ids
  RETURN found[CASE size(found) WHEN 1 THEN 0 ELSE date(CASE ids WHEN '' THEN 'No reacton of ' + $network + ' is called ' + $reacton
    ELSE $reacton + ' could be any of' + ids END + '. The query reactons lists their ids.').day END] AS reacton
}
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
