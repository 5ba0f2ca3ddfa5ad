// Which autocatalytic cores compete, feed or destroy each other?
// It reads what `reactons cores --save` has stored. These are what the structure permits, and not what must happen.
// Topic: Dynamics
//
// $network = "central"   the stored network
// $state = "default"     its steady state, if it has one
// $limit = 25            the most rows
MATCH (a:Core {network: $network, reacton_explorer: true})-[relation:COMPETES|FEEDS|DESTROYS]->(b:Core)
WHERE coalesce(a.state, '') = coalesce($state, '')
WITH a, b, relation ORDER BY a.index + b.index, a.index, type(relation) LIMIT $limit
RETURN a.name AS a, CASE type(relation) WHEN 'COMPETES' THEN 'compete' WHEN 'FEEDS' THEN 'feeds' ELSE 'destroy' END AS kind,
       b.name AS b, relation.through AS through, a.molecules AS members_of_a, b.molecules AS members_of_b
