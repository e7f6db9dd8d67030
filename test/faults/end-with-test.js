// Loaded into each process that the fault test starts. Its standard input closes when the test ends, even by SIGKILL.
process.stdin
  .resume()
  .once('close', () => process.kill(process.pid, 'SIGKILL'))
  .unref();
