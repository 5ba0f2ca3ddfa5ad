// Which stored networks hold a reacton?
// A formula finds a group whatever each network calls it.
//
// $reacton = "carbon"   a name, a formula or an element's symbol, in any case
MATCH (reacton:Reacton {reacton_explorer: true})
WHERE toLower($reacton) IN [toLower(reacton.name), toLower(reacton.formula)]
MATCH (:Network {network: reacton.network, format: 1, reacton_explorer: true})
RETURN reacton.network AS network, reacton.id AS reacton, reacton.name AS name, reacton.kind AS kind,
       reacton.formula AS formula, reacton.closed AS closed, COUNT { (reacton)<-[:CONTAINS]-() } AS molecules
ORDER BY network, kind, reacton
