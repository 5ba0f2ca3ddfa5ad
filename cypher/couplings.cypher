// To which paths is a path coupled?
// Two paths are coupled where they share a reaction, so that neither runs without the other.
//
// $network = "toy"     the stored network
// $state = "default"   its steady state
// $reacton = "CH2O"    a reacton's id or name
// $path = null         a path's id; with none, the reacton's largest cycle, or else its largest flux
// $limit = 25          the most rows
MATCH (reacton:Reacton {network: $network, reacton_explorer: true}) WHERE $reacton IN [reacton.id, reacton.name]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (own:Path {state: $state})-[:CARRIES]->(reacton) WHERE $path IS NULL OR own.id = $path
WITH own ORDER BY own.kind, own.flow DESC, own.id LIMIT 1
MATCH (own)-[uses:USES]->(:PartialReaction)-[:PART_OF]->(reaction:Reaction)
WITH own, reaction, min(uses.index) AS place ORDER BY place
MATCH (reaction)<-[:PART_OF]-(:PartialReaction)<-[:USES]-(other:Path {state: $state}) WHERE other <> own
WITH own, other, collect(DISTINCT reaction.id) AS reactions
ORDER BY other.flow DESC, size(reactions) DESC, other.id LIMIT $limit
MATCH (other)-[:CARRIES]->(carried:Reacton)
RETURN own.id AS path, other.id AS coupled_to, other.name AS name, other.kind AS kind, carried.name AS reacton,
       other.flow AS flow, reactions
ORDER BY flow DESC, size(reactions) DESC, coupled_to
