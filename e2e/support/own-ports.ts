const SHARES = 16;

// A port is free between its choice and its server's start, when another worker could choose it too.
jest.doMock('../../cli/local/ports', () => {
  const ports = jest.requireActual('../../cli/local/ports');
  async function freePort() {
    const port = await ports.freePort();
    return port % SHARES === Number(process.env.JEST_WORKER_ID) % SHARES ? port : freePort();
  }
  return { ...ports, freePort };
});
