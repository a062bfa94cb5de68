const port = process.env.PORT ?? '3000';

export default {
  testDir: 'tests',
  fullyParallel: true,
  workers: 2,
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
  webServer: {
    command: 'npm start',
    port: Number(port),
    env: { NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import querymock/register` },
  },
};
