"""A real Slurm of one node, on loopback, that lives in a scratch folder."""
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from batch_support import wait_until

SEARCH_PATH = os.environ.get("PATH", "") + ":/usr/sbin:/sbin"
TOOLS = ["munged", "slurmctld", "slurmd", "sbatch", "scancel", "scontrol", "sinfo", "squeue"]
HOST = socket.gethostname().split(".")[0]

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={folder}/munge.sock
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ReturnToService=2
MaxArraySize={max_array_size}
NodeName=n1 NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=main Nodes=n1 Default=YES State=UP
PartitionName=other Nodes=n1 State=UP
"""


def obstacle():
    """Why no cluster can be started here, or None."""
    absent = [tool for tool in TOOLS if not shutil.which(tool, path=SEARCH_PATH)]
    if absent:
        return f"{', '.join(absent)} not found (Debian: slurmctld slurmd slurm-client munge)"
    if os.geteuid() != 0:
        return "slurmd needs root"
    # The daemons listen on the address of the host's name.
    try:
        address = socket.gethostbyname(HOST)
    except OSError:
        return f"the host name {HOST} has no address"
    return None if address.startswith("127.") else f"the host name {HOST} is not a loopback address"


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        first.bind(("127.0.0.1", 0))
        second.bind(("127.0.0.1", 0))
        return first.getsockname()[1], second.getsockname()[1]


class Cluster:
    def __init__(self, max_array_size):
        self.folder = Path(tempfile.mkdtemp(prefix="slurm-"))
        self.folder.chmod(0o755)  # munged insists that its socket can be reached
        self.daemons = []
        inherited = {name: value for name, value in os.environ.items()
                     if not name.startswith(("SLURM", "SBATCH", "SQUEUE", "SCANCEL", "SINFO", "SCONTROL"))}
        self.environment = {**inherited, "PATH": SEARCH_PATH, "SLURM_CONF": str(self.folder / "slurm.conf")}
        (self.folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=HOST, ports=free_ports(), folder=self.folder, max_array_size=max_array_size))

    def start(self):
        for name in "state", "spool":
            (self.folder / name).mkdir()
        key = self.folder / "munge.key"
        key.touch(0o600)
        key.write_bytes(os.urandom(1024))
        self.launch("munged", "--foreground", "--force", f"--key-file={key}",
                    f"--socket={self.folder}/munge.sock",
                    f"--pid-file={self.folder}/munge.pid", f"--seed-file={self.folder}/munge.seed")
        self.await_daemons((self.folder / "munge.sock").exists)
        self.launch("slurmctld", "-D")
        self.launch("slurmd", "-D", "-N", "n1")
        self.await_daemons(lambda: self.ask("sinfo", "--noheader", "--format=%T",
                                            check=False).startswith("idle"))

    def launch(self, *command):
        with open(self.folder / "daemons.log", "ab") as log:
            self.daemons.append(subprocess.Popen(command, env=self.environment, stdout=log, stderr=log))

    def await_daemons(self, is_ready):
        def check():
            if any(daemon.poll() is not None for daemon in self.daemons):
                raise AssertionError("a daemon ended:\n" + (self.folder / "daemons.log").read_text())
            return is_ready()
        wait_until(check, pause=0.2)

    def ask(self, *command, check=True):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, check=check,
                              timeout=120).stdout

    def drain(self):
        self.ask("scancel", "--user=root")
        wait_until(lambda: not self.ask("squeue", "--noheader"), pause=0.2)

    def stop(self):
        for daemon in reversed(self.daemons):
            daemon.terminate()
            try:
                daemon.wait(30)
            except subprocess.TimeoutExpired:
                daemon.kill()
                daemon.wait()
        shutil.rmtree(self.folder)
