// Which networks are stored, and with which states?
// The one that was loaded last comes first.
// Topic: Start
MATCH (network:Network {reacton_explorer: true})
OPTIONAL MATCH (network)-[:HAS_STATE]->(state:State {reacton_explorer: true})
WITH network, state ORDER BY state.loaded DESC, state.id
WITH network, collect(state) AS states
RETURN network.id AS network, [state IN states | state.id] AS states, network.source AS source,
       network.basis AS basis, network.molecules AS molecules, network.reactions AS reactions,
       network.reactons AS reactons, network.format AS format, network.version AS version,
       network.checksum AS checksum, network.options AS options,
       coalesce(states[0].loaded, network.loaded, '') AS loaded
ORDER BY loaded DESC, network
