"""The check must be able to fail."""

import pytest
from helpers import Project

from enemylab.checks.reference import verify
from enemylab.config.overlays import read_yaml
from enemylab.config.settings import load
from enemylab.errors import EnemylabError
from enemylab.project import ROOT

TABLE = "results/quick/casula2006/printed/stats/consumption.csv"


@pytest.fixture(scope="module")
def accepted(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("accepted"), papers=["casula2006"], reference_dir="reference")
    assert "Accepted: 4 tables" in project.run("accept")
    return project


def test_unchanged_results_pass(accepted):
    assert "Verified: 4 tables" in accepted.run("verify")


def test_a_changed_model_constant_is_caught(accepted):
    with accepted.edited("src/enemylab/casula2006/model.py", "(1 - rates) **", "(1 - 1.001 * rates) **"):
        output = accepted.run("verify", fails=True)
    assert "consumption.csv: row (figure=fig1, scenario=complementary, rate=0.3, richness=1)" in output
    assert "column consumption: reference 0.1, now 0.1001" in output
    assert "column verdict: reference reproduced, now differs" in output


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.219", "0.5", "reference 0.219, now 0.5"),
        (",consumption", ",eaten", "column consumption is missing"),
    ],
)
def test_a_damaged_table_is_caught(accepted, old, new, message):
    accepted.run()
    with accepted.edited(TABLE, old, new):
        assert message in accepted.run("verify", fails=True)


def test_missing_and_extra_files_are_caught(accepted, monkeypatch):
    accepted.run()
    monkeypatch.chdir(accepted.root)
    settings = load({name: read_yaml(accepted.root / name) for name in ("config/quick.yaml", "base.yaml")})
    folder = accepted.results / "casula2006" / "printed"
    (folder / "figures" / "fig2.pdf").unlink()
    extra = (folder / "stats" / "power_analysis.csv").rename(folder / "stats" / "other.csv")
    with pytest.raises(EnemylabError) as caught:
        verify(settings, {"casula2006": {"figures": ["fig1", "fig2"]}})
    extra.unlink()
    for expected in (
        "fig2.pdf: the figure is missing",
        "power_analysis.csv: the table is missing",
        "other.csv: the table is extra",
    ):
        assert expected in str(caught.value)


def test_another_config_does_not_pass_and_cannot_replace_the_committed_reference(accepted):
    assert "was not made with this config" in accepted.run(
        "verify", fails=True, casula2006={"arenas": {"power": 0.9}}
    )
    assert "the committed reference is for the default config" in accepted.run(
        "accept", fails=True, reference_dir=None
    )


def test_the_committed_reference_is_small():
    assert 0 < sum(path.stat().st_size for path in (ROOT / "workflow" / "reference").rglob("*.*")) < 2e6
