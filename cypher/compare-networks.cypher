// How do the fates of a reacton from a source differ between two networks?
// Exits are matched by id, or else by compound. `reactons query` looks the reacton and the source up in each network, unless it is given both.
// Topic: Comparing
//
// $network = "ecoli37"        the stored network
// $state = "default"          its steady state
// $reacton = "carbon"         a reacton's id, name or formula
// $source = "GLC"             a source's id, name or formula
// $other_network = "toy"      the network to compare it with
// $other_state = "default"    its steady state
// $other_reacton = "carbon"   the reacton there
// $other_source = "X1"        the source there
UNWIND [{own: true, network: $network, state: $state, reacton: $reacton, source: $source},
        {own: false, network: $other_network, state: $other_state, reacton: $other_reacton, source: $other_source}] AS side
// Find the reacton by name. Cypher cannot raise an error, so the message goes to date(), which does.
CALL (side) {
  MATCH (r:Reacton {network: side.network, reacton_explorer: true})
  WHERE r.id = side.reacton OR toLower(trim(side.reacton)) IN coalesce(r.aliases, [toLower(r.id), toLower(r.name), toLower(r.formula)])
  WITH r ORDER BY r.id <> side.reacton, r.kind <> 'element', r.index
  WITH collect(r.id) AS ids
  RETURN CASE size(ids) WHEN 0 THEN toString(date('No reacton of ' + side.network + ' is called ' + side.reacton
    + '. The query reactons lists their ids.')) ELSE ids[0] END AS reacton
}
// Find the source by name, where the reacton enters.
CALL (side, reacton) {
  MATCH (m:Molecule {network: side.network, reacton_explorer: true})
  WHERE m.id = side.source OR toLower(trim(side.source)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  WITH m, [m.id = side.source, EXISTS { (m)-[:FATE {state: side.state, reacton: reacton}]->() }] AS fit ORDER BY m.index
  WITH fit, collect(m.id) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + side.network + ' is called ' + side.source
    ELSE side.source + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.')) END AS source_id
}
MATCH (:Molecule {network: side.network, id: source_id, reacton_explorer: true})-[fate:FATE {state: side.state, reacton: reacton}]->(exit:Molecule)
WITH side.own AS own, exit, sum(fate.flow) AS flow, sum(fate.share) AS share
WITH collect({own: own, exit: exit, flow: flow, share: share}) AS fates
WITH fates, [fate IN fates WHERE fate.own | fate.exit] AS exits
UNWIND fates AS fate
WITH exits, fate, fate.exit AS exit
// An exit of the other network takes the row of the molecule with its id, unless that is another compound.
// Or else it takes that of an exit with its compound: in a compartment of the same initial, if there is one.
CALL (exits, fate, exit) {
  OPTIONAL MATCH (twin:Molecule {network: $network, id: exit.id, reacton_explorer: true})
  WHERE coalesce(twin.compound = exit.compound, true)
  // Databases split some compounds differently. Where this network lacks the compound, an id of SEED's or KEGG's serves.
  WITH twin, CASE WHEN EXISTS { MATCH (m:Molecule {network: $network, reacton_explorer: true}) WHERE m.compound = exit.compound } THEN []
    ELSE [id IN coalesce(exit.aliases + exit.shared_aliases, []) WHERE left(id, 5) IN ['seed:', 'kegg:']] END AS ids
  WITH twin, [m IN exits WHERE m.compound = exit.compound OR any(id IN ids WHERE id IN m.aliases + m.shared_aliases)] AS alike
  RETURN CASE WHEN fate.own THEN exit ELSE coalesce(
    twin, head([m IN alike WHERE left(m.compartment, 1) = left(exit.compartment, 1)]), head(alike), exit) END AS row
}
WITH row, min(CASE WHEN NOT fate.own THEN exit.id END) AS other_molecule,
     sum(CASE WHEN fate.own THEN fate.flow ELSE 0.0 END) AS flow, sum(CASE WHEN fate.own THEN 0.0 ELSE fate.flow END) AS other_flow,
     sum(CASE WHEN fate.own THEN fate.share ELSE 0.0 END) AS share, sum(CASE WHEN fate.own THEN 0.0 ELSE fate.share END) AS other_share
RETURN row.id AS molecule, row.name AS name, flow, other_flow, share, other_share, other_share - share AS change, other_molecule
ORDER BY abs(change) DESC, molecule
