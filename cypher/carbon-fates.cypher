// Where does one carbon of a molecule go?
// It needs a state that was loaded with --atoms. A last row sums the small fates, and what lost its position.
// Topic: Atoms
//
// $network = "central"    the stored network
// $state = "default"      its steady state
// $molecule = "glucose"   a molecule's id, name or formula
// $position = 1           the carbon's number, from 1
// $limit = 25             how many rows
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
  OPTIONAL MATCH (first:Atom {network: $network, id: molecule_id + '#' + $position, reacton_explorer: true})
  WITH first, EXISTS { (a:Atom {network: $network})-[e:COMES_FROM {state: $state}]->() WHERE e.maps = a.maps } AS current
  RETURN CASE WHEN current AND first IS NOT NULL THEN first ELSE [first][date(CASE
    WHEN current THEN 'Carbon ' + $position + ' of ' + molecule_id + ' is not stored: it has no such position, or no known structure.'
    ELSE 'Carbon by position is not stored for the state ' + $state + ' of ' + $network + '. Load it with --atoms.' END).day] END AS first
}
MATCH (first)-[ends:ENDS_AS {state: $state}]->(last:Atom)<-[:HAS_ATOM]-(exit:Molecule)
WITH ends, last, exit ORDER BY round(ends.share, 9) DESC, last.id LIMIT $limit
WITH collect({molecule: exit.id, name: exit.name, position: last.position, released: ends.released,
              reaction: ends.reaction, share: ends.share}) AS rows, 1 - sum(ends.share) AS rest
UNWIND rows + [share IN [rest] WHERE share > 1e-9 AND size(rows) > 0 | {name: 'all others', share: share}] AS row
RETURN row.molecule AS molecule, row.name AS name, row.position AS position, row.released AS released,
       row.reaction AS reaction, row.share AS share
