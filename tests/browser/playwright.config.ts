// The tests open build/ringsim.html from disk in the system's Chromium, or the one in $CHROMIUM.
import { defineConfig } from '@playwright/test';
import { execSync } from 'node:child_process';

export default defineConfig({
  outputDir: '../../build/browser-results',
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  // Only a failing test waits this long, even on a host that has much else to do.
  timeout: 600_000,
  expect: { timeout: 90_000 },
  use: {
    actionTimeout: 90_000,
    viewport: { width: 1280, height: 720 },
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? execSync('command -v chromium').toString().trim(),
      args: ['--disable-gpu'],
    },
  },
});
