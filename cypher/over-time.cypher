// How do the fates of a reacton from a source, or a branch of its flow, change through time?
// The windows of `load --time A:B:N` come in order, and then any other states. One in which the source is none is left out.
// `ends` is the share that leaves or piles up at the molecule, and `passes` the share that has been in it.
// Topic: Comparing
//
// $network = "ecoli37"   the stored network
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a source's id, name or formula
// $target = null         the molecule to watch; with none, each at which 5% ends in some state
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
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State)
  WITH m, turns, [m.id = $source, EXISTS { (state)-[:SUPPLIES {reacton: reacton.id}]->(m) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(coalesce(turns.solvent, m.id)) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $source
    ELSE $source + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS source_id
}
// Find the target by name: where the reacton leaves, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $target OR toLower(trim($target)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State)
  WITH m, turns, [m.id = $target, EXISTS { (m)-[:LEAVES {reacton: reacton.id}]->(state) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(coalesce(turns.solvent, m.id)) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 OR $target IS NULL THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $target
    ELSE $target + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS target_id
}
MATCH (source:Molecule {network: $network, id: source_id, reacton_explorer: true})
UNWIND CASE WHEN target_id IS NULL
  THEN COLLECT { MATCH (source)-[main:FATE {reacton: reacton.id}]->(exit:Molecule) WHERE main.share >= 0.05 RETURN DISTINCT exit }
  ELSE COLLECT { MATCH (target:Molecule {network: $network, id: target_id, reacton_explorer: true}) RETURN target } END AS m
MATCH (state:State {network: $network, reacton_explorer: true})
MATCH (source)-[fate:FATE {state: state.id, reacton: reacton.id}]->(exit:Molecule)
WITH state, source, reacton, m, sum(fate.flow) AS flow, sum(CASE exit WHEN m THEN fate.share ELSE 0.0 END) AS ends
OPTIONAL MATCH (source)-[reach:REACHES {state: state.id, reacton: reacton.id}]->(m)
RETURN state.id AS state, state.start AS start, state.end AS end, flow, m.id AS molecule, ends,
       coalesce(reach.share, CASE WHEN EXISTS { (source)-[:REACHES {state: state.id, reacton: reacton.id}]->() } THEN 0.0 END) AS passes
ORDER BY start, state, molecule
