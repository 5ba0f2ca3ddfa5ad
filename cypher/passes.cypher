// Through which molecules does a reacton from a source pass, and how much of it?
// Each atom counts once, however often it returns. Shares under 1e-4 are left out.
// With a target, the shares are of what gets there. That, or an inner source, needs `reactons trace --save` first.
// Topic: Start
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $source = "GLC"        a molecule's id, name or formula
// $target = null         a molecule; with none, all of the source's flow
// $limit = 50            the most rows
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
// Find the target by name: where the reacton leaves, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $target OR toLower(trim($target)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $target, EXISTS { (m)-[:LEAVES {reacton: reacton.id}]->(state) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(coalesce(turns.solvent, m.id)) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 OR $target IS NULL THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $target
    ELSE $target + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS target_id
}
WITH *, COLLECT {
  MATCH (:Molecule {network: $network, id: source_id})-[pass:REACHES|PASSES {state: $state, reacton: reacton.id}]->(:Molecule)
  WHERE coalesce(pass.target, '') = coalesce(target_id, '') RETURN pass
} AS passes
UNWIND CASE WHEN size(passes) > 0 THEN passes ELSE passes[date('This trace is not stored. Run `reactons trace ' + reacton.id + ' --from ' + source_id
  + coalesce(' --to ' + target_id, '') + ' --network ' + $network + ' --state ' + $state + ' --save`.').day..] END AS pass
WITH endNode(pass) AS m, pass ORDER BY round(pass.share, 12) DESC, m.id LIMIT $limit
RETURN m.id AS molecule, m.name AS name, pass.flow AS flow, pass.share AS share
