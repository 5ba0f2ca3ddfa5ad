"""Create the constraints and indexes of cypher/schema.cypher, even as other loaders do the same."""

import time

from neo4j.exceptions import ClientError

from explorer.graph import library
from explorer.graph.connection import Connection, Transaction
from explorer.model.errors import DatabaseError

_ATTEMPTS = 60
_PAUSE = 0.25


def ensure_schema(db: Connection) -> None:
    """Return once every constraint holds. Where they all do already, nothing is written."""
    statements = {statement.split()[2]: statement for statement in library.schema_statements()}
    constraints = {
        name for name, statement in statements.items() if statement.startswith("CREATE CONSTRAINT")
    }

    def create(tx: Transaction) -> None:
        for statement in statements.values():
            tx.run(statement).consume()

    with db.session(write=True) as session:
        for attempt in range(_ATTEMPTS):
            held = session.execute_write(lambda tx: tx.run("SHOW CONSTRAINTS YIELD name").value())
            missing = sorted(constraints.difference(held))
            if not missing:
                return
            try:
                if attempt == _ATTEMPTS // 2:
                    # Nobody else is at it: a server that died left an index without its constraint.
                    for name in missing:
                        session.run(f"DROP INDEX {name} IF EXISTS").consume()
                session.execute_write(create)
            except ClientError as error:
                if not (error.code or "").startswith("Neo.ClientError.Schema."):
                    raise
            if attempt:
                time.sleep(_PAUSE)
    raise DatabaseError(f"Neo4j at {db.uri} does not create the constraints {', '.join(missing)}.")
