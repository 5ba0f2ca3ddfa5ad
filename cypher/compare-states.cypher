// How do the fates of a reacton from a source differ between two states?
// A source is a molecule at which the reacton enters. For an inner molecule, ask `fates` of each state.
// Topic: Comparing
//
// $network = "ecoli37"       the stored network
// $state = "default"         its steady state
// $other_state = "default"   the state to compare it with
// $reacton = "carbon"        a reacton's id, name or formula
// $source = "GLC"            a source's id, name or formula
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
MATCH (:Molecule {network: $network, id: source_id})-[fate:FATE {reacton: reacton.id}]->(exit:Molecule)
WHERE fate.state IN [$state, $other_state]
WITH exit,
     sum(CASE fate.state WHEN $state THEN fate.flow ELSE 0.0 END) AS flow,
     sum(CASE fate.state WHEN $other_state THEN fate.flow ELSE 0.0 END) AS other_flow,
     sum(CASE fate.state WHEN $state THEN fate.share ELSE 0.0 END) AS share,
     sum(CASE fate.state WHEN $other_state THEN fate.share ELSE 0.0 END) AS other_share
RETURN exit.id AS molecule, exit.name AS name, flow, other_flow, share, other_share, other_share - share AS change
ORDER BY abs(change) DESC, molecule
