// A program of its own. Its standard input closes when Beadle ends, even by SIGKILL, and it then stops PostgreSQL.
process.stdin.resume().once('close', () => {
  try {
    process.kill(Number(process.argv[2]), 'SIGINT');
  } catch {
    // It has gone already.
  }
});
