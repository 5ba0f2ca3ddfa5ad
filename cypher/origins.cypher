// Where does the reacton in a molecule come from?
// The molecule may be an exit or an inner one. An inner molecule's smallest origins are summed in a last row.
// Topic: Start
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $reacton = "carbon"    a reacton's id, name or formula
// $target = "CIT"        a molecule's id, name or formula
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
// Find the target by name: where the reacton leaves, or else in its busiest compartment.
CALL (reacton) {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $target OR toLower(trim($target)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $target, EXISTS { (m)-[:LEAVES {reacton: reacton.id}]->(state) }, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(coalesce(turns.solvent, m.id)) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $target
    ELSE $target + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS target_id
}
MATCH (:Molecule {network: $network, id: target_id})-[outcome:OUTCOME {state: $state, kind: 'origins'}]->(reacton)
WITH outcome, outcome.shares + [rest IN [outcome.rest] WHERE rest > 0] AS shares
UNWIND range(0, size(shares) - 1) AS i
OPTIONAL MATCH (source:Molecule {network: $network, id: outcome.molecules[i], reacton_explorer: true})
WITH outcome, source, i, shares[i] AS share ORDER BY i
RETURN source.id AS molecule, coalesce(source.name, 'all others') AS name, nullIf(outcome.reactions[i], '') AS reaction,
       share * outcome.flow AS flow, share
