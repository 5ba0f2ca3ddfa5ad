// To which paths is a path coupled?
// Two paths are coupled where they share a reaction, so that neither runs without the other.
// Paths of the same reacton come first.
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
MATCH (own)-[uses:USES]->(:PartialReaction)-[:PART_OF]->(reaction:Reaction)
WITH reacton, own, reaction, min(uses.index) AS place ORDER BY place
MATCH (reaction)<-[:PART_OF]-(:PartialReaction)<-[:USES]-(other:Path {state: $state}) WHERE other <> own
WITH reacton, own, other, collect(DISTINCT reaction.id) AS reactions
MATCH (other)-[:CARRIES]->(carried:Reacton)
WITH * ORDER BY carried <> reacton, carried.kind <> reacton.kind, other.flow DESC, other.id LIMIT $limit
RETURN own.id AS path, other.id AS coupled_to, other.name AS name, other.kind AS kind, carried.name AS reacton,
       other.flow AS flow, reactions
