"""What trial.py adds: made-up students under one account, on this machine's loopback address.

Never use it for a class, since its students can read each other's files.
"""

import os
from pathlib import Path

c = get_config()  # noqa: F821 - JupyterHub supplies it
load_subconfig(str(Path(__file__).with_name("jupyterhub_config.py")))  # noqa: F821

public, hub, proxy = os.environ["TRIAL_PORTS"].split()
c.JupyterHub.bind_url = f"http://127.0.0.1:{public}"
c.JupyterHub.hub_bind_url = f"http://127.0.0.1:{hub}"
c.ConfigurableHTTPProxy.api_url = f"http://127.0.0.1:{proxy}"

c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = os.environ["TRIAL_PASSWORD"]
c.Authenticator.allow_all = True

c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(Path.cwd() / "{username}")
c.Spawner.ip = "127.0.0.1"
c.Spawner.env_keep = ["PATH", "LANG"]
c.Spawner.args += [
    "--allow-root",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
