// Runs examples/study.sbatch on a private one-node Slurm on loopback, and compares the result with a plain run.
// It needs Debian's slurmctld, slurmd, slurm-client and munge.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, openSync, readdirSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { ROOT, until, Workplace } from '../cli/command.js';

const place = new Workplace();
const env = { ...process.env, SLURM_CONF: place.path('slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
const socket = place.path('munge.socket');
const node = hostname().split('.')[0];
const daemons: ChildProcess[] = [];

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function startDaemon(program: string, ...args: string[]): void {
  const log = openSync(place.path(`${program}.log`), 'w');
  const daemon = spawn(program, args, { env, cwd: place.folder, stdio: ['ignore', log, log] });
  daemons.unshift(daemon.on('error', (error) => console.error(error.message)));
}

const slurm = (program: string, ...args: string[]) => place.execute(program, args, env).trim();
/** Submits a job and returns its id, after which Slurm may print `;cluster`. */
const sbatch = (...args: string[]) => slurm('sbatch', '--parsable', ...args).split(';')[0];

async function startCluster(): Promise<void> {
  // NoInAddrAny makes the daemons listen wherever the machine's own name points.
  const { address } = await lookup(hostname(), 4);
  assert(address.startsWith('127.'), `${hostname()} is ${address}; point it at loopback in /etc/hosts`);
  const [controllerPort, nodePort] = await freePorts(2);
  const settings = {
    ClusterName: 'irs-urllc',
    SlurmctldHost: `${node}(127.0.0.1)`,
    SlurmctldPort: controllerPort,
    SlurmdPort: nodePort,
    SlurmUser: userInfo().username,
    SlurmdUser: userInfo().username,
    AuthType: 'auth/munge',
    AuthInfo: `socket=${socket}`,
    CommunicationParameters: 'NoInAddrAny,NoCtldInAddrAny',
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    MailProg: '/bin/true',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    SchedulerParameters: 'batch_sched_delay=0,sched_interval=1',
    SlurmdParameters: 'config_overrides',
    StateSaveLocation: place.path('state'),
    SlurmdSpoolDir: place.path('spool'),
    SlurmctldPidFile: place.path('slurmctld.pid'),
    SlurmdPidFile: place.path('slurmd.pid'),
    NodeName: `${node} NodeAddr=127.0.0.1 CPUs=2`,
    PartitionName: `all Nodes=${node} Default=YES State=UP`,
  };
  writeFileSync(
    env.SLURM_CONF,
    Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(''),
  );
  for (const folder of ['state', 'spool']) mkdirSync(place.path(folder));
  writeFileSync(place.path('munge.key'), randomBytes(128), { mode: 0o600 });
  // munged wants everyone to be able to reach its socket.
  chmodSync(place.folder, 0o755);

  const files = ['key', 'pid', 'seed'].map((kind) => `--${kind}-file=${place.path(`munge.${kind}`)}`);
  startDaemon('munged', '--foreground', `--socket=${socket}`, ...files);
  await until('munged listens', () => existsSync(socket), 15_000);
  startDaemon('slurmctld', '-D');
  startDaemon('slurmd', '-D', '-N', node);
  const state = () => spawnSync('sinfo', ['-h', '-o', '%t'], { env, encoding: 'utf8' }).stdout?.trim();
  await until('the node is idle', () => state() === 'idle', 30_000);
}

async function stopCluster(): Promise<void> {
  if (daemons.length === 3) spawnSync('scancel', ['--partition=all'], { env, timeout: 5000 });
  for (const daemon of daemons) {
    if (!daemon.kill()) continue;
    const timer = setTimeout(() => daemon.kill('SIGKILL'), 5000);
    await once(daemon, 'exit');
    clearTimeout(timer);
  }
}

/** Submits the array and then the merge, as the example says to, and returns what the merge printed. */
async function submit(...arrayOptions: string[]): Promise<string> {
  const job = sbatch(...arrayOptions, join(ROOT, 'examples/study.sbatch'), study, 'cluster results');
  const merging = "node_modules/.bin/irs-urllc merge 'cluster results'";
  const merge = sbatch(`--dependency=afterany:${job}`, '--wrap', merging);
  await until('the queue is empty', () => slurm('squeue', '-h') === '', 90_000);
  return place.read(`slurm-${merge}.out`);
}

const study = join(ROOT, 'examples/study.json');
try {
  await startCluster();
  assert.match(await submit('--array=1,2,4'), /shard 3\/4 is missing/);
  assert(!existsSync(place.path('cluster results/summary.csv')), 'an incomplete study was summarised');
  // Shard 2 is submitted again on purpose.
  assert.match(await submit('--array=2,3'), /Wrote/);

  place.execute('irs-urllc', ['sweep', study, '--out', 'plain']);
  for (const file of ['summary.csv', 'trials.csv', 'chart.svg']) {
    assert.equal(place.read(`cluster results/${file}`), place.read(`plain/${file}`), `${file} differs`);
  }
  console.log(
    'A Slurm job array, with a shard missing and then one repeated, gives the same files as a plain run.',
  );
} catch (error) {
  const logs = readdirSync(place.folder).filter((name) => /\.(log|out)$/.test(name));
  for (const name of logs) console.error(`--- ${name}\n${place.read(name).slice(-2000)}`);
  throw error;
} finally {
  await stopCluster();
  place.remove();
}
