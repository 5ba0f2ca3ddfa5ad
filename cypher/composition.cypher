// What is a molecule made of?
// The groups add up to the molecule. The elements count its atoms once more.
// Topic: Structure
//
// $network = "ecoli37"   the stored network
// $molecule = "ACCOA"    a molecule's id, name or formula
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
MATCH (:Molecule {network: $network, id: molecule_id, reacton_explorer: true})-[holds:CONTAINS]->(reacton:Reacton)
RETURN reacton.id AS reacton, reacton.name AS name, reacton.kind AS kind, reacton.formula AS formula,
       holds.count AS count
ORDER BY kind = 'element', count DESC, reacton
