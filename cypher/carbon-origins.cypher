// Where does each carbon of a molecule come from?
// It needs a state that was loaded with --atoms. A carbon's last row sums its small origins, and what lost its position.
// Topic: Atoms
//
// $network = "central"    the stored network
// $state = "default"      its steady state
// $molecule = "pyruvate"  a molecule's id, name or formula
// Find the molecule by name.
CALL () {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $molecule OR toLower(trim($molecule)) IN coalesce(m.aliases, [toLower(m.id), toLower(m.name)])
  WITH m, m.id = $molecule AS fit ORDER BY m.index
  WITH fit, collect(m.id) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $molecule
    ELSE $molecule + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS molecule_id
}
// Stop unless the state was stored with the maps that the network has now.
CALL (molecule_id) {
  OPTIONAL MATCH (first:Atom {network: $network, id: molecule_id + '#' + 1, reacton_explorer: true})
  WITH first, EXISTS { (a:Atom {network: $network})-[e:COMES_FROM {state: $state}]->() WHERE e.maps = a.maps } AS current
  RETURN CASE WHEN current AND first IS NOT NULL THEN first ELSE [first][date(CASE
    WHEN current THEN 'Carbon ' + 1 + ' of ' + molecule_id + ' is not stored: it has no such position, or no known structure.'
    ELSE 'Carbon by position is not stored for the state ' + $state + ' of ' + $network + '. Load it with --atoms.' END).day] END AS first
}
MATCH (first)<-[:HAS_ATOM]-(molecule:Molecule)
MATCH (molecule)-[:HAS_ATOM]->(own:Atom)
MATCH (own)-[comes:COMES_FROM {state: $state}]->(origin:Atom)<-[:HAS_ATOM]-(source:Molecule)
WITH own, origin, source, sum(comes.share) AS share ORDER BY round(share, 9) DESC, origin.id
WITH own, collect({source: source.id, name: source.name, position: origin.position, share: share}) AS rows, 1 - sum(share) AS rest
ORDER BY own.position
UNWIND rows + [share IN [rest] WHERE share > 1e-9 | {name: 'all others', share: share}] AS row
RETURN own.position AS carbon, row.source AS source, row.name AS name, row.position AS position, row.share AS share
