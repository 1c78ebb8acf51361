// Preloaded into each measured process and its children, to add up their CPU time and memory.
// The figures are those of the whole process, so its worker threads must not report them again.
if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const line = JSON.stringify({ cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 });
    process.getBuiltinModule('node:fs').appendFileSync(process.env.BENCH_USAGE_FILE, `${line}\n`);
  });
}
