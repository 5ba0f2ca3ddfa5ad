// Where does a reacton go from a molecule?
// The picture grows from the molecule, one step at a time, by the largest part of its own flow that is not yet drawn.
// `flow` is that part, and `share` is of all that the molecule brings. An edge's own `flow` is that of all sources.
// For an inner molecule the numbers are there once its trace is saved.
// Topic: Start
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id, name or formula
// $limit = 60            the most flows to draw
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
// Find the source by name: where the reacton enters, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $source OR toLower(trim($source)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $source, EXISTS { (state)-[:SUPPLIES {reacton: reacton.id}]->(m) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(coalesce(turns.solvent, m.id)) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $source
    ELSE $source + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS source_id
}
OPTIONAL MATCH (state:State {network: $network, id: $state, reacton_explorer: true})
MATCH (source:Molecule {network: $network, id: source_id, reacton_explorer: true})
OPTIONAL MATCH (source)-[own:REACHES {state: $state, reacton: reacton.id}]->(source)
WITH reacton, source, own, coalesce(state.solvents, []) AS solvents,
     [i IN range(0, coalesce(size(state.solvents), 0) - 1) WHERE state.solvent_of[i] = source.id | state.solvents[i]] AS compartments
WITH *, CASE WHEN size(compartments) > 0 THEN compartments ELSE [source.id] END AS starts
MATCH (reacton)<-[:CONTAINS]-(giver:Molecule) WHERE giver.id IN starts OR NOT giver.id IN solvents
OPTIONAL MATCH (giver)<-[reach:REACHES {state: $state, reacton: reacton.id}]-(source)
MATCH (giver)-[edge:FLOW {state: $state, reacton: reacton.id}]->(taker:Molecule)
WHERE giver <> taker AND (own IS NULL OR reach.through > 0) AND NOT (giver.id IN solvents AND taker.id IN solvents)
WITH source, own, starts, {from: giver.id, to: taker.id, edge: edge, flow: reach.through * edge.share} AS step ORDER BY edge.index
WITH source, own, starts, collect(step) AS steps
// Where the flow is not stored, a step is ranked by the product of the shares that lead to it.
WITH source, own, reduce(
  so = {seen: starts, drawn: [], open: [s IN steps WHERE s.from IN starts | s {.*, rank: coalesce(s.flow, s.edge.share)}]},
  i IN range(1, $limit) | coalesce([best IN [reduce(top = so.open[0], s IN so.open | CASE WHEN s.rank > top.rank THEN s ELSE top END)]
    WHERE best IS NOT NULL | {seen: so.seen + best.to, drawn: so.drawn + [best], open: [s IN so.open WHERE s.edge <> best.edge]
      + [s IN CASE WHEN best.to IN so.seen THEN [] ELSE steps END WHERE s.from = best.to | s {.*, rank: coalesce(s.flow, best.rank * s.edge.share)}]}][0], so)
) AS so
UNWIND so.drawn AS step
WITH step.edge AS edge, step.flow AS flow, step.flow / own.flow AS share,
     CASE WHEN own IS NULL THEN 'For the numbers, run: reactons trace ' + $reacton + ' --from ' + source.id + ' --save' END AS note
MATCH path = ()-[edge]->()
RETURN path, flow, share, note
