// npx playwright test -c examples/playwright
export default {
  fullyParallel: true,
  use: { launchOptions: { executablePath: process.env.CHROMIUM_PATH } },
};
