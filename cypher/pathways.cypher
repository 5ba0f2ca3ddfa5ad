// By which net pathways is a molecule lost or made?
// It reads what `reactons pathways --save` has stored. With what is unexplained, a question's shares add up to 1.
// Topic: Dynamics
//
// $network = "central"   the stored network
// $state = "default"     its steady state
// $text = null           a part of the question, such as "loss of O"; with none, all that were saved
// $limit = 10            the most rows for each question
MATCH (pathway:Pathway {network: $network, state: $state, reacton_explorer: true})
WHERE toLower(pathway.question) CONTAINS toLower(coalesce($text, ''))
WITH pathway ORDER BY pathway.question, pathway.index
WITH collect(pathway) AS saved
// Cypher cannot raise an error, so the message goes to date(), which does.
UNWIND CASE WHEN size(saved) > 0 THEN saved ELSE saved[date('This answer is not stored. Run `reactons pathways --loss MOLECULE --network '
  + $network + ' --state ' + $state + ' --save`.').day..] END AS pathway
WITH pathway WHERE pathway.index <= $limit
RETURN pathway.question AS question, pathway.share AS share, pathway.rate AS rate, pathway.net_reaction AS net_reaction,
       pathway.reactions AS reactions,
       COLLECT { MATCH (pathway)-[:INVOLVES {how: 'round'}]->(r:Reacton) RETURN r.name ORDER BY r.index } AS round
