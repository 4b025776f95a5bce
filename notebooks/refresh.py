"""Runs the notebooks in this interpreter and saves them with their outputs: `python notebooks/refresh.py`."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

FOLDER = Path(__file__).parent
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def executed(path: Path) -> Any:
    """The notebook with fresh outputs, and with nothing in it that tells when or where it ran."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, timeout=300, record_timing=False, coalesce_streams=True)
    # With no folders to search, the only kernel is that of this interpreter.
    client.km = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with TemporaryDirectory() as folder:
        if os.name == "posix":  # sockets in a private folder, and no open port
            client.km.transport, client.km.ip = "ipc", os.path.join(folder, "kernel")
        client.execute(cwd=path.parent, cleanup_kc=True)
    notebook.metadata = nbformat.from_dict(_METADATA)
    return notebook


if __name__ == "__main__":
    for path in list(map(Path, sys.argv[1:])) or sorted(FOLDER.glob("*.ipynb")):
        nbformat.write(executed(path), path)
        print(f"saved {path.name}")
