// What do some given steps of a reacton look like?
// `reactons trace --open` draws its routes with this: as flows, or with no state as transfers.
//
// $network = "toy"                               the stored network
// $state = "default"                             its steady state, if it has one
// $reacton = "CH2O"                              a reacton's id, name or formula
// $steps = [["X1","R1","X3"],["X3","R2","X6"]]   each a molecule, a reaction and the next molecule
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
UNWIND $steps[..149] AS step
MATCH (giver:Molecule {network: $network, id: step[0], reacton_explorer: true})
MATCH path = (giver)-[edge:FLOW|TRANSFER {reacton: reacton.id, reaction: step[1]}]-(:Molecule {id: step[2]})
WHERE CASE type(edge) WHEN 'FLOW' THEN edge.state = $state AND startNode(edge) = giver ELSE $state IS NULL END
RETURN path
