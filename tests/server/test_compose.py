"""docker-compose.yml, checked without a Docker engine."""

import inspect
import re
import subprocess
import sys

import yaml

from explorer.server.jars import locked
from tests.neo4j import compose_service, container_class
from tests.support import ROOT


def test_it_follows_the_compose_specification():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    done = subprocess.run([*command, ROOT / "docker-compose.yml"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_testcontainers_has_what_the_docker_tests_use():
    """Warnings are errors here, so a deprecated import fails with no Docker."""
    assert {"image", "password"} <= set(inspect.signature(container_class()).parameters)
    assert callable(container_class().get_connection_url)


def test_the_image_is_the_release_that_the_tests_run_on():
    assert compose_service()["image"] == f"neo4j:{locked('neo4j').version}-community"


def test_the_ports_are_on_loopback():
    assert sorted(compose_service()["ports"]) == ["127.0.0.1:7474:7474", "127.0.0.1:7687:7687"]


def test_it_does_not_start_without_the_users_password():
    assert re.fullmatch(r"neo4j/\$\{NEO4J_PASSWORD:\?[^}]+\}", compose_service()["environment"]["NEO4J_AUTH"])


def test_the_store_is_on_a_declared_volume():
    declared = yaml.safe_load((ROOT / "docker-compose.yml").read_text(encoding="utf-8"))["volumes"]
    assert compose_service()["volumes"] == [f"{name}:/data" for name in declared] != []


def test_the_health_check_asks_the_http_port():
    kind, command = compose_service()["healthcheck"]["test"]
    assert kind == "CMD-SHELL" and command.endswith("http://127.0.0.1:7474/")
