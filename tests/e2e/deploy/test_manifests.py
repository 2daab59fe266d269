"""The Kubernetes and Compose files: valid by their schemas, and true to the programs."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import harness
from service import calls

DEPLOY = harness.ROOT / "deploy"
MANIFESTS = sorted(DEPLOY.glob("kubernetes/*.yaml"))
RESOURCES = [each for file in MANIFESTS for each in yaml.safe_load_all(file.read_text())]
COMPOSE = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]

TOOLS = Path(sys.executable).parent
# 1.27 is the first release with stable gRPC probes.
KUBERNETES_SCHEMAS = [TOOLS / "kubernetes-validate", "--strict", "--kubernetes-version", "1.27"]
COMPOSE_SCHEMA = [TOOLS / "check-jsonschema", "--builtin-schema", "vendor.compose-spec"]


def of_kind(kind):
    found = [resource for resource in RESOURCES if resource["kind"] == kind]
    assert found, f"there is no {kind}"
    return found


(DEPLOYMENT,) = of_kind("Deployment")
POD = DEPLOYMENT["spec"]["template"]
(CONTAINER,) = POD["spec"]["containers"]
POD_ENVIRONMENT = {variable["name"]: variable["value"] for variable in CONTAINER["env"]}


def validate(*command):
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.slow
def test_every_kubernetes_resource_fits_its_schema():
    done = validate(*KUBERNETES_SCHEMAS, *MANIFESTS)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count(" passed for resource ") == len(RESOURCES)


@pytest.mark.slow
def test_the_compose_file_fits_its_schema():
    done = validate(*COMPOSE_SCHEMA, DEPLOY / "compose.yaml")
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("validator", "file", "key"),
    [
        (KUBERNETES_SCHEMAS, "kubernetes/deployment.yaml", "readinessProbe"),
        (COMPOSE_SCHEMA, "compose.yaml", "replicas"),
    ],
)
def test_a_misspelt_key_would_be_caught(tmp_path, validator, file, key):
    broken = tmp_path / "broken.yaml"
    broken.write_text((DEPLOY / file).read_text().replace(f"{key}:", "misspelt:"))
    done = validate(*validator, broken)
    assert done.returncode != 0
    assert "misspelt" in done.stdout


def test_the_resources_select_the_deployment():
    labels = POD["metadata"]["labels"]
    for owner in DEPLOYMENT, *of_kind("PodDisruptionBudget"):
        assert owner["spec"]["selector"]["matchLabels"] == labels
    for service in of_kind("Service"):
        assert service["spec"]["selector"] == labels
    for autoscaler in of_kind("HorizontalPodAutoscaler"):
        assert autoscaler["spec"]["scaleTargetRef"]["name"] == DEPLOYMENT["metadata"]["name"]


def test_everything_calls_the_port_that_the_server_opens():
    ports = {port["name"]: port["containerPort"] for port in CONTAINER["ports"]}
    assert POD_ENVIRONMENT["CUTNODE_LISTEN"] == f"0.0.0.0:{ports['grpc']}"
    assert POD_ENVIRONMENT["CUTNODE_METRICS_LISTEN"] == f"0.0.0.0:{ports['metrics']}"
    for probe in "startupProbe", "readinessProbe", "livenessProbe":
        assert CONTAINER[probe]["grpc"] == {"port": ports["grpc"]}
    for service in of_kind("Service"):
        assert [port["targetPort"] for port in service["spec"]["ports"]] == ["grpc"]

    dockerfile = (harness.ROOT / "Dockerfile").read_text()
    (port,) = set(re.findall(r"CUTNODE_(?:LISTEN|SERVER)=[\d.]+:(\d+)", dockerfile))
    assert COMPOSE["proxy"]["environment"]["PROXY_REPLICAS"] == f"cutnode:{port}"


def test_compose_gives_haproxy_every_variable_that_it_reads():
    variables = re.findall(r'"\$(\w+)"', (DEPLOY / "haproxy.cfg").read_text())
    assert set(variables) == set(COMPOSE["proxy"]["environment"])


@pytest.mark.parametrize("settings", [POD_ENVIRONMENT, COMPOSE["cutnode"]["environment"]])
def test_the_server_takes_the_settings_and_passes_the_probe(start_server, settings):
    usage = harness.run_program("cutnode-server", "--help").stdout
    for name in settings:
        assert name in usage
    on_loopback = {k: "127.0.0.1:0" if k.endswith("_LISTEN") else v for k, v in settings.items()}
    assert calls.health(start_server(env=on_loopback).channel) == calls.SERVING
