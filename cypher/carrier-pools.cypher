// What charges and what drains each carrier pool?
// A pool is named by its charged form: on a carrier cycle, the molecule with the most atoms, or else the longest id.
// The shares are of all that makes it, or all that uses it.
//
// $network = "ecoli37"   the stored network
// $state = "default"     its steady state
// $molecule = null       one carrier, such as ATP; with none, all
// $least = 0.01          the smallest share to list
MATCH (state:State {network: $network, id: $state, reacton_explorer: true})
CALL () {
  MATCH (cycle:Path {network: $network, state: $state, carrier: true}) WHERE $molecule IS NULL
  WITH cycle.molecules AS forms, collect(cycle)[0] AS cycle
  RETURN COLLECT {
    MATCH (cycle)-[:STEP]->(form:Molecule)
    RETURN form ORDER BY coalesce(form.atoms, 0) DESC, size(form.id) DESC, form.id DESC LIMIT 1
  }[0] AS pool
  UNION
  MATCH (pool:Molecule {network: $network, id: $molecule, reacton_explorer: true}) RETURN pool
}
MATCH (pool)-[side:REACTANT_OF|PRODUCES]-(reaction:Reaction)
WITH state, pool, reaction, sum(toFloat(side.coefficient) * CASE type(side) WHEN 'PRODUCES' THEN 1 ELSE -1 END) AS n
MATCH (reaction)<-[runs:RUNS]-(state) WHERE n <> 0
WITH pool, CASE WHEN n * runs.flux > 0 THEN 'charges' ELSE 'drains' END AS effect, reaction, abs(n * runs.flux) AS flow
WITH pool, effect, sum(flow) AS total, collect({reaction: reaction, flow: flow}) AS parts
UNWIND [part IN parts WHERE part.flow >= $least * total] AS part
WITH pool, effect, total, part ORDER BY round(total, 6) DESC, pool.index, effect, part.flow DESC, part.reaction.index
RETURN pool.id AS pool, effect, part.reaction.id AS reaction, part.flow AS flow, part.flow / total AS share
