// What do some given steps of a reacton look like?
// `reactons trace --open` draws its routes with this: as flows, or with no state as transfers.
// Topic: Program
//
// $network = "toy"                               the stored network
// $state = "default"                             its steady state, if it has one
// $reacton = "CH2O"                              a reacton's id, name or formula
// $steps = [["X1","R1","X3"],["X3","R2","X6"]]   each a molecule, a reaction and the next molecule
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
UNWIND $steps[..149] AS step
MATCH (giver:Molecule {network: $network, id: step[0], reacton_explorer: true})
MATCH path = (giver)-[edge:FLOW|TRANSFER {reacton: reacton.id, reaction: step[1]}]-(:Molecule {id: step[2]})
WHERE CASE type(edge) WHEN 'FLOW' THEN edge.state = $state AND startNode(edge) = giver ELSE $state IS NULL END
RETURN path
