"""Starting JupyterLab so that the reader's other Jupyter settings cannot get in the way."""

import os
import sys
import tempfile
from pathlib import Path


def launch(folder: Path, flags: list[str]) -> None:
    """Serve `folder` on loopback, open the first lesson, and return when the server stops."""
    from ipykernel.kernelspec import write_kernel_spec  # slow to import, like the next
    from jupyterlab.labapp import main

    settings = ["--ip=127.0.0.1", "--LabApp.default_url=/lab/tree/00_start_here.ipynb"]
    # A configured folder under any of these names would replace ours, or stop the server.
    for owner in ("ServerApp", "FileContentsManager"):
        settings.append(f"--{owner}.root_dir={folder}")
        settings.append(f"--{owner}.preferred_dir={folder}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container
        settings.append("--allow-root")
    # The notebooks ask for the kernel "python3", and JUPYTER_PATH is searched first.
    with tempfile.TemporaryDirectory(prefix="cfdr-kernel-") as own:
        write_kernel_spec(Path(own, "kernels", "python3"))
        searched = [own, os.environ.get("JUPYTER_PATH")]
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, searched))
        main([*settings, *flags])


def in_place() -> None:
    """For ``make lab``, which copies nothing: the arguments are a folder and Jupyter's flags."""
    launch(Path(sys.argv[1]).resolve(), sys.argv[2:])
