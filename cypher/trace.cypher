// Where does a reacton go from a molecule?
// The picture grows from the molecule, one step at a time, by the largest flow that leaves what is drawn so far.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id
// $limit = 60            the most flows to draw
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH (reacton)<-[:CONTAINS]-(giver:Molecule)-[flow:FLOW {state: $state, reacton: reacton.id}]->(taker:Molecule)
WITH {from: giver.id, to: taker.id, flow: flow} AS step ORDER BY flow.flow DESC, flow.index
WITH collect(step) AS steps
WITH reduce(drawn = {molecules: [$source], flows: []}, i IN range(1, $limit) |
       coalesce([next IN [step IN steps WHERE step.from IN drawn.molecules AND NOT step.flow IN drawn.flows][..1] |
         {molecules: drawn.molecules + next.to, flows: drawn.flows + next.flow}][0], drawn)) AS drawn
UNWIND drawn.flows AS flow
MATCH path = ()-[flow]->()
RETURN path
