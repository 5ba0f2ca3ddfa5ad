// What do the largest net pathways look like?
// Each that `reactons pathways --save` has stored is joined to its reactions, and to the molecules that it changes.
// Topic: Pictures
//
// $network = "central"   the stored network
// $state = "default"     its steady state
// $text = null           a part of the question, such as "loss of O"; with none, all that were saved
// $limit = 3             the most pathways to draw
MATCH (pathway:Pathway {network: $network, state: $state, reacton_explorer: true})
WHERE toLower(pathway.question) CONTAINS toLower(coalesce($text, ''))
WITH pathway ORDER BY toLower(pathway.question) <> toLower(coalesce($text, '')), pathway.index, pathway.question LIMIT $limit
MATCH path = (pathway)-[edge:INCLUDES|CHANGES]->()
WITH path ORDER BY pathway.index, type(edge), edge.index LIMIT 145
RETURN path
