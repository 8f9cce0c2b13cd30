import subprocess
import sys
import tomllib
from pathlib import Path

import yaml
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).parents[1]


def test_environment_file_matches_the_project():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    *packages, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    python, *packages = packages
    assert SpecifierSet(project["requires-python"]).contains(python.removeprefix("python="))
    assert set(packages) == {"pip", *project["dependencies"]}
    assert pip == {"pip": ["--editable ."]}


def test_import_loads_no_plotting_or_widgets():
    code = "import sys, cfdr_kit; print(sorted({'matplotlib', 'ipywidgets'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
