// Into which molecules does a reacton from a source end up, as a picture?
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id
// $limit = 25            the most fates to draw
MATCH (reacton:Reacton {network: $network, reacton_explorer: true})
WHERE $reacton IN [reacton.id, reacton.name, reacton.formula]
WITH reacton ORDER BY reacton.id <> $reacton, reacton.kind <> 'element', reacton.index LIMIT 1
MATCH path = (:Molecule {network: $network, id: $source})-[fate:FATE {state: $state, reacton: reacton.id}]->(:Molecule)
WITH path ORDER BY fate.flow DESC LIMIT $limit
RETURN path
