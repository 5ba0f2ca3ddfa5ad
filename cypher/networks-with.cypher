// Which stored networks hold a reacton?
// A formula or a compound finds a group whatever each network calls it. A name that no reacton has finds the molecule instead.
// Topic: Comparing
//
// $reacton = "carbon"   a name, a formula, an element's symbol or a database id, in any case
WITH toLower(trim($reacton)) AS text
// The compounds that any network calls so. A formula is left out, since isomers share it.
WITH text, COLLECT {
  MATCH (m:Molecule {reacton_explorer: true}) WHERE text IN m.aliases AND text <> coalesce(toLower(m.formula), '')
  RETURN DISTINCT m.compound
} AS compounds
WITH text, COLLECT { MATCH (m:Molecule {reacton_explorer: true}) WHERE m.compound IN compounds RETURN m } AS named
WITH named, COLLECT {
  MATCH (r:Reacton {reacton_explorer: true}) WHERE text IN [toLower(r.name), toLower(r.formula)] RETURN r
  UNION
  UNWIND named AS m  // a group that is the whole of such a molecule
  MATCH (m)-[:CONTAINS {count: 1}]->(r:Reacton {kind: 'group'})
  WHERE COUNT { (m)-[:CONTAINS]->(:Reacton {kind: 'group'}) } = 1
  RETURN r
} AS reactons
CALL (named, reactons) {
  UNWIND reactons AS r
  RETURN r.network AS network, r.id AS reacton, r.name AS name, r.kind AS kind, r.formula AS formula, r.closed AS closed,
         COUNT { (r)<-[:CONTAINS]-() } AS molecules
  UNION ALL
  UNWIND CASE size(reactons) WHEN 0 THEN named ELSE [] END AS m
  WITH m ORDER BY m.index
  WITH m.network AS network, m.compound AS compound, collect(m) AS places
  RETURN network, places[0].id AS reacton, places[0].name AS name, 'molecule' AS kind, places[0].formula AS formula,
         null AS closed, size(places) AS molecules
}
MATCH (:Network {network: network, format: 1, reacton_explorer: true})
RETURN network, reacton, name, kind, formula, closed, molecules
ORDER BY network, kind, reacton
