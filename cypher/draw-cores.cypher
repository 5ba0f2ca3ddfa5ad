// What do the first autocatalytic cores look like, and how do they bear on each other?
// Each that `reactons cores --save` has stored is drawn with its members, and the reactions that lead between them.
// Topic: Pictures
//
// $network = "toy"     the stored network
// $state = "default"   its steady state, if it has one
// $limit = 3           the most cores to draw
MATCH (core:Core {network: $network, reacton_explorer: true}) WHERE coalesce(core.state, '') = coalesce($state, '')
WITH core ORDER BY core.index LIMIT $limit
CALL (core) {
  MATCH path = (core)-[:COMPETES|FEEDS|DESTROYS]->(other:Core) WHERE other.index <= $limit RETURN path
  UNION
  MATCH path = (core)-[:HAS_MEMBER]->(:Molecule) RETURN path
  UNION
  MATCH (core)-[:INCLUDES]->(reaction:Reaction)
  MATCH path = (reaction)-[:REACTANT_OF|PRODUCES]-(molecule:Molecule) WHERE molecule.id IN core.molecules RETURN path
}
WITH path LIMIT 145
RETURN path
