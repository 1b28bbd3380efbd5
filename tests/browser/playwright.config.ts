// The tests open build/ringsim.html from disk in the system's Chromium, or the one in $CHROMIUM.
// Its headless shell needs half the processor time of the whole browser.
import { defineConfig } from '@playwright/test';
import { execSync } from 'node:child_process';

const chromium = 'command -v chromium-headless-shell || command -v chromium';

export default defineConfig({
  outputDir: '../../build/browser-results',
  fullyParallel: true,
  workers: 3, // on two cores, since a test often waits for the next frame
  reporter: 'list',
  // Only a failing test waits this long, even on a host that has much else to do.
  timeout: 600_000,
  expect: { timeout: 90_000 },
  use: {
    actionTimeout: 90_000,
    viewport: { width: 1280, height: 720 },
    // A glide to the next shift draws many frames. The tests of motion turn it on.
    contextOptions: { reducedMotion: 'reduce' },
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? execSync(chromium).toString().trim(),
      args: ['--disable-gpu'],
    },
  },
});
