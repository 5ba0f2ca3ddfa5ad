"""Neo4j's failures, in plain words."""

import re

from neo4j import exceptions

from explorer.model.errors import DatabaseError, ExplorerError, InputError, NotFoundError, worded

_NOTHING_LOST = "What was stored before is kept."
# Cypher cannot raise an error, so the library's queries give their message to date(), which does.
_OUR_MESSAGE = re.compile(
    r'Text cannot be parsed to a Date\s+"(.*(?:is called|could be any of|is not stored).*)"', re.DOTALL
)
_OLDEST = (5, 26)
_NEEDED = "Reacton Explorer needs Neo4j {}.{} or later.".format(*_OLDEST)


def is_out_of_memory(error: BaseException) -> bool:
    """Whether the server gave up on a transaction for want of memory."""
    code = getattr(error, "code", None) or ""
    return code.endswith(("OutOfMemoryError", "TransactionMemoryLimit"))


class TooLittleMemory(DatabaseError):
    """The server's memory does not suffice for a transaction."""

    def __str__(self) -> str:
        return (
            f"Neo4j has too little memory for this. {_NOTHING_LOST} Ask for less, as with --only C,N, or "
            "give it a larger heap. For the local server, set REACTONS_HEAP (such as 8g) "
            "and run `reactons server stop`."
        )


def check_release(agent: str, uri: str) -> None:
    """Raise DatabaseError if the server at `uri` is too old, by its `agent`, such as "Neo4j/5.26.0"."""
    release = re.match(r"Neo4j/(\d+)\.(\d+)", agent)
    if release and (int(release[1]), int(release[2])) < _OLDEST:
        raise DatabaseError(f"Neo4j at {uri} is too old: it is {agent.partition('/')[2]}. {_NEEDED}")


def explain(error: Exception, uri: str, username: str, database: str | None) -> ExplorerError:
    """Return the error to show for the driver's `error`, in a connection to `uri` with this login."""
    if isinstance(error, exceptions.Neo4jError):
        return _refusal(error, uri, username, database)
    if isinstance(error, exceptions.IncompleteCommit):
        return DatabaseError(
            f"The connection to Neo4j at {uri} broke during the commit. The change was made either in full "
            "or not at all. Run the command again."
        )
    causes = " ".join(map(str, _chain(error)))
    if isinstance(error, exceptions.BrokenRecordError):
        return InputError(
            f"Neo4j's answer holds a value that Python cannot, such as a date past the year 9999: {error}, "
            f"{error.__cause__}. Return it as text, with toString()."
        )
    if "Notification filtering is not supported" in causes:  # which came with Neo4j 5.7
        return DatabaseError(f"Neo4j at {uri} is too old: it is from before 5.7. {_NEEDED}")
    if any(isinstance(cause, exceptions.UnsupportedServerProduct) for cause in _chain(error)):
        return DatabaseError(f"The server at {uri} is too old, or is not Neo4j. {_NEEDED}")
    if isinstance(error, exceptions.ConfigurationError):
        return InputError(f"{uri} cannot be used as Neo4j's address: {error}")
    if not isinstance(
        error, (exceptions.ServiceUnavailable, exceptions.SessionExpired, exceptions.ConnectionPoolError)
    ):
        return DatabaseError(f"The exchange with Neo4j at {uri} failed: {error}")
    if "looks like HTTP" in causes:
        hint = "That is its web port. Give the Bolt port, which is usually 7687."
    elif re.search("timed out|timeout", causes, re.IGNORECASE):
        hint = "It does not answer in time. Check that the address and port are Neo4j's, and that it is up."
    elif re.search("SSL|encrypt", causes):
        hint = "No encrypted connection could be made. Check the scheme and the server's certificate."
    else:
        hint = "Check that it is running, and that the address is right."
    return DatabaseError(f"Cannot reach Neo4j at {uri}. {hint}")


def _refusal(error: exceptions.Neo4jError, uri: str, username: str, database: str | None) -> ExplorerError:
    code, message = error.code or "", (error.message or "").strip()
    title = code.rpartition(".")[2]
    if title == "AuthenticationRateLimit":
        return DatabaseError(f"Neo4j at {uri} has seen too many wrong passwords. Try again in a few seconds.")
    if isinstance(error, exceptions.AuthError):
        return DatabaseError(
            f"Neo4j at {uri} refuses the password of the user {username}. "
            "Check NEO4J_USERNAME and NEO4J_PASSWORD or, for the local server, the file neo4j/password in "
            "the home that `reactons server status` shows."
        )
    if title == "DatabaseNotFound":
        return DatabaseError(f"Neo4j at {uri} has no database named {database}. Check NEO4J_DATABASE.")
    if is_out_of_memory(error):
        return TooLittleMemory()
    if title == "OutOfDiskSpace" or re.search("no space left|not enough space|disk quota", message, re.I):
        return DatabaseError(
            f"Neo4j's disk is full. {_NOTHING_LOST} Free some space and restart it: for the local server, "
            "run `reactons server stop`."
        )
    if title in ("TransactionCommitFailed", "TransactionLogError", "DatabaseUnavailable") or (
        "critical error" in message
    ):
        return DatabaseError(
            f"Neo4j at {uri} cannot use its database, most often because its disk is full. {_NOTHING_LOST} "
            "Check the disk and restart it: for the local server, run `reactons server stop`. "
            f"It says: {message.partition(':')[0]}"
        )
    if title == "AccessMode":
        return InputError(
            "The query would change the database. "
            + worded("Add --write to allow that.", "This method only reads.")
        )
    if title == "ConstraintValidationFailed":
        return DatabaseError(f"A constraint in this database forbids the change, so none was made: {message}")
    if ours := _OUR_MESSAGE.match(message):
        return NotFoundError(ours[1])
    if code.startswith("Neo.ClientError.Statement."):
        return InputError(f"Neo4j cannot run the query: {message}")
    return DatabaseError(f"Neo4j at {uri} refuses the request: {message or code}")


def _chain(error: BaseException | None) -> list[BaseException]:
    """Return an error with all that caused it."""
    if error is None:
        return []
    members = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    return [error, *(cause for each in (error.__cause__, *members) for cause in _chain(each))]
