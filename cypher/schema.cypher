// The constraints and indexes, which a load creates. scripts/describe_graph.py writes this file.
// A constraint binds only the nodes that have all of its properties, so other people's nodes stay free.
// Writers take turns by making, and at once deleting, a node that `reactons_lock` keeps unique.
CREATE CONSTRAINT reactons_network IF NOT EXISTS FOR (n:Network) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_molecule IF NOT EXISTS FOR (n:Molecule) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_reaction IF NOT EXISTS FOR (n:Reaction) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_reacton IF NOT EXISTS FOR (n:Reacton) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_partial IF NOT EXISTS FOR (n:PartialReaction) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_state IF NOT EXISTS FOR (n:State) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_path IF NOT EXISTS FOR (n:Path) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_atom IF NOT EXISTS FOR (n:Atom) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_carbon IF NOT EXISTS FOR (n:CarbonMap) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_pathway IF NOT EXISTS FOR (n:Pathway) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_core IF NOT EXISTS FOR (n:Core) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_gene IF NOT EXISTS FOR (n:Gene) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_subsystem IF NOT EXISTS FOR (n:Subsystem) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_route IF NOT EXISTS FOR (n:Route) REQUIRE (n.network, n.id, n.reacton_explorer) IS UNIQUE;
CREATE CONSTRAINT reactons_lock IF NOT EXISTS FOR (n:ReactonsLock) REQUIRE (n.id) IS UNIQUE;
CREATE INDEX reactons_molecule_network IF NOT EXISTS FOR (n:Molecule) ON (n.network);
CREATE INDEX reactons_molecule_id IF NOT EXISTS FOR (n:Molecule) ON (n.network, n.id);
CREATE INDEX reactons_reaction_network IF NOT EXISTS FOR (n:Reaction) ON (n.network);
CREATE INDEX reactons_reaction_id IF NOT EXISTS FOR (n:Reaction) ON (n.network, n.id);
CREATE INDEX reactons_reacton_network IF NOT EXISTS FOR (n:Reacton) ON (n.network);
CREATE INDEX reactons_path_network IF NOT EXISTS FOR (n:Path) ON (n.network);
CREATE INDEX reactons_atom_network IF NOT EXISTS FOR (n:Atom) ON (n.network);
CREATE INDEX reactons_carbon_network IF NOT EXISTS FOR (n:CarbonMap) ON (n.network);
CREATE INDEX reactons_pathway_network IF NOT EXISTS FOR (n:Pathway) ON (n.network);
CREATE INDEX reactons_core_network IF NOT EXISTS FOR (n:Core) ON (n.network);
CREATE INDEX reactons_gene_network IF NOT EXISTS FOR (n:Gene) ON (n.network);
CREATE INDEX reactons_subsystem_network IF NOT EXISTS FOR (n:Subsystem) ON (n.network);
CREATE INDEX reactons_route_network IF NOT EXISTS FOR (n:Route) ON (n.network);
