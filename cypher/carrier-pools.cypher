// What charges and what drains each carrier pool?
// A pool is named by its charged form: on a carrier cycle, the molecule with the most atoms, or else the longest id.
// The shares are of all that makes it, or all that uses it.
// Topic: Dynamics
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $molecule = null       one carrier, such as ATP; with none, all
// $least = 0.01          the smallest share to list
// Find the molecule by name: in its busiest compartment.
CALL () {
  MATCH (m:Molecule {network: $network, reacton_explorer: true})
  WHERE m.id = $molecule OR toLower(trim($molecule)) IN coalesce(m.aliases + m.shared_aliases, [toLower(m.id), toLower(m.name)])
  OPTIONAL MATCH (m)<-[turns:TURNS_OVER]-(state:State {id: $state})
  WITH m, turns, [m.id = $molecule, turns IS NOT NULL] AS fit
  ORDER BY turns.order DESC, m.index
  WITH fit, collect(m.id) AS ids, count(DISTINCT coalesce(m.substance, m.name)) AS n ORDER BY fit DESC LIMIT 1
  WITH head(collect(ids)) AS ids, sum(n) AS n
  RETURN CASE WHEN n = 1 OR $molecule IS NULL THEN ids[0] ELSE toString(date(CASE n WHEN 0 THEN 'No molecule of ' + $network + ' is called ' + $molecule
    ELSE $molecule + reduce(text = ' could be any of', id IN ids | text + ' ' + id) END + '. The query find-molecule gives ids.'
    + CASE WHEN EXISTS { (:Network {id: $network, version: '1.0.0'}) } THEN ' To add the other names, reactons load its file again.' ELSE '' END)) END AS molecule_id
}
MATCH (state:State {network: $network, id: $state, reacton_explorer: true})
CALL (molecule_id) {
  MATCH (cycle:Path {network: $network, state: $state, carrier: true}) WHERE molecule_id IS NULL
  WITH cycle.molecules AS forms, collect(cycle)[0] AS cycle
  RETURN COLLECT {
    MATCH (cycle)-[:STEP]->(form:Molecule)
    RETURN form ORDER BY coalesce(form.atoms, 0) DESC, size(form.id) DESC, form.id DESC LIMIT 1
  }[0] AS pool
  UNION
  MATCH (pool:Molecule {network: $network, id: molecule_id, reacton_explorer: true}) RETURN pool
}
MATCH (pool)-[side:REACTANT_OF|PRODUCES]-(reaction:Reaction)
WITH state, pool, reaction, sum(toFloat(side.coefficient) * CASE type(side) WHEN 'PRODUCES' THEN 1 ELSE -1 END) AS n
MATCH (reaction)<-[runs:RUNS]-(state) WHERE n <> 0
WITH pool, CASE WHEN n * runs.flux > 0 THEN 'charges' ELSE 'drains' END AS effect, reaction, abs(n * runs.flux) AS flow
WITH pool, effect, sum(flow) AS total, collect({reaction: reaction, flow: flow}) AS parts
UNWIND [part IN parts WHERE part.flow >= $least * total] AS part
WITH pool, effect, total, part ORDER BY round(total, 6) DESC, pool.index, effect, part.flow DESC, part.reaction.index
RETURN pool.id AS pool, effect, part.reaction.id AS reaction, part.flow AS flow, part.flow / total AS share
